import { Time } from '@pintos-ts/hw-timer';
import { Node } from '../queue/node.js';
import { INSPECT, NO_PARAMS, PRI_DEFAULT } from '../types/constants.js';
import type { Task, Thread, ThreadOptions } from '../types/thread.js';
import type { Core } from './core.js';
import { sketch } from './view.js';
import type { Waitable } from './waitables.js';

/** The kernel's half of a call. It runs while its thread has the CPU, and the thread's own code is suspended. */
export type Step<Argument = never> = (core: Core, thread: Tcb, argument: Argument) => void;

/** A thread control block. The outside world sees only its `Thread` part. */
export class Tcb extends Node implements Thread {
  readonly core: Core;
  readonly id: number;
  readonly name: string;
  readonly body: () => Task<unknown>;
  status: Thread['status'] = 'blocked';
  /** Where it runs, or last ran. */
  cpu: number | undefined = undefined;
  interruptsOn = true;
  waitingOn: Waitable | undefined = undefined;
  wakeTick: number | undefined = undefined;

  // What a scheduler goes by
  priority: number;
  basePriority: number;
  nice: number;
  params: Thread['params'];
  readonly affinity: readonly number[] | undefined;
  data: unknown = undefined;

  // Its context: where it goes on when it next has the CPU
  /** The thread's own code, from its first dispatch on. */
  code: Iterator<unknown, unknown, unknown> | undefined = undefined;
  /** What the kernel must still do before that code goes on. */
  step: Step | undefined = undefined;
  argument: unknown = undefined;
  /** What the call in progress will return. Most return nothing, and leave it alone. */
  result: unknown = undefined;
  /** Whether CPU time comes first: its own `work`, or its CPU's `overhead`. */
  computing = false;
  /** Its latest call that took `yield*`; null if the kernel had stopped noting call sites by then. */
  lastCall: { readonly name: string; readonly step: Step; readonly site: Error } | null | undefined = undefined;
  /** Where its creator made it. */
  creationSite: Error | undefined = undefined;

  // CPU time
  ticks = 0;
  readonly used = new Time();
  /** What it still wants. */
  readonly work = new Time();

  constructor(core: Core, id: number, name: string, body: () => Task<unknown>, options: ThreadOptions) {
    super();
    this.core = core;
    this.id = id;
    this.name = name;
    this.body = body;
    this.priority = this.basePriority = options.priority ?? PRI_DEFAULT;
    this.nice = options.nice ?? 0;
    this.params = options.params ?? NO_PARAMS;
    this.affinity = options.affinity && Object.freeze([...options.affinity]);
  }

  get isIdle(): boolean {
    return this.id === 0;
  }

  get cpuTime(): number {
    return this.used.toNumber();
  }

  toJSON(): object {
    const { id, name, status, priority, basePriority, nice, params, ticks, cpuTime, cpu, affinity, wakeTick } = this;
    const waitingOn = this.waitingOn && { kind: this.waitingOn.kind, name: this.waitingOn.name };
    const rest = Object.entries({ cpu, affinity, waitingOn, wakeTick, data: this.data });
    const known = Object.fromEntries(rest.filter(([, value]) => value !== undefined));
    return sketch({ id, name, status, priority, basePriority, nice, params, ticks, cpuTime, ...known }) as object;
  }

  [INSPECT](): object {
    return this.toJSON();
  }

  /** Sets what the kernel does when the thread next has the CPU. */
  continueWith<Argument>(step: Step<Argument>, argument: Argument): void {
    this.step = step;
    this.argument = argument;
  }
}
