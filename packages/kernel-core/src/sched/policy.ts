import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { isKey } from '../queue/node.js';
import { breach, messageOf } from '../report/panic.js';
import { threadLost } from '../report/stall.js';
import { show } from '../report/text.js';
import { mayRunOn } from '../state/affinity.js';
import type { Core } from '../state/core.js';
import type { SliceClock } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import { TIME_SLICE } from '../types/constants.js';
import type { PreemptCause, SchedulerHooks } from '../types/scheduler.js';
import { checkCrawl } from './crawl.js';

// The kernel's only way to its scheduler. It supplies the defaults, checks every answer, and blames the right method.

type Hooks = Required<SchedulerHooks<unknown>>;
type Method = Exclude<keyof Hooks, 'sliceClock'>;

/** Calls a hook, if the scheduler has it. */
export function callHook<M extends Method>(
  core: Core,
  method: M,
  ...args: Parameters<Hooks[M]>
): ReturnType<Hooks[M]> | undefined {
  const hook = core.hooks[method];
  try {
    return hook && (Reflect.apply(hook, core.hooks, args) as ReturnType<Hooks[M]>);
  } catch (error) {
    return breach(core, method, `threw: ${messageOf(error)}`, error);
  }
}

export function pick(core: Core): Tcb | undefined {
  const thread = (callHook(core, 'pick') ?? undefined) as Tcb | undefined;
  // Another CPU, or a timer, may yet run the threads that this one was not given.
  if (thread === undefined && core.readyCount > 0 && !core.smp && core.timersSet === 0) threadLost(core);
  const fault = thread === undefined ? undefined : faultInPick(core, thread);
  return fault === undefined ? thread : breach(core, 'pick', fault);
}

export function sliceClockFor(core: Core, thread: Tcb): SliceClock {
  if (core.hooks.sliceClockFor === undefined) return core.sliceClock;
  const clock = callHook(core, 'sliceClockFor', thread);
  if (clock === 'ticks' || clock === 'cpu') return clock;
  return breach(core, 'sliceClockFor', `returned ${show(clock)}; it must be 'ticks' or 'cpu'`);
}

export function sliceFor(core: Core, thread: Tcb, clock: SliceClock): number {
  if (core.hooks.slice === undefined) return TIME_SLICE;
  const ticks = callHook(core, 'slice', thread);
  const countsCpu = clock === 'cpu';
  if (typeof ticks === 'number' && ticks > 0 && (countsCpu || Math.floor(ticks) === ticks)) {
    checkCrawl(core, 'slice', ticks);
    // Anything below the clock's resolution would end before it began.
    return Math.max(ticks, 1 / PARTS_PER_TICK);
  }
  const expected = countsCpu ? 'a positive number' : "a positive integer, unless sliceClock is 'cpu'";
  return breach(core, 'slice', `returned ${show(ticks)}; a slice must be ${expected}`);
}

export function shouldPreempt(core: Core, cause: PreemptCause): boolean {
  if (core.readyCount === 0 || core.cpu.isIdle) return false;
  return callHook(core, 'shouldPreempt', core.cpu.running, cause) ?? false;
}

export function waitKey(core: Core, thread: Tcb): number {
  const key = core.hooks.waitKey === undefined ? 0 : callHook(core, 'waitKey', thread);
  return isKey(key) ? key : refuseNumber(core, 'waitKey', key);
}

/** A number that a program has asked for. */
export function statistic<M extends 'loadAvg' | 'recentCpu'>(
  core: Core,
  method: M,
  ...args: Parameters<Hooks[M]>
): number {
  const value: unknown = core.hooks[method] === undefined ? 0 : callHook(core, method, ...args);
  return Number.isFinite(value) ? (value as number) : refuseNumber(core, method, value);
}

function refuseNumber(core: Core, method: Method, value: unknown): never {
  return breach(core, method, `returned ${show(value)}, not a number`);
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
