import { schedule } from '../sched/dispatch.js';
import { takeDueSwitch } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import { isZero, type Cpu } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import { letTimePass } from './clock.js';
import { takeQuietTicks } from './quiet.js';

// A CPU waits for time in three ways: its thread computes, its thread spins, or it idles.

/** The running CPU has nothing more to do at this instant. */
export function waitForTime(core: Core): void {
  if (core.smp) core.smp.endTurn();
  else letTimePass(core);
}

export function wantCpu(thread: Tcb, ticks: number): void {
  thread.computing = !isZero(thread.work.set(ticks));
}

/** One stretch of a thread's work, or of the overhead that comes before it. */
export function compute(core: Core, thread: Tcb): void {
  const { cpu } = core;
  if (cpu.inOverhead && isZero(cpu.overhead)) {
    cpu.inOverhead = false;
    thread.computing = !isZero(thread.work);
  } else if (!takeDueSwitch(core)) {
    // A switch is made before a stretch, not after, so work that ends just as an interrupt comes is not preempted.
    waitForTime(core);
  }
}

export function spin(core: Core, thread: Tcb): void {
  if (takeDueSwitch(core)) thread.step = spin;
  else if (takeQuietTicks(core, 1) > 0) takeDueSwitch(core);
  else awaitInterrupt(core, thread);
}

function awaitInterrupt(core: Core, thread: Tcb): void {
  core.cpu.awaitsInterrupt = true;
  keepSpinning(core, thread);
}

function keepSpinning(core: Core, thread: Tcb): void {
  const { cpu } = core;
  if (cpu.awaitsInterrupt && cpu.switchDue === undefined) waitForTime(core);
  const isOver = core.cpu === cpu && (takeDueSwitch(core) || !cpu.awaitsInterrupt);
  if (!isOver) thread.step = keepSpinning;
}

/** Whether the scheduler might give an idle CPU a thread, though it gave none when it was last asked. */
export const shouldPickAgain = (core: Core, cpu: Cpu): boolean =>
  core.readyCount > 0 && cpu.changesSeen !== core.changes;

/** An idle thread's whole life. */
export function idle(core: Core, thread: Tcb): void {
  const { cpu } = core;
  thread.step = idle;
  if (!shouldPickAgain(core, cpu)) waitForTime(core);
  if (core.cpu !== cpu || !shouldPickAgain(core, cpu)) return;
  thread.status = 'blocked';
  cpu.changesSeen = core.changes;
  schedule(core, 'idle');
  if (cpu.running !== thread) core.stalledSince = undefined;
}
