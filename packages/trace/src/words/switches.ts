import { printable } from '../analyse/printable.js';
import type { Replay } from '../analyse/replay.js';
import type { LockState, ThreadState } from '../analyse/state.js';
import { counted, listed, tick } from './format.js';

// These describe the switch that a replay has just applied.

const LOCKS_NAMED = 3;

/** Why the last thread left the CPU. */
export function departure(replay: Replay): string {
  const { namedLog, index } = replay;
  const { events } = namedLog;
  const from = replay.thread(events.other(index));
  const name = namedLog.thread(from.id);
  switch (events.reason(index)) {
    case 'idle':
      return 'the CPU was idle';
    case 'slice':
      return `${name} used up its slice${holding(replay, from)}`;
    case 'outranked':
      if (events.thread(index) === 0) return `the scheduler preempted ${name}${holding(replay, from)}`;
      return `${name} was outranked by ${namedLog.thread(events.thread(index))}${holding(replay, from)}`;
    case 'interrupt':
      return `an interrupt handler preempted ${name}${holding(replay, from)}`;
    case 'yielded':
      return `${name} yielded${holding(replay, from)}`;
    case 'slept':
      return `${name} slept ${waitsFor(replay, from)}${holding(replay, from)}`;
    case 'blocked':
      return `${name} blocked ${waitsFor(replay, from)}`;
    case 'exited':
      return `${name} exited${holding(replay, from)}`;
  }
}

/** What set the new thread apart from the other ready ones. Only the scheduler can know, if it had a choice. */
export function whyPicked({ namedLog, ready, cpu, index }: Replay): string {
  if (ready.size === 0) return 'the only ready thread';
  if (!ready.longestFor(cpu)) return 'the only ready thread that may run there';
  return printable(
    namedLog.events.pickReason(index)?.trim() || `${namedLog.log.scheduler}'s pick of ${ready.size + 1}`,
  );
}

/** Why the CPU goes idle, if some thread is ready. */
export function idleness({ ready, cpu }: Replay): string | undefined {
  if (ready.size === 0) return undefined;
  return ready.longestFor(cpu) ? 'the scheduler gave it no thread' : 'no ready thread may run there';
}

/** What the switch cost the new thread, such as "migrates from CPU 0". */
export function costs({ namedLog, cameFrom, index }: Replay): string[] {
  const overhead = namedLog.events.overhead(index);
  return [
    ...(cameFrom === undefined ? [] : [`migrates from CPU ${cameFrom}`]),
    ...(overhead > 0 ? [`spends ${counted(overhead, 'tick')} on overhead`] : []),
  ];
}

/** What a blocked or sleeping thread waits for, such as "on lock bus, held by low". */
export function waitsFor(replay: Replay, { state, since, wants }: ThreadState): string {
  const { namedLog } = replay;
  const [object, until] = [namedLog.events.other(since), namedLog.events.value(since)];
  if (state === 'asleep') return `until tick ${tick(until)}`;
  if (object === 0) return 'in thread.block()';
  return `on ${wants ? held(replay, wants) : namedLog.object(object)}${until > 0 ? `, until tick ${tick(until)} at the latest` : ''}`;
}

/** Such as "lock bus, held by low". */
export const held = ({ namedLog }: Replay, { id, holder }: LockState): string =>
  `${namedLog.object(id)}${holder ? `, held by ${namedLog.thread(holder.id)}` : ''}`;

function holding({ namedLog }: Replay, { holds }: ThreadState): string {
  const names: string[] = [];
  for (const { id } of holds ?? []) if (names.push(namedLog.object(id)) === LOCKS_NAMED) break;
  return holds?.size ? ` while holding ${listed(names, holds.size)}` : '';
}
