import {
  defineKernel,
  type Kernel,
  type Program,
  type Scheduler,
  type SchedulerHost,
  type Thread,
} from '@pintos-ts/kernel-core';
import { ANSWERS, spiedOn, type Method, type Spy } from '../search/spy.js';
import { atEachLog, type Subject } from '../search/subject.js';

export interface Call {
  readonly method: Method;
  readonly time: number;
  /** Which CPU called, if there are several. */
  readonly cpu: number | undefined;
  readonly args: readonly unknown[];
  answer: unknown;
  returned: boolean;
}

/** What a call takes from the budget. */
const CALL_COST = 15;

/** A kernel whose every call to its scheduler is written down. */
export class Witness implements Spy {
  readonly kernel: Kernel;
  readonly calls: Call[] = [];
  /** Threads that were enqueued and not yet picked. */
  readonly queued = new Set<Thread>();
  /** How many turns have ended with their slice. */
  slicesUsed = 0;
  /** How many timers the scheduler has set. */
  timersSet = 0;
  /** How often it has made a CPU pick again. */
  reschedules = 0;
  /** Runs after each call, with the scheduler itself. */
  afterCall: ((scheduler: Scheduler) => void) | undefined;
  private host!: SchedulerHost;
  private scheduler!: Scheduler;
  private readonly budget: Subject['budget'];

  constructor({ plugin, flags, machine, budget }: Subject) {
    this.budget = budget;
    this.kernel = defineKernel({ schedulers: [spiedOn(plugin, this)] }).boot(flags, { ...machine, callSites: 0 });
  }

  start(program: Program): this {
    this.kernel.start(atEachLog(program, ({ thread }) => [thread.getRecentCpu(), thread.getLoadAvg()]));
    return this;
  }

  booting(host: SchedulerHost): void {
    this.host = host;
    const { after, reschedule } = host as Required<SchedulerHost>;
    host.after = (ticks, action) => {
      this.timersSet++;
      return after.call(host, ticks, action);
    };
    host.reschedule = (cpu) => {
      this.reschedules++;
      reschedule.call(host, cpu);
    };
  }

  booted(scheduler: Scheduler): void {
    this.scheduler = scheduler;
  }

  relay(method: Method, args: unknown[], forward: () => unknown): unknown {
    const { now: time, cpus, cpu } = this.host;
    const call: Call = { method, time, cpu: cpus === 1 ? undefined : cpu, args, answer: undefined, returned: false };
    this.calls.push(call);
    this.budget?.spend(CALL_COST);
    call.answer = forward();
    call.returned = true;
    if (method === 'enqueue') this.queued.add(args[0] as Thread);
    if (method === 'enqueue' && args[1] === 'slice') this.slicesUsed++;
    if (method === 'pick') this.queued.delete(call.answer as Thread);
    this.afterCall?.(this.scheduler);
    return call.answer;
  }
}

export const usesAnswer = ({ method }: Call): boolean => ANSWERS[method];

export function signatureOf({ method, args }: Call): string {
  return `${method}(${(method === 'threadCreated' ? args.slice(0, 1) : args).map(nameOf).join(', ')})`;
}

export function describeCall(call: Call): string {
  const { time, cpu, answer, returned } = call;
  const result = !returned ? ' did not return' : usesAnswer(call) ? ` -> ${nameOf(answer)}` : '';
  return `tick ${time}${cpu === undefined ? '' : `, CPU ${cpu}`}: ${signatureOf(call)}${result}`;
}

export function nameOf(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  return typeof value === 'object' && value !== null ? ((value as Partial<Thread>).name ?? 'an object') : String(value);
}
