import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import { shouldPickAgain, wantCpu } from '../time/waiting.js';

// How a replay preempts a thread: it holds the thread where it stands, burning CPU time, until something comes between.
// The scheduler makes any switch itself, so no schedule arises that it would not allow.

/** In ticks, as long as jitter's longest stall. A sleeper that is due later is taken to be safely far off. */
const HORIZON = 32;
/** A scheduler that shares unequally may take this long to turn to a thread that is ready. */
const LONGEST = 1000;
/** Threads on other CPUs that pass this many points may be polling for the held one. */
const MOST_POINTS = 1000;

/**
 * How a hold ends: the thread has lost its CPU; or it has let others run, and could be held for more; or it has been
 * held for long enough; or nothing came between.
 */
export type Release = 'switched' | 'overtaken' | 'expired' | 'futile';

/** Whether anything might come between if the running thread were held now. */
export function isWorthHolding(core: Core): boolean {
  const { machine, cpu, cpus } = core;
  return (
    core.readyCount > 0 ||
    core.nextWakeTick <= core.ticks + HORIZON ||
    machine.pending > 0 ||
    machine.interrupts.deliverable ||
    cpus.some((other) => other !== cpu && !other.isIdle && other.spinningOn === undefined)
  );
}

export class Hold {
  readonly thread: Tcb;
  readonly since: number;
  /** The time after which it goes on only for the sake of threads that are awake by then. */
  readonly horizon: number;
  readonly isExtension: boolean;
  /** The points that other threads have passed meanwhile. */
  pointsPassed = 0;
  private readonly core: Core;
  private readonly handlersRun: number;
  private awakeAtHorizon: number | undefined = undefined;

  /** `horizon` is given if this hold carries on another. */
  constructor(core: Core, thread: Tcb, horizon?: number) {
    const { cpu, now } = core;
    const slice = core.readyCount > 0 && cpu.sliceClock !== 'none' ? cpu.slice.ticks + 1 : 0;
    this.core = core;
    this.thread = thread;
    this.since = now;
    this.isExtension = horizon !== undefined;
    this.horizon = horizon ?? now + Math.max(HORIZON, slice);
    this.handlersRun = core.handlersRun;
    wantCpu(thread, this.horizon - now);
  }

  get isOvertaken(): boolean {
    return this.pointsPassed > 0 || this.core.handlersRun > this.handlersRun;
  }

  get isPolledFor(): boolean {
    return this.pointsPassed >= MOST_POINTS;
  }

  /** Asked before every step. Returns how the hold ends, if it ends now. */
  review(isHeld: (thread: Tcb) => boolean): Release | undefined {
    const { core, thread } = this;
    if (this.isDisturbedLate()) return 'futile';
    if (thread.status !== 'running') return 'switched';
    const own = core.cpus[thread.cpu as number] as Cpu;
    // A due switch is made before the next stretch of work, if there is one.
    if (own.switchDue !== undefined && own.canSwitch && thread.computing) return undefined;
    const isPastHorizon = this.awakeAtHorizon !== undefined || !thread.computing;
    if (this.isOvertaken) {
      if (isPastHorizon || this.isPolledFor) return 'expired';
      const isAtRest = (cpu: Cpu): boolean =>
        cpu.isIdle ? !shouldPickAgain(core, cpu) : cpu.spinningOn !== undefined || isHeld(cpu.running);
      return core.cpus.every(isAtRest) ? 'overtaken' : undefined;
    }
    if (thread.computing) return undefined;
    if (this.awakeAtHorizon !== undefined || awakeThreads(core) === 1) return 'futile';
    this.awakeAtHorizon = awakeThreads(core);
    wantCpu(thread, LONGEST);
    return undefined;
  }

  private isDisturbedLate(): boolean {
    const { core, awakeAtHorizon } = this;
    return awakeAtHorizon !== undefined && (awakeThreads(core) > awakeAtHorizon || core.handlersRun > this.handlersRun);
  }
}

const awakeThreads = ({ readyCount, cpus }: Core): number => readyCount + cpus.filter((cpu) => !cpu.isIdle).length;
