import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { TIME_SLICE } from '../constants.js';
import { isKey } from '../queue/node.js';
import { show } from '../report/text.js';
import { breach, messageOf } from '../report/panic.js';
import type { KernelLock } from '../sync/lock.js';
import type { EnqueueReason, PreemptCause, SchedulerHooks } from '../types/scheduler.js';
import type { Core } from './core.js';
import type { Tcb } from './tcb.js';

type Hooks = SchedulerHooks<unknown>;
type Method = Exclude<keyof Hooks, 'sliceClock'>;

/**
 * The kernel's only way to its scheduler. It supplies the defaults, checks every answer, and blames the right method.
 * The busy hooks each have a `try` of their own, because going through `call` would keep the JIT from inlining them.
 */
export class Policy {
  readonly name: string;
  readonly hooks: Hooks;
  readonly sliceClock: 'ticks' | 'cpu';
  private readonly core: Core;

  constructor(core: Core, name: string, hooks: Hooks) {
    this.core = core;
    this.name = name;
    this.hooks = hooks;
    this.sliceClock = hooks.sliceClock ?? 'ticks';
  }

  enqueue(thread: Tcb, reason: EnqueueReason): void {
    try {
      this.hooks.enqueue(thread, reason);
    } catch (error) {
      this.threw('enqueue', error);
    }
  }

  pick(): Tcb | undefined {
    let thread: Tcb | undefined;
    try {
      thread = (this.hooks.pick() ?? undefined) as Tcb | undefined;
    } catch (error) {
      this.threw('pick', error);
    }
    const valid =
      thread === undefined ? this.core.readyCount === 0 : thread.core === this.core && thread.status === 'ready';
    return valid ? thread : this.refusePick(thread);
  }

  slice(thread: Tcb): number {
    return this.hooks.slice === undefined ? TIME_SLICE : this.askForSlice(thread);
  }

  private askForSlice(thread: Tcb): number {
    let ticks: number | undefined;
    try {
      ticks = this.hooks.slice?.(thread);
    } catch (error) {
      this.threw('slice', error);
    }
    const countsCpu = this.sliceClock === 'cpu';
    if (typeof ticks === 'number' && ticks > 0 && (countsCpu || Math.floor(ticks) === ticks)) {
      // Anything below the clock's resolution would end before it began.
      return Math.max(ticks, 1 / PARTS_PER_TICK);
    }
    const expected = countsCpu ? 'a positive number' : "a positive integer, unless sliceClock is 'cpu'";
    return breach(this.core, 'slice', `returned ${show(ticks)}; a slice must be ${expected}`);
  }

  shouldPreempt(cause: PreemptCause): boolean {
    const { readyCount, running, idle } = this.core;
    if (readyCount === 0 || running === idle) return false;
    try {
      return this.hooks.shouldPreempt?.(running, cause) ?? false;
    } catch (error) {
      this.threw('shouldPreempt', error);
    }
  }

  tick(running: Tcb | undefined): void {
    try {
      this.hooks.tick?.(running);
    } catch (error) {
      this.threw('tick', error);
    }
  }

  waitKey(thread: Tcb): number {
    if (this.hooks.waitKey === undefined) return 0;
    let key: number;
    try {
      key = this.hooks.waitKey(thread);
    } catch (error) {
      this.threw('waitKey', error);
    }
    return isKey(key) ? key : this.refuseKey(key);
  }

  charge(thread: Tcb, ticks: number): void {
    try {
      if (!thread.isIdle) this.hooks.charge?.(thread, ticks);
    } catch (error) {
      this.threw('charge', error);
    }
  }

  lockChanged(method: 'lockWaited' | 'lockAcquired' | 'lockReleased', lock: KernelLock, thread: Tcb): void {
    try {
      this.hooks[method]?.(lock, thread);
    } catch (error) {
      this.threw(method, error);
    }
  }

  /** A number that a program has asked for. */
  figure<M extends 'loadAvg' | 'recentCpu'>(method: M, ...args: Parameters<Required<Hooks>[M]>): number {
    const value: unknown = this.hooks[method] === undefined ? 0 : this.call(method, ...args);
    return Number.isFinite(value)
      ? (value as number)
      : breach(this.core, method, `returned ${show(value)}, not a number`);
  }

  /** Calls any other hook, if the scheduler has it. */
  call<M extends Method>(
    method: M,
    ...args: Parameters<Required<Hooks>[M]>
  ): ReturnType<Required<Hooks>[M]> | undefined {
    const hook = this.hooks[method];
    try {
      return hook && Reflect.apply(hook, this.hooks, args);
    } catch (error) {
      this.threw(method, error);
    }
  }

  private threw(method: Method, error: unknown): never {
    return breach(this.core, method, `threw: ${messageOf(error)}`, error);
  }

  private refuseKey(key: unknown): never {
    return breach(this.core, 'waitKey', `returned ${show(key)}, not a number`);
  }

  private refusePick(thread: Tcb | undefined): never {
    return breach(this.core, 'pick', this.describeBadPick(thread));
  }

  private describeBadPick(thread: Tcb | undefined): string {
    if (thread === undefined) {
      const lost = [...this.core.threads].find(({ status }) => status === 'ready');
      return `returned nothing while ${show(lost?.name)} is ready: enqueue() or pick() has lost it`;
    }
    if (thread.core !== this.core) return `returned ${show(thread)}, which is no thread of this kernel`;
    const state = thread.status === 'dying' ? 'has exited' : `is ${thread.status}`;
    return `returned ${show(thread.name)}, which ${state}: each enqueue() must be picked exactly once`;
  }
}
