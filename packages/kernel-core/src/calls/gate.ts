import { forgottenYield, misuse } from '../report/panic.js';
import { timeOut } from '../report/stall.js';
import { show } from '../report/text.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { Step, Tcb } from '../state/tcb.js';
import type { Task } from '../types/thread.js';

// Every call enters the kernel here, and is held to who may make it.

/** For calls that only a thread may make. Returns that thread. */
export function enterFromThread(core: Core, name: string): Tcb {
  if (core.mode !== Mode.Thread) refuse(core, name);
  count(core);
  return core.cpu.running;
}

/** For calls that may take the thread off its CPU. A spinlock's holder may not make them, even if they would not. */
export function enterToLeave(core: Core, name: string): Tcb {
  const thread = enterFromThread(core, name);
  checkNoSpinlock(core, name);
  return thread;
}

export function checkNoSpinlock(core: Core, name: string): void {
  if (core.cpu.spinlocks.length > 0) refuseSpinlock(core, `${name}() was called`);
}

export function refuseSpinlock(core: Core, deed: string, lock = core.cpu.spinlocks[0], site?: null): never {
  const advice =
    'its holder may not block, yield, exit or turn interrupts on. Release it first, or use thread.block({ release })';
  return misuse(core, `${deed} with spinlock ${show(lock?.name)} held; ${advice}`, site);
}

/** For calls that never block, which a handler may make too. */
export function enter(core: Core, name: string): Tcb {
  if (core.mode !== Mode.Thread && core.mode !== Mode.Handler) refuse(core, name);
  count(core);
  return core.cpu.running;
}

/** For questions that change nothing, which anyone may ask. */
export function query(core: Core): void {
  const { mode } = core;
  if (mode === Mode.Thread || mode === Mode.Handler) count(core);
  else if (mode === Mode.Issued) forgottenYield(core, new Error());
}

/** Leaves the kernel's half of a call for `yield*` to run. */
export function issue<Argument, Result = void>(
  core: Core,
  name: string,
  step: Step<Argument>,
  argument: Argument,
): Task<Result> {
  core.cpu.running.continueWith(step, argument);
  core.mode = Mode.Issued;
  core.callName = name;
  core.callSite = core.callSitesLeft-- > 0 ? new Error() : undefined;
  core.cpu.running.lastCall = core.callSite ? { name, step, site: core.callSite } : null;
  return core.trap as Task<Result>;
}

/** The kernel's half of a call that turns out to need none. */
export function nothing(): void {}

function count(core: Core): void {
  if (++core.callsAtThisInstant > core.options.callLimit) timeOut(core, 'calls');
}

function refuse(core: Core, name: string): never {
  switch (core.mode) {
    case Mode.Issued:
      return forgottenYield(core, new Error());
    case Mode.Handler:
      return misuse(core, `${name}() is for threads: an interrupt handler may not block or hold a lock`);
    case Mode.Listener:
      return misuse(core, `${name}() was called in an event listener, which may only watch`);
    case Mode.Outside:
      return misuse(core, `${name}() belongs to another kernel, or to one that is not running`);
    default:
      return misuse(core, `${name}() was called by a scheduler or a device; only threads and handlers call the kernel`);
  }
}
