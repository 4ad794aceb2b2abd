import { deadlock, findCycle } from '../report/stall.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import type { SpinlockData } from '../state/waitables.js';
import { setInterrupts } from '../time/interrupts.js';
import { waitForTime } from '../time/waiting.js';

// A spinlock's holder stays on its CPU with interrupts off, so whoever waits for it need only wait for that CPU.

export function acquireSpinlock(core: Core, thread: Tcb, lock: SpinlockData): void {
  if (core.cpu.spinlocks.length === 0) core.cpu.interruptsWereOn = thread.interruptsOn;
  thread.interruptsOn = false;
  takeOrSpin(core, thread, lock);
}

function takeOrSpin(core: Core, thread: Tcb, lock: SpinlockData): void {
  const { cpu } = core;
  if (lock.holder === undefined) return grant(core, cpu, lock);
  cpu.spinningOn = lock;
  lock.spinners.push(cpu);
  core.events.spin?.emit({ time: core.now, thread, lock });
  if (findCycle([thread]).length > 0) deadlock(core, [thread]);
  thread.continueWith(awaitGrant, undefined);
}

function awaitGrant(core: Core, thread: Tcb): void {
  if (core.cpu.spinningOn === undefined) return;
  thread.step = awaitGrant;
  waitForTime(core);
}

function grant(core: Core, cpu: Cpu, lock: SpinlockData): void {
  lock.holder = cpu.running;
  cpu.spinningOn = undefined;
  cpu.spinlocks.push(lock);
  core.events.acquire?.emit({ time: core.now, thread: cpu.running, lock });
}

/** Hands the lock straight to the longest spinner. Otherwise the lowest CPU could starve the rest. */
function letGo(core: Core, thread: Tcb, lock: SpinlockData): void {
  const { spinlocks } = core.cpu;
  spinlocks.splice(spinlocks.indexOf(lock), 1);
  lock.holder = undefined;
  core.events.release?.emit({ time: core.now, thread, lock });
  const next = lock.spinners.shift();
  if (next !== undefined) grant(core, next, lock);
}

export function releaseSpinlock(core: Core, thread: Tcb, lock: SpinlockData): void {
  letGo(core, thread, lock);
  if (core.cpu.spinlocks.length === 0) setInterrupts(core, thread, core.cpu.interruptsWereOn);
}

/** For a thread that is about to block: frees the lock now, and has the thread take it again when it wakes. */
export function releaseWhileBlocked(core: Core, thread: Tcb, lock: SpinlockData): void {
  const { interruptsWereOn } = core.cpu;
  letGo(core, thread, lock);
  thread.continueWith(() => {
    // It may wake on another CPU.
    core.cpu.interruptsWereOn = interruptsWereOn;
    takeOrSpin(core, thread, lock);
  }, undefined);
}
