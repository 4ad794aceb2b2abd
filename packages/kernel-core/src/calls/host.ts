import { rangeFault, show } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import { NICE_MAX, NICE_MIN, PRI_MAX, PRI_MIN } from '../types/constants.js';
import type { Flag, SchedulerHost } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import { seededRandom } from '../sched/random.js';
import { rescheduler } from '../smp/reschedule.js';
import { reorderWaiter, setEffectivePriority } from '../sched/threads.js';
import { setTimer } from '../sched/timers.js';

/** The scheduler's way to the kernel. What it throws is blamed on the hook that called it. */
export class Host implements Required<SchedulerHost> {
  readonly frequency: number;
  readonly cpus: number;
  readonly random: () => number;
  readonly #core: Core;
  readonly #flags: ReadonlyMap<string, Flag['default']>;
  readonly #reschedule: (cpu: Cpu) => void;

  constructor(core: Core, flags: ReadonlyMap<string, Flag['default']>, seed: number) {
    this.#core = core;
    this.#flags = flags;
    this.#reschedule = rescheduler(core);
    this.frequency = core.options.frequency;
    this.cpus = core.cpus.length;
    this.random = seededRandom(seed);
  }

  get ticks(): number {
    return this.#core.ticks;
  }

  get now(): number {
    return this.#core.now;
  }

  get readyCount(): number {
    return this.#core.readyCount;
  }

  threads(): Iterable<Thread> {
    return this.#core.threads.values();
  }

  flag<Value extends Flag['default']>({ name }: Flag<Value>): Value {
    if (!this.#flags.has(name)) throw new Error(`-${name} is not among the plugin's flags`);
    return this.#flags.get(name) as Value;
  }

  setPriority(thread: Thread, priority: number): void {
    setEffectivePriority(this.#core, this.#own(thread), inRange('a priority', priority, PRI_MIN, PRI_MAX));
  }

  setNice(thread: Thread, nice: number): void {
    this.#own(thread).nice = inRange('nice', nice, NICE_MIN, NICE_MAX);
  }

  plot(name: string, value: number, thread?: Thread): void {
    this.#core.events.plot?.emit({ time: this.now, name, value, thread });
  }

  after(ticks: number, action: () => void): () => void {
    return setTimer(this.#core, ticks, action);
  }

  reorder(thread: Thread): void {
    reorderWaiter(this.#core, this.#own(thread));
  }

  get cpu(): number {
    return this.#core.cpu.number;
  }

  get closesTick(): boolean {
    return this.#core.smp?.closesTick ?? true;
  }

  runningOn(number: number): Thread | undefined {
    const { running, isIdle } = this.#cpu(number);
    return isIdle ? undefined : running;
  }

  reschedule(number: number): void {
    this.#reschedule(this.#cpu(number));
  }

  #cpu(number: number): Cpu {
    const { cpus } = this.#core;
    return cpus[number] ?? (cpus[inRange("a CPU's number", number, 0, cpus.length - 1)] as Cpu);
  }

  #own(thread: Thread): Tcb {
    if ((thread as Tcb).core !== this.#core) throw new TypeError(`${show(thread)} is no thread of this kernel`);
    return thread as Tcb;
  }
}

function inRange(what: string, value: number, min: number, max: number): number {
  const fault = rangeFault(what, value, min, max);
  if (fault !== undefined) throw new RangeError(fault);
  return value;
}
