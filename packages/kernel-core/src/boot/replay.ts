import { beginCompute } from '../calls/cpu.js';
import { nothing } from '../calls/gate.js';
import { show } from '../report/text.js';
import type { Core, Replayer } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { wantCpu } from '../time/waiting.js';
import { BootError } from './boot-error.js';
import { Hold, isWorthHolding, type Release } from './hold.js';
import { Checksum, readToken, writeToken, type ReplayPlan } from './replay-token.js';

/** A program that makes this many calls at one instant is taken to poll. From then on, every few calls cost a tick. */
const CALLS_BEFORE_POLLING = 10_000;
const POLLS_PER_TICK = 10;

/**
 * Follows a replay token. A point is a place where a thread could be preempted: its start, and each side of a call.
 * The token says at which points to hold the thread. At each later one, listeners are offered the token that would hold
 * it there too, and that is all that a search needs.
 */
export class Replay implements Replayer {
  private readonly core: Core;
  private readonly token: string;
  private readonly plan: ReplayPlan;
  private readonly checksum = new Checksum();
  private nextPoint = 0;
  /** How many of the plan's points have been reached. */
  private reached = 0;
  private preemptions = 0;
  /** Oldest first. */
  private readonly holds = new Map<Tcb, Hold>();
  /** Threads that were let go on their CPUs and have yet to move, with the time until which they may be held again. */
  private readonly released = new Map<Tcb, number>();
  private callsPerInstant = CALLS_BEFORE_POLLING;
  /** A thread on another CPU that was let go because the running one seems to poll for it. */
  private awaited: Tcb | undefined = undefined;

  constructor(core: Core, token: string) {
    this.core = core;
    this.token = token;
    this.plan = readToken(token);
    this.checksum.add(`${core.schedulerName} ${core.cpus.length}`);
  }

  delays(thread: Tcb): boolean {
    const { core } = this;
    if (!isAtPoint(core, thread)) return false;
    if (this.delaysPoller(thread)) return true;
    const horizon = this.released.get(thread);
    this.released.delete(thread);
    if ((horizon ?? Infinity) > core.now && isWorthHolding(core) && this.choosesToHold(thread, horizon === undefined)) {
      this.holds.set(thread, new Hold(core, thread, horizon));
      return true;
    }
    for (const hold of this.holds.values()) hold.pointsPassed++;
    return false;
  }

  review(): void {
    if (this.holds.size === 0) return;
    for (const hold of this.holds.values()) {
      const release = hold.review((thread) => this.holds.has(thread));
      if (release !== undefined) this.release(hold, release);
    }
  }

  /** The run has ended. */
  finish(): void {
    for (const hold of this.holds.values()) this.release(hold, hold.isOvertaken ? 'expired' : 'futile');
    if (this.reached < this.plan.points.length) this.refuse('the run ended before its last preemption');
  }

  /** A loop in which no time passes would keep the timer, and every other CPU, waiting for ever. */
  private delaysPoller(thread: Tcb): boolean {
    const { core, awaited } = this;
    this.awaited = undefined;
    if (core.callsAtThisInstant >= this.callsPerInstant) {
      this.callsPerInstant = POLLS_PER_TICK;
      // The threads of other CPUs have yet to make their calls.
      core.callsAtThisInstant = 0;
    } else if (awaited === undefined || awaited === thread) return false;
    wantCpu(thread, 1);
    return true;
  }

  /** To hold a thread for longer is no new preemption. */
  private choosesToHold(thread: Tcb, isNew: boolean): boolean {
    const { core, plan, checksum } = this;
    const point = this.nextPoint++;
    const preemptions = this.preemptions + Number(isNew);
    checksum.add(`${thread.name} ${thread.priority} ${core.callName}`);
    if (this.reached === plan.points.length) {
      core.events.preemptible?.emit({
        time: core.now,
        thread,
        preemptions,
        replay: writeToken({ points: [...plan.points, point], checksum: checksum.toString() }),
      });
    }
    if (point !== plan.points[this.reached]) return false;
    this.preemptions = preemptions;
    if (++this.reached === plan.points.length && checksum.toString() !== plan.checksum) {
      this.refuse('its threads made other calls');
    }
    return true;
  }

  private release({ thread, since, horizon, isPolledFor, isExtension }: Hold, how: Release): void {
    const { core } = this;
    this.holds.delete(thread);
    wantCpu(thread, 0);
    if (how !== 'switched') this.released.set(thread, how === 'overtaken' ? horizon : since);
    if (isPolledFor) this.awaited = thread;
    core.events.held?.emit({ time: core.now, thread, since, isFutile: how === 'futile', isExtension });
  }

  /** As with a listener's error, the step is finished first, and then `run` throws. */
  private refuse(reason: string): void {
    const message = `the replay token ${show(this.token)} does not fit this run: ${reason}. If the program, the flags or the options have changed, explore again`;
    this.core.listenerFailure ??= { error: new BootError(message) };
    this.core.stepsLeft = 0;
  }
}

function isAtPoint({ cpu, smp }: Core, thread: Tcb): boolean {
  if (thread.isIdle || cpu.awaitsInterrupt || cpu.spinningOn !== undefined) return false;
  // The two sides of a call that does nothing are one place.
  if (thread.step === nothing || (thread.step === beginCompute && thread.argument === 0)) return false;
  // With interrupts off, only another CPU could come between.
  return thread.interruptsOn || smp !== undefined;
}
