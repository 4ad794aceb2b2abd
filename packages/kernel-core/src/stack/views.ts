import type { LockState, Thread, WaitObject } from '../types/thread.js';

// Each class sees threads and locks through views of its own, so that none can touch another's data or priorities.

/** What a stack keeps for each thread. Classes are known by their rank, and 0 is the highest. */
export interface Member {
  /** By rank. */
  readonly views: ThreadView[];
  readonly locks: Set<LockState<Member>>;
  /** The class that it should be in now. */
  rank: number;
  /** The class that it is in. A running thread changes class only when it leaves its CPU, as it must when next asked. */
  serving: number;
}

export class ThreadView implements Thread {
  readonly #real: Thread<Member>;
  readonly #member: Member;
  readonly #rank: number;
  readonly #lockViews: LockViews;
  readonly id: number;
  readonly name: string;
  readonly isIdle = false;
  priority: number;
  data: unknown = undefined;
  /** Whether the class has ever had it in its queue, and the nice that it last knew of. */
  hasBeenQueued = false;
  niceKnown: number;

  constructor(real: Thread<Member>, member: Member, rank: number, lockViews: LockViews) {
    this.#real = real;
    this.#member = member;
    this.#rank = rank;
    this.#lockViews = lockViews;
    this.id = real.id;
    this.name = real.name;
    this.priority = real.basePriority;
    this.niceKnown = real.nice;
  }

  static realOf(view: Thread): Thread<Member> {
    return (view as ThreadView).#real;
  }

  get isServed(): boolean {
    return this.#member.serving === this.#rank;
  }

  /** To a class, a thread that is in another looks blocked. */
  get status(): Thread['status'] {
    const { status } = this.#real;
    return this.isServed || status === 'dying' ? status : 'blocked';
  }

  get waitingOn(): WaitObject | undefined {
    const object = this.#real.waitingOn;
    return object?.kind === 'lock' ? this.#lockViews.of(object) : object;
  }

  get basePriority(): Thread['basePriority'] {
    return this.#real.basePriority;
  }

  get nice(): Thread['nice'] {
    return this.#real.nice;
  }

  get params(): Thread['params'] {
    return this.#real.params;
  }

  get ticks(): Thread['ticks'] {
    return this.#real.ticks;
  }

  get cpuTime(): Thread['cpuTime'] {
    return this.#real.cpuTime;
  }

  get wakeTick(): Thread['wakeTick'] {
    return this.#real.wakeTick;
  }

  get affinity(): Thread['affinity'] {
    return this.#real.affinity;
  }

  get cpu(): Thread['cpu'] {
    return this.#real.cpu;
  }
}

/** One class's views of the locks. A lock's view is always the same object, since policies use it as a key. */
export class LockViews {
  readonly #views = new WeakMap<LockState<Member>, LockState>();
  readonly #rank: number;

  constructor(rank: number) {
    this.#rank = rank;
  }

  of(lock: LockState<Member>): LockState {
    const rank = this.#rank;
    const view = this.#views.get(lock) ?? {
      kind: 'lock',
      name: lock.name,
      params: lock.params,
      get holder() {
        return lock.holder?.data.views[rank];
      },
      get firstWaiter() {
        return lock.firstWaiter?.data.views[rank];
      },
    };
    this.#views.set(lock, view);
    return view;
  }
}
