import {
  defineKernel,
  type Kernel,
  type Program,
  type Scheduler,
  type SchedulerHost,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { atEachLog, type Subject } from '../search/subject.js';

type Method = Exclude<keyof Scheduler, 'sliceClock' | 'withdraw'>;

/** Every method that the kernel calls, and whether it uses the answer. */
const ANSWERS: Record<Method, boolean> = {
  enqueue: false,
  pick: true,
  slice: true,
  sliceClockFor: true,
  shouldPreempt: true,
  tick: false,
  charge: false,
  threadCreated: false,
  threadBlocked: false,
  threadExited: false,
  priorityRequested: false,
  niceChanged: false,
  waitKey: true,
  lockWaited: false,
  lockAcquired: false,
  lockReleased: false,
  loadAvg: true,
  recentCpu: true,
};

export interface Call {
  readonly method: Method;
  readonly time: number;
  /** Which CPU called, if there are several. */
  readonly cpu: number | undefined;
  readonly args: readonly unknown[];
  answer: unknown;
  returned: boolean;
}

/** A kernel whose every call to its scheduler is written down. */
export class Witness {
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

  constructor({ plugin, flags, machine }: Subject) {
    const { name, aliases, flags: declared, multiCpu } = plugin;
    const watched: SchedulerPlugin = {
      name,
      aliases,
      flags: declared,
      multiCpu,
      create: (host) => this.watch(plugin.create(this.counting(host))),
    };
    this.kernel = defineKernel({ schedulers: [watched] }).boot(flags, { ...machine, callSites: 0 });
  }

  start(program: Program): this {
    this.kernel.start(atEachLog(program, ({ thread }) => [thread.getRecentCpu(), thread.getLoadAvg()]));
    return this;
  }

  /** The host is this boot's own, so it can be changed in place. */
  private counting(host: SchedulerHost): SchedulerHost {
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
    return host;
  }

  private watch(scheduler: Scheduler): Scheduler {
    const methods = (Object.keys(ANSWERS) as Method[]).filter((method) => scheduler?.[method] !== undefined);
    const relays = methods.map((method) => [method, (...args: unknown[]) => this.relay(scheduler, method, args)]);
    // Its other members go along, so that the kernel sees a misspelt method.
    return { ...scheduler, ...Object.fromEntries(relays), sliceClock: scheduler?.sliceClock };
  }

  private relay(scheduler: Scheduler, method: Method, args: unknown[]): unknown {
    const { now: time, cpus, cpu } = this.host;
    const call: Call = { method, time, cpu: cpus === 1 ? undefined : cpu, args, answer: undefined, returned: false };
    this.calls.push(call);
    call.answer = Reflect.apply(scheduler[method] as () => unknown, scheduler, args);
    call.returned = true;
    if (method === 'enqueue') this.queued.add(args[0] as Thread);
    if (method === 'enqueue' && args[1] === 'slice') this.slicesUsed++;
    if (method === 'pick') this.queued.delete(call.answer as Thread);
    this.afterCall?.(scheduler);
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
