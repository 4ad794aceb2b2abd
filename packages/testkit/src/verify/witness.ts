import {
  defineKernel,
  type Kernel,
  type Program,
  type Scheduler,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';

type Method = Exclude<keyof Scheduler, 'sliceClock'>;

/** Every method of the contract, and whether the kernel uses its answer. */
const ANSWERS: Record<Method, boolean> = {
  enqueue: false,
  pick: true,
  slice: true,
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
  readonly args: readonly unknown[];
  answer: unknown;
  returned: boolean;
}

/** What is being verified. */
export interface Subject {
  readonly plugin: SchedulerPlugin;
  readonly flags: readonly string[];
}

/** A kernel whose every call to its scheduler is written down. */
export class Witness {
  readonly kernel: Kernel;
  readonly calls: Call[] = [];
  /** Threads that were enqueued and not yet picked. */
  readonly queued = new Set<Thread>();
  /** Runs after each call, with the scheduler itself. */
  afterCall: ((scheduler: Scheduler) => void) | undefined;

  constructor({ plugin, flags }: Subject) {
    const { name, aliases, flags: declared } = plugin;
    const watched: SchedulerPlugin = {
      name,
      aliases,
      flags: declared,
      create: (host) => this.watch(plugin.create(host)),
    };
    this.kernel = defineKernel({ schedulers: [watched] }).boot(flags, { callSites: 0 });
  }

  start(program: Program): this {
    this.kernel.start(program);
    return this;
  }

  private watch(scheduler: Scheduler): Scheduler {
    const methods = (Object.keys(ANSWERS) as Method[]).filter((method) => scheduler?.[method] !== undefined);
    const relays = methods.map((method) => [method, (...args: unknown[]) => this.relay(scheduler, method, args)]);
    // Its other members go along, so that the kernel sees a misspelt method.
    return { ...scheduler, ...Object.fromEntries(relays), sliceClock: scheduler?.sliceClock };
  }

  private relay(scheduler: Scheduler, method: Method, args: unknown[]): unknown {
    const call: Call = { method, time: this.kernel.now, args, answer: undefined, returned: false };
    this.calls.push(call);
    call.answer = Reflect.apply(scheduler[method] as () => unknown, scheduler, args);
    call.returned = true;
    if (method === 'enqueue') this.queued.add(args[0] as Thread);
    if (method === 'pick') this.queued.delete(call.answer as Thread);
    this.afterCall?.(scheduler);
    return call.answer;
  }
}

export function signatureOf({ method, args }: Call): string {
  return `${method}(${(method === 'threadCreated' ? args.slice(0, 1) : args).map(nameOf).join(', ')})`;
}

export function describeCall(call: Call): string {
  const { method, time, answer, returned } = call;
  const result = !returned ? ' did not return' : ANSWERS[method] ? ` -> ${nameOf(answer)}` : '';
  return `tick ${time}: ${signatureOf(call)}${result}`;
}

function nameOf(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  return typeof value === 'object' && value !== null ? ((value as Partial<Thread>).name ?? 'an object') : String(value);
}
