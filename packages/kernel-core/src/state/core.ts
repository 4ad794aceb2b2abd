import { Machine, roundTicks, type Bus, type Device, type Time } from '@pintos-ts/hw-timer';
import { Queue } from '../queue/queue.js';
import { ALARM_LINE, PRI_MIN } from '../types/constants.js';
import type { BootOptions } from '../types/kernel.js';
import type { Arrival } from '../types/program.js';
import type { Ending } from '../types/result.js';
import type { SchedulerHooks } from '../types/scheduler.js';
import type { Task } from '../types/thread.js';
import { ConsoleText } from './console.js';
import { Cpu, type SliceClock } from './cpu.js';
import { noListeners } from './events.js';
import { Mode } from './mode.js';
import type { Smp } from './smp.js';
import { Tcb } from './tcb.js';
import type { ConditionData } from './waitables.js';

export interface PendingArrival {
  readonly due: Time;
  readonly arrival: Arrival;
}

/** Boot options with their defaults filled in. */
export type Options = Required<Omit<BootOptions, 'replay'>> & Pick<BootOptions, 'replay'>;

/** Where a replay token acts on a run. boot/replay.ts has the code, and a first reading can skip every `core.replay`. */
export interface Replayer {
  /** Asked before a thread goes on. If the answer is yes, it has been given CPU time to spend first. */
  delays(thread: Tcb): boolean;
  /** Before each step: lets go of the threads that have been delayed enough. */
  review(): void;
  finish(): void;
}

/** What the kernel owns: what PintOS keeps in globals. The floors above are functions over it. */
export class Core {
  readonly options: Options;
  readonly machine: Machine;
  readonly ports = new Map<Device, unknown>();
  readonly events = noListeners();
  readonly console = new ConsoleText();

  // CPUs
  readonly cpus: readonly Cpu[];
  /** The one whose turn it is. */
  cpu: Cpu;
  /** Counts whatever could give an idle CPU something new to pick. */
  changes = 0;
  /** The tick since which every CPU has idled with a thread ready. */
  stalledSince: number | undefined = undefined;

  // Booting sets these, since they are made on higher floors.
  hooks!: SchedulerHooks<unknown>;
  schedulerName = '';
  sliceClock: SliceClock = 'ticks';
  /** What every call that takes `yield*` returns. */
  trap!: Task<unknown>;
  /** Only with several CPUs. */
  smp: Smp | undefined = undefined;
  /** With `-jitter`: makes a thread spend a little time where it stands. */
  jitter: ((thread: Tcb) => void) | undefined = undefined;
  /** Only with a replay token. */
  replay: Replayer | undefined = undefined;

  // Threads
  main: Tcb | undefined = undefined;
  threads = new Set<Tcb>();
  /** Live threads, and those whose creation is under way. */
  pagesUsed = 0;
  lastId = 0;
  readyCount = 0;
  /** For each thread that others have joined: where they wait. */
  readonly joins = new Map<Tcb, ConditionData>();
  /** Keyed by wake-up tick. */
  readonly sleepers = new Queue<Tcb>();
  nextArrival: PendingArrival | undefined = undefined;
  laterArrivals: Iterator<PendingArrival, undefined> | undefined = undefined;

  // Time
  ticks = 0;
  /** The kernel's own device, whose line interrupts when an alarm rings, between ticks too. */
  readonly alarmClock: Bus;
  /** Alarms that have rung, and wait for their interrupt. */
  readonly alarmsDue: (() => void)[] = [];
  /** The scheduler's timers that have yet to act, and how many it has set for this very instant. */
  timersSet = 0;
  timersAtThisInstant = 0;
  /** How often one of the program's own interrupt handlers has run. */
  handlersRun = 0;
  /** The tick at which the run times out. */
  readonly deadline: number;
  /** The tick at which `stepTo` stops. */
  pauseTick = Infinity;

  // Calls
  mode = Mode.Outside;
  /** The last call that takes `yield*`, and where it was made if that was noted. */
  callName = '';
  callSite: Error | undefined = undefined;
  callSitesLeft: number;
  callsAtThisInstant = 0;

  stepsLeft = 0;
  /** What a listener threw, until it is safe to throw it on. */
  listenerFailure: { readonly error: unknown } | undefined = undefined;
  ending: Ending | undefined = undefined;

  constructor(options: Options) {
    this.options = options;
    this.machine = new Machine(options);
    this.alarmClock = this.machine.attach({ name: 'arrivals', line: ALARM_LINE, attach: (bus) => bus });
    this.deadline = Math.ceil(roundTicks(options.timeLimit * options.frequency));
    this.callSitesLeft = options.callSites;
    const newIdle = (): Tcb => new Tcb(this, 0, 'idle', function* () {}, { priority: PRI_MIN });
    this.cpus = Array.from({ length: options.cpus }, (_, number) => new Cpu(number, newIdle()));
    this.cpu = this.cpus[0] as Cpu;
  }

  get now(): number {
    return this.machine.clock.toNumber();
  }

  get nextWakeTick(): number {
    return this.sleepers.peek()?.wakeTick ?? Infinity;
  }

  /** Returns whether the host allows one more step. Halting and pausing set `stepsLeft` to 0. */
  countStep(): boolean {
    if (this.stepsLeft === 0) return false;
    this.stepsLeft--;
    return true;
  }

  /** Ends the run. The first ending stands, whatever the program does while the stack unwinds. */
  halt(ending: Ending): void {
    this.ending ??= ending;
    this.stepsLeft = 0;
    this.mode = Mode.Outside;
  }
}
