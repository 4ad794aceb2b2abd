import { printable } from '../analyse/printable.js';
import type { Replay } from '../analyse/replay.js';
import type { LockState, ThreadState } from '../analyse/state.js';
import { counted, listed, tick } from './format.js';

// These describe the switch that a replay has just applied.

const LOCKS_NAMED = 3;

/** Why the last thread left the CPU. */
export function departure(replay: Replay): string {
  const { cast, index } = replay;
  const { events } = cast;
  const from = replay.thread(events.other(index));
  const name = cast.thread(from.id);
  switch (events.reason(index)) {
    case 'idle':
      return 'the CPU was idle';
    case 'slice':
      return `${name} used up its slice${holding(replay, from)}`;
    case 'outranked':
      if (events.thread(index) === 0) return `the scheduler preempted ${name}${holding(replay, from)}`;
      return `${name} was outranked by ${cast.thread(events.thread(index))}${holding(replay, from)}`;
    case 'interrupt':
      return `an interrupt handler preempted ${name}${holding(replay, from)}`;
    case 'yielded':
      return `${name} yielded${holding(replay, from)}`;
    case 'slept':
      return `${name} slept ${obstacle(replay, from)}${holding(replay, from)}`;
    case 'blocked':
      return `${name} blocked ${obstacle(replay, from)}`;
    case 'exited':
      return `${name} exited${holding(replay, from)}`;
  }
}

/** What set the new thread apart from the other ready ones. Only the scheduler can know, if it had a choice. */
export function merit({ cast, ready, cpu, index }: Replay): string {
  if (ready.size === 0) return 'the only ready thread';
  if (!ready.longestFor(cpu)) return 'the only ready thread that may run there';
  return printable(cast.events.merit(index)?.trim() || `${cast.log.scheduler}'s pick of ${ready.size + 1}`);
}

/** Why the CPU goes idle, if some thread is ready. */
export function idleness({ ready, cpu }: Replay): string | undefined {
  if (ready.size === 0) return undefined;
  return ready.longestFor(cpu) ? 'the scheduler gave it no thread' : 'no ready thread may run there';
}

/** What the switch cost the new thread, such as "migrates from CPU 0". */
export function costs({ cast, cameFrom, index }: Replay): string[] {
  const overhead = cast.events.overhead(index);
  return [
    ...(cameFrom === undefined ? [] : [`migrates from CPU ${cameFrom}`]),
    ...(overhead > 0 ? [`spends ${counted(overhead, 'tick')} on overhead`] : []),
  ];
}

/** What a blocked or sleeping thread waits for, such as "on lock bus, held by low". */
export function obstacle(replay: Replay, { state, since, wants }: ThreadState): string {
  const { cast } = replay;
  const [object, until] = [cast.events.other(since), cast.events.value(since)];
  if (state === 'asleep') return `until tick ${tick(until)}`;
  if (object === 0) return 'in thread.block()';
  return `on ${wants ? held(replay, wants) : cast.object(object)}${until > 0 ? `, until tick ${tick(until)} at the latest` : ''}`;
}

/** Such as "lock bus, held by low". */
export const held = ({ cast }: Replay, { id, holder }: LockState): string =>
  `${cast.object(id)}${holder ? `, held by ${cast.thread(holder.id)}` : ''}`;

function holding({ cast }: Replay, { holds }: ThreadState): string {
  const names: string[] = [];
  for (const { id } of holds ?? []) if (names.push(cast.object(id)) === LOCKS_NAMED) break;
  return holds?.size ? ` while holding ${listed(names, holds.size)}` : '';
}
