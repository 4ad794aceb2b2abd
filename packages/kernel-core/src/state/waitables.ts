import { Queue } from '../queue/queue.js';
import { INSPECT, NO_PARAMS } from '../types/constants.js';
import type { LockState, Thread, WaitObject } from '../types/thread.js';
import type { Core } from './core.js';
import type { Cpu } from './cpu.js';
import type { Tcb } from './tcb.js';
import { sketch } from './view.js';

// The things that a thread can wait for, as data. sync/ acts on them, and calls/ gives them their methods.

abstract class WaitQueue {
  abstract readonly kind: WaitObject['kind'];
  readonly core: Core;
  readonly name: string;
  readonly waiters = new Queue<Tcb>();

  constructor(core: Core, name: string) {
    this.core = core;
    this.name = name;
  }

  toJSON(): object {
    return { kind: this.kind, name: this.name, waiters: sketch(this.waiters) };
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}

export class SemaphoreData extends WaitQueue {
  readonly kind = 'semaphore';
  count = 0;
  /** For the report of a deadlock: whether it began at 1 and has only ever been given back by its `taker`. */
  isUsedAsLock = false;
  taker: Tcb | undefined = undefined;
  /** The one thread that has ever given it, as a producer does. Null once another has, or that one has taken it. */
  feeder: Tcb | null | undefined = undefined;

  /** A handler is no thread. */
  take(thread: Tcb | undefined): void {
    this.count--;
    this.taker = thread;
    if (thread && thread === this.feeder) this.feeder = null;
  }

  give(thread: Tcb | undefined): void {
    this.count++;
    this.isUsedAsLock &&= thread !== undefined && thread === this.taker;
    const isSole = this.feeder === undefined || this.feeder === thread;
    this.feeder = thread && isSole && thread !== this.taker ? thread : null;
    this.taker = undefined;
  }

  override toJSON(): object {
    return { ...super.toJSON(), value: this.count };
  }
}

export class LockData extends WaitQueue implements LockState {
  readonly kind = 'lock';
  holder: Tcb | undefined = undefined;
  params: Thread['params'] = NO_PARAMS;

  get firstWaiter(): Tcb | undefined {
    return this.waiters.peek();
  }

  override toJSON(): object {
    return { ...super.toJSON(), holder: this.holder?.name, params: this.params };
  }
}

/** No one blocks on it, so its `waiters` stay empty. */
export class SpinlockData extends LockData {
  readonly spins = true;
  /** In the order of their coming. */
  readonly spinners: Cpu[] = [];
}

export class ConditionData extends WaitQueue {
  readonly kind = 'condition';
  /** For a join: the thread whose exit signals it. */
  awaited: Tcb | undefined = undefined;
}

export type Waitable = SemaphoreData | LockData | ConditionData;
