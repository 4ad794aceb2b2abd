import { PARTS_PER_TICK, type Time } from '@pintos-ts/hw-timer';
import { deadlock, timeOut } from '../report/stall.js';
import type { Core } from './core.js';
import { schedule, takeDueSwitch } from './dispatch.js';
import { countTicks, serveInterrupts } from './interrupts.js';
import type { Tcb } from './tcb.js';

// Time passes in three ways only: a thread computes, a thread spins, or the CPU idles.

export function wantCpu(thread: Tcb, ticks: number): void {
  thread.computing = !isZero(thread.work.set(ticks));
}

/** One stretch of a thread's work. */
export function compute(core: Core, thread: Tcb): void {
  // A switch is made before a stretch, not after, so work that ends just as an interrupt comes is not preempted.
  if (takeDueSwitch(core)) return;
  const { work } = thread;
  work.ticks -= skipQuietTicks(core, work.ticks - 1);
  work.add(0, -passTime(core, partsUpToOneTick(work)));
  thread.computing = !isZero(work);
  serveInterrupts(core);
}

export function spin(core: Core, thread: Tcb): void {
  if (!takeDueSwitch(core)) {
    passTime(core, PARTS_PER_TICK);
    const interrupted = serveInterrupts(core);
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
    skipQuietTicks(core, Infinity);
    passTime(core, PARTS_PER_TICK);
    serveInterrupts(core);
  }
  if (core.readyCount > 0) {
    thread.status = 'blocked';
    schedule(core, 'idle');
  }
}

/** Runs the clock to the next event, for at most `limit` parts, and returns the parts that passed. */
function passTime(core: Core, limit: number): number {
  const { machine, slice } = core;
  if (machine.clock.ticks >= core.deadline) timeOut(core, 'time');
  // With interrupts off, a thread runs on past the end of its slice.
  const timingSlice = core.policy.sliceCountsCpu && !isZero(slice);
  const parts = machine.advance(timingSlice ? Math.min(limit, partsUpToOneTick(slice)) : limit);
  if (timingSlice && isZero(slice.add(0, -parts))) core.switchDue ??= 'slice';
  if (parts > 0) charge(core, 0, parts);
  return parts;
}

/** Jumps over at most `limit` ticks whose interrupts would only count themselves. Returns how many. */
function skipQuietTicks(core: Core, limit: number): number {
  const { hooks, sliceCountsCpu } = core.policy;
  if (hooks.tick !== undefined || limit <= 0 || !core.running.interruptsOn) return 0;
  if (hooks.shouldPreempt !== undefined && core.readyCount > 0) return 0;
  const untilEvent = Math.min(
    core.slice.ticks,
    (core.sleepers.peek()?.wakeTick ?? Infinity) - core.ticks,
    Math.min(core.deadline, core.pauseTick) - core.machine.clock.ticks,
  );
  const ticks = core.machine.skip(Math.min(limit, untilEvent - 1));
  if (ticks === 0) return 0;
  countTicks(core, ticks);
  if (sliceCountsCpu) core.slice.ticks -= ticks;
  charge(core, ticks, 0);
  return ticks;
}

function charge(core: Core, ticks: number, parts: number): void {
  const { running, policy } = core;
  core.callsAtThisInstant = 0;
  running.cpu.add(ticks, parts);
  if (policy.hooks.charge !== undefined && running !== core.idle) {
    policy.call('charge', running, ticks + parts / PARTS_PER_TICK);
  }
}

const isZero = (time: Time): boolean => time.ticks === 0 && time.parts === 0;
const partsUpToOneTick = (time: Time): number => (time.ticks > 0 ? PARTS_PER_TICK : time.parts);
