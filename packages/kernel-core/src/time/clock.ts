import { PARTS_PER_TICK, type Time } from '@pintos-ts/hw-timer';
import { deadlock, timeOut } from '../report/stall.js';
import { schedule, takeDueSwitch } from '../sched/dispatch.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { charge } from './charge.js';
import { serveInterrupts } from './interrupts.js';
import { passQuietTicks, takeQuietTicks } from './quiet.js';

// Time passes in three ways only: a thread computes, a thread spins, or the CPU idles.

export function wantCpu(thread: Tcb, ticks: number): void {
  thread.computing = !isZero(thread.work.set(ticks));
}

/** One stretch of a thread's work. */
export function compute(core: Core, thread: Tcb): void {
  // A switch is made before a stretch, not after, so work that ends just as an interrupt comes is not preempted.
  if (takeDueSwitch(core)) return;
  const { work } = thread;
  const quiet = passQuietTicks(core, work.ticks - 1);
  if (quiet > 0) {
    work.ticks -= quiet;
  } else {
    work.add(0, -passTime(core, partsUpToOneTick(work)));
    thread.computing = !isZero(work);
    serveInterrupts(core);
  }
}

export function spin(core: Core, thread: Tcb): void {
  if (!takeDueSwitch(core)) {
    const interrupted = takeQuietTicks(core, 1) > 0 || awaitEvent(core);
    if (takeDueSwitch(core) || interrupted) return;
  }
  thread.step = spin;
}

/** The idle thread's whole life. */
export function idle(core: Core, thread: Tcb): void {
  thread.step = idle;
  if (core.readyCount === 0) {
    if (core.threads.size === 0 && core.arrivals.length === 0) return core.halt({ outcome: 'finished' });
    if (core.sleepers.size === 0 && !core.machine.busy) return deadlock(core);
    if (passQuietTicks(core, Infinity) === 0) awaitEvent(core);
  }
  if (core.readyCount > 0) {
    thread.status = 'blocked';
    schedule(core, 'idle');
  }
}

/** Returns whether the event was an interrupt. */
function awaitEvent(core: Core): boolean {
  passTime(core, PARTS_PER_TICK);
  return serveInterrupts(core);
}

/** Runs the clock to the next event, for at most `limit` parts, and returns the parts that passed. */
function passTime(core: Core, limit: number): number {
  const { machine } = core;
  const { slice } = core.cpu;
  if (machine.clock.ticks >= core.deadline) timeOut(core, 'time');
  // With interrupts off, a thread runs on past the end of its slice.
  const timingSlice = core.cpu.sliceClock === 'cpu' && !isZero(slice);
  const parts = machine.advance(timingSlice ? Math.min(limit, partsUpToOneTick(slice)) : limit);
  if (timingSlice && isZero(slice.add(0, -parts))) core.cpu.switchDue ??= 'slice';
  if (parts > 0) charge(core, 0, parts);
  return parts;
}

const isZero = (time: Time): boolean => time.ticks === 0 && time.parts === 0;
const partsUpToOneTick = (time: Time): number => (time.ticks > 0 ? PARTS_PER_TICK : time.parts);
