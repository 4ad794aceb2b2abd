import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import type { SwitchReason } from '../types/events.js';
import type { EnqueueReason, PreemptCause } from '../types/scheduler.js';
import { callHook, enqueue, pick, shouldPreempt, sliceFor } from './policy.js';

// How threads move between running, ready and blocked.

/** Every departure from the CPU ends here. The running thread's status must already say where it went. */
export function schedule(core: Core, reason: SwitchReason): void {
  const from = core.cpu.running;
  const to = pick(core) ?? core.cpu.idle;
  to.status = 'running';
  core.cpu.running = to;
  core.cpu.switchDue = undefined;
  core.machine.interrupts.enabled = to.interruptsOn;
  if (to !== core.cpu.idle) core.readyCount--;
  if (core.events.switch !== undefined) announceSwitch(core, from, reason);
  // A fresh slice, also when the same thread is picked again.
  startSlice(core, to === core.cpu.idle ? Infinity : sliceFor(core, to));
}

function startSlice(core: Core, ticks: number): void {
  core.cpu.sliceClock = ticks === Infinity ? undefined : core.sliceClock;
  if (core.cpu.sliceClock === 'ticks') core.cpu.slice.ticks = ticks;
  else if (core.cpu.sliceClock === 'cpu') core.cpu.slice.set(ticks);
}

export function makeReady(core: Core, thread: Tcb, reason: EnqueueReason): void {
  thread.status = 'ready';
  core.readyCount++;
  enqueue(core, thread, reason);
}

/** The running thread queues behind its equals. */
export function giveWay(core: Core, reason: EnqueueReason & SwitchReason): void {
  makeReady(core, core.cpu.running, reason);
  schedule(core, reason);
}

/** Takes the running thread out of the running. The caller notes first what it waits for, and then calls `schedule`. */
export function markBlocked(core: Core, thread: Tcb): void {
  thread.status = 'blocked';
  if (core.events.block !== undefined) announceBlock(core, thread);
  if (core.hooks.threadBlocked !== undefined) callHook(core, 'threadBlocked', thread);
}

/** Readies a blocked thread. It never preempts: a caller may have more to do first. */
export function wake(core: Core, thread: Tcb): void {
  thread.waitingOn = undefined;
  thread.wakeTick = undefined;
  makeReady(core, thread, 'woken');
  if (core.events.wake !== undefined) announceWake(core, thread);
}

/** For threads: gives way now if the scheduler says so, or if a switch was being held. */
export function checkPreemption(core: Core, cause: PreemptCause): void {
  if (!takeDueSwitch(core) && shouldPreempt(core, cause)) giveWay(core, 'outranked');
}

/** For handlers, which cannot switch: asks for a switch on return if the scheduler says so. */
export function requestPreemption(core: Core, cause: PreemptCause): void {
  if (core.cpu.switchDue === undefined && shouldPreempt(core, cause)) core.cpu.switchDue = 'outranked';
}

/** Makes the switch that an interrupt asked for, unless interrupts are off. Returns whether it did. */
export function takeDueSwitch(core: Core): boolean {
  const reason = core.cpu.switchDue;
  if (reason === undefined || !core.cpu.running.interruptsOn || core.cpu.running === core.cpu.idle) return false;
  giveWay(core, reason);
  return true;
}

// The JIT inlines only so much code into one caller. Rare work, here and on the other hot paths, is kept out of line.

function announceSwitch(core: Core, from: Tcb, reason: SwitchReason): void {
  if (core.cpu.running !== from) core.events.switch?.emit({ time: core.now, from, to: core.cpu.running, reason });
}

function announceBlock(core: Core, thread: Tcb): void {
  core.events.block?.emit({ time: core.now, thread });
}

function announceWake(core: Core, thread: Tcb): void {
  core.events.wake?.emit({ time: core.now, thread, by: core.mode === Mode.Handler ? undefined : core.cpu.running });
}
