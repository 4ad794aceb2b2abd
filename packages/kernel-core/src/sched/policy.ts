import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { mayRunOn } from '../kit/placement.js';
import { isKey } from '../queue/node.js';
import { breach, messageOf } from '../report/panic.js';
import { threadLost } from '../report/stall.js';
import { show } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { SliceClock } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import type { LockData } from '../state/waitables.js';
import { TIME_SLICE } from '../types/constants.js';
import type { EnqueueReason, PreemptCause, SchedulerHooks } from '../types/scheduler.js';

// The kernel's only way to its scheduler. It supplies the defaults, checks every answer, and blames the right method.
// The busy hooks each have a `try` of their own, because going through `callHook` would keep the JIT from inlining them.

type Hooks = Required<SchedulerHooks<unknown>>;
type Method = Exclude<keyof Hooks, 'sliceClock'>;

export function enqueue(core: Core, thread: Tcb, reason: EnqueueReason): void {
  try {
    core.hooks.enqueue(thread, reason);
  } catch (error) {
    threw(core, 'enqueue', error);
  }
}

export function pick(core: Core): Tcb | undefined {
  let thread: Tcb | undefined;
  try {
    thread = (core.hooks.pick() ?? undefined) as Tcb | undefined;
  } catch (error) {
    threw(core, 'pick', error);
  }
  const isPlain =
    thread === undefined
      ? core.readyCount === 0
      : thread.core === core && thread.status === 'ready' && thread.affinity === undefined;
  if (!isPlain) checkPick(core, thread);
  return thread;
}

export function sliceClockFor(core: Core, thread: Tcb): SliceClock {
  return core.hooks.sliceClockFor === undefined ? core.sliceClock : askForClock(core, thread);
}

function askForClock(core: Core, thread: Tcb): SliceClock {
  const clock = callHook(core, 'sliceClockFor', thread);
  if (clock === 'ticks' || clock === 'cpu') return clock;
  return breach(core, 'sliceClockFor', `returned ${show(clock)}; it must be 'ticks' or 'cpu'`);
}

export function sliceFor(core: Core, thread: Tcb, clock: SliceClock): number {
  return core.hooks.slice === undefined ? TIME_SLICE : askForSlice(core, thread, clock);
}

function askForSlice(core: Core, thread: Tcb, clock: SliceClock): number {
  let ticks: number | undefined;
  try {
    ticks = core.hooks.slice?.(thread);
  } catch (error) {
    threw(core, 'slice', error);
  }
  const countsCpu = clock === 'cpu';
  if (typeof ticks === 'number' && ticks > 0 && (countsCpu || Math.floor(ticks) === ticks)) {
    // Anything below the clock's resolution would end before it began.
    return Math.max(ticks, 1 / PARTS_PER_TICK);
  }
  const expected = countsCpu ? 'a positive number' : "a positive integer, unless sliceClock is 'cpu'";
  return breach(core, 'slice', `returned ${show(ticks)}; a slice must be ${expected}`);
}

export function shouldPreempt(core: Core, cause: PreemptCause): boolean {
  const { running, idle } = core.cpu;
  if (core.readyCount === 0 || running === idle) return false;
  try {
    return core.hooks.shouldPreempt?.(running, cause) ?? false;
  } catch (error) {
    threw(core, 'shouldPreempt', error);
  }
}

export function tellOfTick(core: Core): void {
  const { hooks, cpu } = core;
  if (hooks.tick === undefined) return;
  // A policy that held overhead against a thread could preempt each one before it did any work.
  const running = cpu.running === cpu.idle || cpu.inOverhead ? undefined : cpu.running;
  try {
    // Through `call`, the JIT does not build this boot's hook into the kernel, only to throw it all away at the next.
    hooks.tick?.call(hooks, running);
  } catch (error) {
    threw(core, 'tick', error);
  }
  // The scheduler may have moved threads between its queues.
  core.changes++;
}

export function tellOfCpuTime(core: Core, thread: Tcb, ticks: number): void {
  try {
    if (!thread.isIdle) core.hooks.charge?.(thread, ticks);
  } catch (error) {
    threw(core, 'charge', error);
  }
}

export function tellOfLock(core: Core, method: `lock${string}` & Method, lock: LockData, thread: Tcb): void {
  try {
    core.hooks[method]?.(lock, thread);
  } catch (error) {
    threw(core, method, error);
  }
}

export function waitKey(core: Core, thread: Tcb): number {
  if (core.hooks.waitKey === undefined) return 0;
  let key: number;
  try {
    key = core.hooks.waitKey(thread);
  } catch (error) {
    threw(core, 'waitKey', error);
  }
  return isKey(key) ? key : refuseNumber(core, 'waitKey', key);
}

/** A number that a program has asked for. */
export function figure<M extends 'loadAvg' | 'recentCpu'>(
  core: Core,
  method: M,
  ...args: Parameters<Hooks[M]>
): number {
  const value: unknown = core.hooks[method] === undefined ? 0 : callHook(core, method, ...args);
  return Number.isFinite(value) ? (value as number) : refuseNumber(core, method, value);
}

/** Calls any other hook, if the scheduler has it. */
export function callHook<M extends Method>(
  core: Core,
  method: M,
  ...args: Parameters<Hooks[M]>
): ReturnType<Hooks[M]> | undefined {
  const hook = core.hooks[method];
  try {
    return hook && Reflect.apply(hook, core.hooks, args);
  } catch (error) {
    threw(core, method, error);
  }
}

function threw(core: Core, method: Method, error: unknown): never {
  return breach(core, method, `threw: ${messageOf(error)}`, error);
}

function refuseNumber(core: Core, method: Method, value: unknown): never {
  return breach(core, method, `returned ${show(value)}, not a number`);
}

function checkPick(core: Core, thread: Tcb | undefined): void {
  // Another CPU, or a timer, may yet run the threads that this one was not given.
  if (thread === undefined && core.cpus.length === 1 && core.timersSet === 0) threadLost(core);
  const fault = thread === undefined ? undefined : faultInPick(core, thread);
  if (fault !== undefined) breach(core, 'pick', fault);
}

function faultInPick(core: Core, thread: Tcb): string | undefined {
  if (thread.core !== core) return `returned ${show(thread)}, which is no thread of this kernel`;
  if (thread.status !== 'ready') {
    const state = thread.status === 'dying' ? 'has exited' : `is ${thread.status}`;
    return `returned ${show(thread.name)}, which ${state}: each enqueue() must be picked exactly once`;
  }
  if (mayRunOn(thread, core.cpu.number)) return undefined;
  return `returned ${show(thread.name)} for CPU ${core.cpu.number}, but its affinity is [${thread.affinity?.join(', ')}]`;
}
