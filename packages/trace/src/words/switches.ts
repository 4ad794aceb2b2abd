import type { History } from '../analyse/history.js';
import type { Replay, ThreadState } from '../analyse/replay.js';
import { listed } from './format.js';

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

/** What set the new thread apart from the other ready ones. */
export function merit(replay: Replay, { order, log }: History): string {
  const { current, ready } = replay;
  if (!ready.best) return 'the only ready thread';
  if (order === undefined) return `${log.scheduler}'s pick of ${ready.size + 1}`;
  if (order === 'wait') return 'ready longest';
  return ready.best.priority < current.priority ? 'highest priority' : `ready longest at priority ${current.priority}`;
}

/** What a blocked or sleeping thread waits for, such as "on lock bus, held by low". */
export function obstacle({ cast }: Replay, { state, since, wants }: ThreadState): string {
  if (state === 'asleep') return `until tick ${cast.events.value(since)}`;
  const object = cast.events.other(since);
  if (object === 0) return 'in thread.block()';
  return `on ${cast.object(object)}${wants?.holder ? `, held by ${cast.thread(wants.holder.id)}` : ''}`;
}

function holding({ cast }: Replay, { holds }: ThreadState): string {
  const names: string[] = [];
  for (const { id } of holds ?? []) if (names.push(cast.object(id)) === LOCKS_NAMED) break;
  return holds?.size ? ` while holding ${listed(names, holds.size)}` : '';
}
