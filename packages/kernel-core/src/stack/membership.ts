import { show } from '../report/text.js';
import type { EnqueueReason } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import type { Level, StackHost } from './level.js';
import type { Member } from './views.js';

/** Keeps one rule true: a thread is in the highest of its own class and the classes of the waiters on its locks. */
export class Membership {
  private readonly host: StackHost;
  private readonly levels: readonly Level[];

  constructor(host: StackHost, levels: readonly Level[]) {
    this.host = host;
    this.levels = levels;
  }

  levelOf({ data }: Thread<Member>): Level {
    return this.levels[data.serving] as Level;
  }

  homeOf(thread: Thread): number {
    return this.levels.findIndex((level, rank) => rank === this.levels.length - 1 || level.takes?.(thread));
  }

  /**
   * Applies the rule to a thread, and on along the chain of locks for as long as that changes anything. A running thread
   * has to leave its CPU to change class. Unless `mayPreempt`, that waits until the kernel next asks `shouldPreempt`.
   */
  review(first: Thread<Member> | undefined, { mayPreempt }: { mayPreempt: boolean }): void {
    for (let thread = first; thread !== undefined && this.rerank(thread);) {
      if (thread.status !== 'running') this.move(thread);
      else if (mayPreempt) this.host.reschedule(thread.cpu as number);
      thread = thread.waitingOn?.kind === 'lock' ? thread.waitingOn.holder : undefined;
    }
  }

  /** Queues a thread in the class that it should be in. A class that it leaves sees it block. */
  enqueue(thread: Thread<Member>, reason: EnqueueReason): void {
    this.rerank(thread);
    const isMoving = thread.data.serving !== thread.data.rank;
    const former = this.levelOf(thread);
    if (isMoving) this.changeClass(thread);
    if (isMoving && reason !== 'created' && reason !== 'woken') former.scheduler.threadBlocked?.(former.viewOf(thread));

    const level = this.levelOf(thread);
    const view = level.viewOf(thread);
    const isNew = !view.hasBeenQueued;
    view.hasBeenQueued = true;
    level.ready.push(view);
    level.declined.clear();
    level.scheduler.enqueue(view, isNew ? 'created' : isMoving ? 'woken' : reason);
  }

  withdraw(thread: Thread<Member>): boolean {
    const level = this.levelOf(thread);
    const view = level.viewOf(thread);
    if (!level.ready.remove(view)) return false;
    if (level.scheduler.withdraw?.(view) === false) {
      throw new Error(
        `withdraw() of class ${show(level.label)} did not find ${show(thread.name)}, which it has queued`,
      );
    }
    return true;
  }

  /** Returns whether the rank changed. Wait queues are in the order of class, so the first waiter speaks for all. */
  private rerank(thread: Thread<Member>): boolean {
    const { data } = thread;
    const before = data.rank;
    data.rank = this.homeOf(thread);
    for (const { firstWaiter } of data.locks) data.rank = Math.min(data.rank, firstWaiter?.data.rank ?? Infinity);
    return data.rank !== before;
  }

  private move(thread: Thread<Member>): void {
    if (this.withdraw(thread)) this.enqueue(thread, 'woken');
    else this.changeClass(thread);
  }

  private changeClass(thread: Thread<Member>): void {
    thread.data.serving = thread.data.rank;
    this.host.setPriority(thread, this.levelOf(thread).viewOf(thread).priority);
    this.host.reorder(thread);
  }

  /** For a thread that has just blocked, and so can make a move that was due. */
  moveIfDue(thread: Thread<Member>): void {
    if (thread.data.serving !== thread.data.rank) this.changeClass(thread);
  }
}
