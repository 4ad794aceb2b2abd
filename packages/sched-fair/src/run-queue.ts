import { roundTicks } from '@pintos-ts/hw-timer';
import { Queue } from '@pintos-ts/kernel-core';
import type { FairThread } from './account.js';

/** A round gives each thread this many ticks on average. */
const TICKS_PER_THREAD = 4;
/** How far behind the minimum a sleeper may be when it wakes. */
const SLEEPER_BONUS = 20;

/** One CPU's threads. */
export class RunQueue {
  /** By vruntime, and then by id. */
  readonly ready = new Queue<FairThread>(({ id }) => id);
  /** The ready threads that are not bound to this CPU, longest waiting first. */
  readonly movable = new Queue<FairThread>();
  /** The weight of the ready threads. */
  load = 0;
  running: FairThread | undefined = undefined;
  /** Whether a thread has woken that is to preempt the running one. */
  isChallenged = false;
  private ticksThisTurn = 0;
  private lastMinimum = 0;

  constructor(
    readonly cpu: number,
    private readonly isOnlyCpu: boolean,
  ) {}

  /** The least vruntime here, except that it never falls. Call it before a thread joins or leaves. */
  updateMinimum(): number {
    const least = Math.min(this.running?.data.vruntime ?? Infinity, this.ready.peek()?.data.vruntime ?? Infinity);
    if (least < Infinity) this.lastMinimum = Math.max(this.lastMinimum, least);
    return this.lastMinimum;
  }

  /** A newcomer starts level with the others. From 0, it would keep the CPU until it had caught up. */
  admit(thread: FairThread): void {
    thread.data.setVruntime(this.updateMinimum());
    this.add(thread);
  }

  /** A sleeper keeps a little of the lead that it has gained, so interactive threads are served at once. */
  wake(thread: FairThread): void {
    const { data } = thread;
    const floor = this.updateMinimum() - SLEEPER_BONUS;
    if (data.vruntime < floor) data.setVruntime(floor);
    if (this.running !== undefined && data.vruntime < this.running.data.vruntime) this.isChallenged = true;
    this.add(thread);
  }

  add(thread: FairThread): void {
    thread.data.cpu = this.cpu;
    this.ready.push(thread, thread.data.vruntime);
    this.load += thread.data.weight;
    if (!this.isOnlyCpu && thread.affinity?.length !== 1) this.movable.push(thread);
  }

  /** Returns whether the thread was ready here. */
  remove(thread: FairThread): boolean {
    this.updateMinimum();
    if (!this.ready.remove(thread)) return false;
    this.load -= thread.data.weight;
    this.movable.remove(thread);
    return true;
  }

  startTurn(): FairThread | undefined {
    const first = this.ready.peek();
    if (first !== undefined) this.remove(first);
    this.ticksThisTurn = 0;
    this.isChallenged = false;
    return (this.running = first);
  }

  endTurn(thread: FairThread): void {
    if (thread !== this.running) return;
    this.updateMinimum();
    this.running = undefined;
    this.isChallenged = false;
  }

  charge(thread: FairThread, ticks: number): void {
    thread.data.charge(ticks);
    this.ticksThisTurn = roundTicks(this.ticksThisTurn + ticks);
  }

  /** Whether the running thread has had its share of a round, by weight. */
  isTurnOver({ data: { weight } }: FairThread): boolean {
    const round = TICKS_PER_THREAD * (this.ready.size + 1);
    return this.ticksThisTurn >= roundTicks((round * weight) / (this.load + weight));
  }

  /** A thread that is alone would give way only to be picked again. */
  renewLoneTurn(running: FairThread): void {
    if (this.ready.size === 0 && this.isTurnOver(running)) this.ticksThisTurn = 0;
  }
}
