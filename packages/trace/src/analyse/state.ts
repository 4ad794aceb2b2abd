import type { Queue } from '@pintos-ts/kernel-core';
import type { Events } from '../record/events.js';
import { Kind } from '../record/log.js';

export type State = 'running' | 'ready' | 'blocked' | 'asleep' | 'gone';

export interface ThreadState {
  readonly id: number;
  state: State;
  /** The event at which it entered that state. */
  since: number;
  priority: number;
  basePriority: number;
  /** Where it runs, or last ran. */
  cpu: number | undefined;
  /** The spinlock that it waits for, while it runs. */
  spinsOn: LockState | undefined;
  /** The lock that it is blocked on. */
  wants: LockState | undefined;
  holds: Set<LockState> | undefined;
}

export interface LockState {
  readonly id: number;
  holder: ThreadState | undefined;
  /** Highest priority first, and then longest wait. */
  readonly waiters: Queue<ThreadState>;
}

export const newThread = (id: number): ThreadState => ({
  id,
  state: 'gone',
  since: 0,
  priority: 0,
  basePriority: 0,
  cpu: undefined,
  spinsOn: undefined,
  wants: undefined,
  holds: undefined,
});

/** The state that an event leaves one of its threads in. */
export function stateAfter(events: Events, index: number, thread: number): State {
  switch (events.kind(index)) {
    case Kind.Switch:
      return events.thread(index) === thread ? 'running' : 'ready';
    case Kind.Block:
      return events.value(index) > 0 && events.other(index) === 0 ? 'asleep' : 'blocked';
    case Kind.Exit:
      return 'gone';
    default:
      return 'ready';
  }
}
