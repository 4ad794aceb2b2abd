import { Time } from '@pintos-ts/hw-timer';
import { Node } from '../queue/node.js';
import { INSPECT, NO_PARAMS, PRI_DEFAULT } from '../types/constants.js';
import type { Task, Thread, ThreadOptions } from '../types/thread.js';
import type { Core } from './core.js';
import type { Cpu } from './cpu.js';
import { sketch } from './view.js';
import type { Waitable } from './waitables.js';

/** The kernel's half of a call. It runs while its thread has the CPU, and the thread's own code is suspended. */
export type Step<Argument = never> = (core: Core, thread: Tcb, argument: Argument) => void;

/** A thread control block. The outside world sees only its `Thread` part. */
export class Tcb extends Node implements Thread {
  // What every switch touches is set first, so that it lies together in memory.
  status: Thread['status'] = 'blocked';
  /** The thread's own code, from its first dispatch on: a generator, or the trap if it makes just one call. */
  code: Iterator<unknown, unknown, unknown> | undefined = undefined;
  /** What the kernel must still do before that code goes on. */
  step: Step | undefined = undefined;
  argument: unknown = undefined;
  /** What the call in progress will return. Most return nothing, and leave it alone. */
  result: unknown = undefined;
  /** Whether CPU time comes first: its own `work`, or its CPU's `overhead`. */
  computing = false;
  interruptsOn = true;
  cpu: number | undefined = undefined;
  readonly core: Core;
  readonly affinity: readonly number[] | undefined;
  priority: number;

  readonly id: number;
  readonly name: string;
  readonly body: () => Task<unknown>;
  params: Thread['params'];
  basePriority: number;
  nice: number;
  data: unknown;
  waitingOn: Waitable | undefined;
  wakeTick: number | undefined;
  ticks: number;
  readonly used: Time;
  /** CPU time that it still wants. */
  readonly work: Time;

  constructor(core: Core, id: number, name: string, body: () => Task<unknown>, options: ThreadOptions) {
    super();
    this.core = core;
    this.affinity = options.affinity && Object.freeze([...options.affinity]);
    this.priority = options.priority ?? PRI_DEFAULT;
    this.id = id;
    this.name = name;
    this.body = body;
    this.params = options.params ?? NO_PARAMS;
    this.basePriority = this.priority;
    this.nice = options.nice ?? 0;
    this.data = this.waitingOn = this.wakeTick = undefined;
    this.ticks = 0;
    this.used = new Time();
    this.work = new Time();
  }

  get isIdle(): boolean {
    return this.id === 0;
  }

  get cpuTime(): number {
    const { used, core } = this;
    const owed = this.status === 'running' ? core.roster.owedOn(core.cpus[this.cpu as number] as Cpu) : 0;
    return owed === 0 ? used.toNumber() : new Time().add(used.ticks, used.parts).add(0, owed).toNumber();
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
