import { Machine, roundTicks, Time, type Device } from '@pintos-ts/hw-timer';
import { Trap } from '../calls/trap.js';
import { PRI_MIN } from '../constants.js';
import { Queue } from '../queue/queue.js';
import { Console } from '../report/console.js';
import type { BootOptions } from '../types/kernel.js';
import type { Ending } from '../types/result.js';
import type { PendingArrival } from './arrivals.js';
import { noListeners } from './events.js';
import type { Jitter } from './jitter.js';
import type { Policy } from './policy.js';
import { Tcb } from './tcb.js';

/** Whose code is executing. A call goes from Thread through Issued and Kernel, and Returning if it had to wait. */
export const enum Mode {
  /** No one's: the kernel is between steps, or has halted. */
  Outside,
  Thread,
  /** A thread made a call, and has yet to `yield*` it. */
  Issued,
  Kernel,
  /** A thread is being resumed in its `yield*`. */
  Returning,
  Handler,
  Listener,
}

/** All the state of one kernel: what PintOS keeps in globals. The other modules are functions over it. */
export class Core {
  readonly options: Required<BootOptions>;
  readonly machine: Machine;
  readonly ports = new Map<Device, unknown>();
  readonly events = noListeners();
  readonly console = new Console(this);
  readonly policy: Policy;
  readonly jitter: Jitter | undefined;

  // Threads
  readonly idle: Tcb;
  running: Tcb;
  main: Tcb | undefined = undefined;
  readonly threads = new Set<Tcb>();
  /** Live threads, and those whose creation is under way. */
  pagesUsed = 0;
  lastId = 0;
  readyCount = 0;
  /** Keyed by wake-up tick. */
  readonly sleepers = new Queue<Tcb>();
  nextWakeTick = Infinity;
  /** Latest first, so that the next is cheap to take. */
  arrivals: PendingArrival[] = [];

  /** Alarms that have rung, and wait for their interrupt. */
  readonly alarmsDue: (() => void)[] = [];
  readonly warnings = new Set<string>();

  // Time
  ticks = 0;
  /** What is left of the running thread's slice, and what wears it down. An endless one has no clock. */
  sliceClock: 'ticks' | 'cpu' | undefined = undefined;
  readonly slice = new Time();
  /** A switch that was asked for and has yet to happen. */
  switchDue: 'slice' | 'outranked' | 'interrupt' | undefined = undefined;
  /** The tick at which the run times out. */
  readonly deadline: number;
  /** The tick at which `stepTo` stops. */
  pauseTick = Infinity;

  // Calls
  mode = Mode.Outside;
  readonly trap = new Trap(this);
  /** The last call that takes `yield*`, and where it was made if that was noted. */
  callName = '';
  callSite: Error | undefined = undefined;
  callSitesLeft: number;
  callsAtThisInstant = 0;

  stepsLeft = 0;
  /** What a listener threw, until it is safe to throw it on. */
  listenerFailure: { readonly error: unknown } | undefined = undefined;
  ending: Ending | undefined = undefined;

  constructor(options: Required<BootOptions>, jitter: Jitter | undefined, makePolicy: (core: Core) => Policy) {
    this.options = options;
    this.jitter = jitter;
    this.machine = new Machine(options);
    this.deadline = Math.ceil(roundTicks(options.timeLimit * options.frequency));
    this.callSitesLeft = options.callSites;
    this.running = this.idle = new Tcb(this, 0, 'idle', function* () {}, { priority: PRI_MIN });
    this.idle.status = 'running';
    this.policy = makePolicy(this);
  }

  get now(): number {
    return this.machine.clock.toNumber();
  }

  /** Ends the run. The first ending stands, whatever the program does while the stack unwinds. */
  halt(ending: Ending): void {
    this.ending ??= ending;
    this.stepsLeft = 0;
    this.mode = Mode.Outside;
  }
}
