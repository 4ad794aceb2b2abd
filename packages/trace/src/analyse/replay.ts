import { Kind, type Events } from '../record/log.js';
import type { Cast } from './cast.js';
import { Ranking } from './ranking.js';

export type State = 'running' | 'ready' | 'blocked' | 'asleep' | 'gone';

export interface ThreadState {
  readonly id: number;
  state: State;
  /** The event at which it entered that state. */
  since: number;
  priority: number;
  basePriority: number;
  /** The lock that it waits for. */
  wants: LockState | undefined;
  holds: Set<LockState> | undefined;
}

export interface LockState {
  readonly id: number;
  holder: ThreadState | undefined;
  readonly waiters: Ranking<ThreadState>;
}

/** The state that an event leaves one of its threads in. */
export function stateAfter(events: Events, index: number, thread: number): State {
  switch (events.kind(index)) {
    case Kind.Switch:
      return events.thread(index) === thread ? 'running' : 'ready';
    case Kind.Block:
      return events.value(index) > 0 ? 'asleep' : 'blocked';
    case Kind.Exit:
      return 'gone';
    default:
      return 'ready';
  }
}

/** Rebuilds the kernel's state from a log, one event at a time. */
export class Replay {
  readonly cast: Cast;
  /** The last event that was applied. */
  index = -1;
  /** By id. */
  readonly threads: ThreadState[] = [];
  /** The last thread to get the CPU. */
  current: ThreadState;
  readonly ready: Ranking<ThreadState>;
  readonly lockWaiters = new Ranking<ThreadState>();
  private readonly locks = new Map<number, LockState>();
  /** Set once a priority is seen that is neither asked for nor lent. A match with a waiter's is then mere chance. */
  private prioritiesAreEarned = false;
  private readonly onEnter: ((thread: ThreadState) => void) | undefined;

  constructor(cast: Cast, readyByPriority: boolean, onEnter?: (thread: ThreadState) => void) {
    this.cast = cast;
    this.ready = new Ranking(readyByPriority);
    this.onEnter = onEnter;
    this.current = this.admit(0);
  }

  thread(id: number): ThreadState {
    return this.threads[id] as ThreadState;
  }

  /** The waiter whose priority a thread runs at. */
  donorOf({ priority, basePriority, holds }: ThreadState): ThreadState | undefined {
    if (this.prioritiesAreEarned || priority <= basePriority) return undefined;
    for (const { waiters } of holds ?? []) if (waiters.best?.priority === priority) return waiters.best;
    return undefined;
  }

  advance(): void {
    const { events, log } = this.cast;
    const index = ++this.index;
    const id = events.thread(index);
    const other = events.other(index);
    switch (events.kind(index)) {
      case Kind.Create:
        this.setPriority(this.admit(id), events.value(index), log.threads[id]?.basePriority as number);
        return this.enter(id);
      case Kind.Switch:
        if (this.current.state === 'running') this.enter(other);
        this.current = this.thread(id);
        return this.enter(id);
      case Kind.Block:
        this.enter(id);
        if (log.objects[other]?.kind === 'lock') this.want(this.thread(id), this.lock(other));
        return;
      case Kind.Wake:
        this.want(this.thread(id), undefined);
        return this.enter(id);
      case Kind.Exit:
        return this.enter(id);
      case Kind.Priority:
        return this.setPriority(this.thread(id), events.value(index), other);
      case Kind.Acquire:
        this.lock(other).holder = this.thread(id);
        return void (this.thread(id).holds ??= new Set()).add(this.lock(other));
      case Kind.Release:
        this.lock(other).holder = undefined;
        return void this.thread(id).holds?.delete(this.lock(other));
    }
  }

  private admit(id: number): ThreadState {
    return (this.threads[id] = {
      id,
      state: 'gone',
      since: 0,
      priority: 0,
      basePriority: 0,
      wants: undefined,
      holds: undefined,
    });
  }

  private lock(id: number): LockState {
    const lock = this.locks.get(id);
    return lock ?? (this.locks.set(id, { id, holder: undefined, waiters: new Ranking() }).get(id) as LockState);
  }

  private enter(id: number): void {
    // The idle thread is never queued, and has no states worth following.
    if (id === 0) return;
    const thread = this.thread(id);
    if (thread.state === 'ready') this.ready.remove(thread);
    thread.state = stateAfter(this.cast.events, this.index, id);
    thread.since = this.index;
    if (thread.state === 'ready') this.ready.add(thread);
    this.onEnter?.(thread);
  }

  private want(thread: ThreadState, lock: LockState | undefined): void {
    if (thread.wants) for (const queue of [thread.wants.waiters, this.lockWaiters]) queue.remove(thread);
    thread.wants = lock;
    if (lock) for (const queue of [lock.waiters, this.lockWaiters]) queue.add(thread);
  }

  private setPriority(thread: ThreadState, priority: number, basePriority: number): void {
    thread.priority = priority;
    thread.basePriority = basePriority;
    if (thread.state === 'ready') this.ready.update(thread);
    if (thread.wants) for (const queue of [thread.wants.waiters, this.lockWaiters]) queue.update(thread);
    if (priority !== basePriority && !this.donorOf(thread)) this.prioritiesAreEarned = true;
  }
}
