import { toPerfetto } from '../src/index.js';

export const eventsOf = (traces) => JSON.parse(toPerfetto(traces)).traceEvents;

const nanoseconds = (microseconds) => Math.round(microseconds * 1000);

/**
 * Reads a file by the rules of Perfetto's importer: events go by time, the slices of a track must nest, each end of an
 * arrow takes the innermost slice there, and the arrow points away from the one of those that began first.
 */
export function imported(traces) {
  const events = eventsOf(traces);
  const names = new Map(
    events.filter(({ name }) => name === 'thread_name').map(({ pid, tid, args }) => [`${pid} ${tid}`, args.name]),
  );
  const [slices, instants, arrows, stacks, starts] = [[], [], [], new Map(), new Map()];
  for (const { ph, pid, tid, ts, dur, id, name, args } of events
    .filter(({ tid, ts }) => tid && ts >= 0)
    .sort((a, b) => a.ts - b.ts)) {
    const [key, start] = [`${pid} ${tid}`, nanoseconds(ts)];
    const track = names.get(key);
    const stack = (stacks.get(key) ?? []).filter(({ end }) => end > start);
    const inner = stack.at(-1);
    stacks.set(key, stack);
    if (ph === 'i') instants.push({ track, name, start });
    else if (ph === 'X') {
      const slice = { track, name, start, end: start + nanoseconds(dur), args };
      if (slice.end > inner?.end) throw new Error(`"${name}" outlasts "${inner.name}" on ${track}`);
      for (const list of [stack, slices]) list.push(slice);
    } else if (!inner) throw new Error(`an arrow has no slice on ${track} at ${ts}`);
    else if (ph === 's') starts.set(id, inner);
    else {
      const sender = starts.get(id);
      arrows.push({ name, from: sender.track, to: track, isBackward: sender.start > inner.start });
    }
  }
  if (starts.size !== arrows.length) throw new Error('an arrow has no end');
  return { slices, instants, arrows };
}

/** At the default frequency. */
export const inTicks = (time) => Math.round(time / 1e4) / 1e3;
