import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import type { SwitchReason } from '../types/events.js';
import type { EnqueueReason } from '../types/scheduler.js';
import { callHook, enqueue, pick, sliceClockFor, sliceFor } from './policy.js';
import { countPinned, settleIn } from './settle.js';

// How threads move between running, ready and blocked.

/** Every departure from a CPU ends here. The running thread's status must already say where it went. */
export function schedule(core: Core, reason: SwitchReason): void {
  const { cpu } = core;
  const from = cpu.running;
  const to = pick(core) ?? cpu.idle;
  to.status = 'running';
  cpu.running = to;
  cpu.switchDue = undefined;
  cpu.awaitsInterrupt = false;
  if (to !== cpu.idle) core.readyCount--;
  const overhead = core.needsSettling ? settleIn(core, to, reason) : 0;
  to.cpu = cpu.number;
  if (core.events.switch !== undefined) announceSwitch(core, from, reason, overhead);
  // A fresh slice, also when the same thread is picked again.
  if (to === cpu.idle) cpu.sliceClock = 'none';
  else startSlice(core, cpu, to);
}

function startSlice(core: Core, cpu: Cpu, thread: Tcb): void {
  const clock = sliceClockFor(core, thread);
  const ticks = sliceFor(core, thread, clock);
  cpu.sliceClock = ticks === Infinity ? 'none' : clock;
  if (cpu.sliceClock === 'ticks') cpu.slice.ticks = ticks;
  else if (cpu.sliceClock === 'cpu') cpu.slice.set(ticks);
}

export function makeReady(core: Core, thread: Tcb, reason: EnqueueReason): void {
  thread.status = 'ready';
  core.readyCount++;
  core.changes++;
  if (thread.affinity !== undefined && core.needsSettling) countPinned(core, thread, 1);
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

// The JIT inlines only so much code into one caller. Rare work, here and on the other hot paths, is kept out of line.

function announceSwitch(core: Core, from: Tcb, reason: SwitchReason, overhead: number): void {
  const { running: to, number: cpu } = core.cpu;
  if (to !== from) core.events.switch?.emit({ time: core.now, from, to, reason, cpu, overhead });
}

function announceBlock(core: Core, thread: Tcb): void {
  core.events.block?.emit({ time: core.now, thread });
}

function announceWake(core: Core, thread: Tcb): void {
  core.events.wake?.emit({ time: core.now, thread, by: core.mode === Mode.Handler ? undefined : core.cpu.running });
}
