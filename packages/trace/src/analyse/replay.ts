import { Queue } from '@pintos-ts/kernel-core';
import { Kind } from '../record/log.js';
import type { NamedLog } from './named-log.js';
import { ReadyThreads } from './ready.js';
import { newThread, stateAfter, type LockState, type ThreadState } from './state.js';

/** Rebuilds the kernel's state from a log, one event at a time. */
export class Replay {
  /** The last event that was applied. */
  index = -1;
  /** By id. */
  readonly threads: ThreadState[] = [newThread(0)];
  /** By CPU: the last thread to get it. */
  readonly running: ThreadState[];
  /** The CPU of the last switch. */
  cpu = 0;
  /** If that switch was a migration, the CPU where its thread ran before. */
  cameFrom: number | undefined = undefined;
  readonly ready: ReadyThreads;
  /** The waiters of all locks, highest priority first. */
  readonly lockWaiters = new Queue<ThreadState>();
  /** By id. */
  private readonly locks: LockState[] = [];
  /** Set once a priority is seen that is neither asked for nor lent. A match with a waiter's is then mere chance. */
  private prioritiesAreEarned = false;
  /** The last time at which a lock's waiters or holder changed. A loan can begin only then. */
  private contestedAt = -1;

  constructor(
    readonly namedLog: NamedLog,
    private readonly onEnter?: (thread: ThreadState) => void,
  ) {
    this.ready = new ReadyThreads(namedLog.log);
    this.running = Array.from({ length: namedLog.log.cpus }, () => this.thread(0));
  }

  /** The thread that the last switch went to. */
  get current(): ThreadState {
    return this.running[this.cpu] as ThreadState;
  }

  private get now(): number {
    return this.namedLog.events.time(this.index);
  }

  thread(id: number): ThreadState {
    return this.threads[id] as ThreadState;
  }

  /** The waiter whose priority a thread runs at. */
  donorOf({ priority, basePriority, holds }: ThreadState): ThreadState | undefined {
    if (this.prioritiesAreEarned || priority <= basePriority) return undefined;
    for (const { waiters } of holds ?? []) if (waiters.peek()?.priority === priority) return waiters.peek();
    return undefined;
  }

  /** Of the scheduler's queue at that switch, those that have stayed ready since. */
  stillQueued(dispatch: number): ThreadState[] {
    return [...new Set(this.namedLog.events.queue(dispatch))]
      .flatMap((id) => this.threads[id] ?? [])
      .filter(({ state, since }) => state === 'ready' && since <= dispatch);
  }

  advance(): void {
    const { events, log } = this.namedLog;
    const index = ++this.index;
    const id = events.thread(index);
    const other = events.other(index);
    switch (events.kind(index)) {
      case Kind.Create:
        this.threads[id] = newThread(id);
        this.setPriority(this.thread(id), events.value(index), log.threads[id]?.basePriority as number);
        return this.enter(id);
      case Kind.Switch:
        return this.dispatch(this.thread(id), events.cpu(index));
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
      case Kind.Spin:
        return void (this.thread(id).spinsOn = this.lock(other));
      case Kind.Acquire:
        this.thread(id).spinsOn = undefined;
        return this.hand(this.lock(other), this.thread(id));
      case Kind.Release:
        return this.hand(this.lock(other), undefined);
    }
  }

  private dispatch(thread: ThreadState, cpu: number): void {
    this.cpu = cpu;
    // The thread that leaves may already run on another CPU.
    if (this.current.state === 'running' && this.current.cpu === cpu) this.enter(this.current.id);
    this.running[cpu] = thread;
    this.cameFrom = thread.cpu === cpu ? undefined : thread.cpu;
    if (thread.id !== 0) thread.cpu = cpu;
    this.enter(thread.id);
  }

  private hand(lock: LockState, holder: ThreadState | undefined): void {
    lock.holder?.holds?.delete(lock);
    lock.holder = holder;
    if (lock.waiters.size > 0) this.contestedAt = this.now;
    if (holder) (holder.holds ??= new Set()).add(lock);
  }

  private lock(id: number): LockState {
    return (this.locks[id] ??= { id, holder: undefined, waiters: new Queue() });
  }

  private enter(id: number): void {
    // The idle thread is never queued, and has no states worth following.
    if (id === 0) return;
    const thread = this.thread(id);
    if (thread.state === 'ready') this.ready.remove(thread);
    thread.state = stateAfter(this.namedLog.events, this.index, id);
    thread.since = this.index;
    if (thread.state === 'ready') this.ready.add(thread);
    this.onEnter?.(thread);
  }

  private want(thread: ThreadState, lock: LockState | undefined): void {
    if (thread.wants) for (const queue of [thread.wants.waiters, this.lockWaiters]) queue.remove(thread);
    if (thread.wants || lock) this.contestedAt = this.now;
    thread.wants = lock;
    if (lock) for (const queue of [lock.waiters, this.lockWaiters]) queue.push(thread, -thread.priority);
  }

  private setPriority(thread: ThreadState, priority: number, basePriority: number): void {
    const risesUnprompted = priority > thread.priority && this.contestedAt !== this.now;
    if (thread.wants) this.contestedAt = this.now;
    thread.priority = priority;
    thread.basePriority = basePriority;
    if (thread.wants) for (const queue of [thread.wants.waiters, this.lockWaiters]) queue.rekey(thread, -priority);
    if (priority !== basePriority && (risesUnprompted || !this.donorOf(thread))) this.prioritiesAreEarned = true;
  }
}
