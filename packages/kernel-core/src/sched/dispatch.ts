import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import type { SwitchReason } from '../types/events.js';
import type { EnqueueReason } from '../types/scheduler.js';
import { startOverhead } from './overhead.js';
import { callHook, pick, sliceClockFor, sliceFor } from './policy.js';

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
  if (!cpu.isIdle) core.readyCount--;
  core.smp?.threadPicked(from, to, reason);
  const overhead = cpu.isIdle ? 0 : startOverhead(core, to);
  to.cpu = cpu.number;
  if (to !== from) core.events.switch?.emit({ time: core.now, from, to, reason, cpu: cpu.number, overhead });
  // A fresh slice, also when the same thread is picked again.
  if (cpu.isIdle) cpu.sliceClock = 'none';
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
  core.smp?.threadReadied(thread);
  callHook(core, 'enqueue', thread, reason);
}

/** The running thread queues behind its equals. */
export function giveWay(core: Core, reason: EnqueueReason & SwitchReason): void {
  makeReady(core, core.cpu.running, reason);
  schedule(core, reason);
}

/** Takes the running thread out of the running. The caller notes first what it waits for, and then calls `schedule`. */
export function markBlocked(core: Core, thread: Tcb): void {
  thread.status = 'blocked';
  core.events.block?.emit({ time: core.now, thread });
  callHook(core, 'threadBlocked', thread);
}

/** Readies a blocked thread. It never preempts: a caller may have more to do first. */
export function wake(core: Core, thread: Tcb): void {
  thread.waitingOn = undefined;
  thread.wakeTick = undefined;
  makeReady(core, thread, 'woken');
  core.events.wake?.emit({ time: core.now, thread, by: core.mode === Mode.Handler ? undefined : core.cpu.running });
}
