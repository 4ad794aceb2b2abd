import type { Device } from '@pintos-ts/hw-timer';
import { Host } from '../calls/host.js';
import { createJitter } from '../calls/jitter.js';
import { placeOf } from '../calls/place.js';
import { Trap } from '../calls/trap.js';
import type { ExplainedPick } from '../kit/explained.js';
import { closeConsole, openConsole } from '../report/console.js';
import { rangeFault } from '../report/text.js';
import { createSmp } from '../smp/smp.js';
import { Core, type Options } from '../state/core.js';
import { listen, unlisten } from '../state/events.js';
import type { Tcb } from '../state/tcb.js';
import type { KernelEvents } from '../types/events.js';
import type { Kernel } from '../types/kernel.js';
import type { Program } from '../types/program.js';
import type { RunResult } from '../types/result.js';
import type { PickExplanation, SchedulerPlugin } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import { BootError } from './boot-error.js';
import { noteDeadlocked } from './deadlocked.js';
import type { Settings } from './flags.js';
import { startScheduler } from './hooks.js';
import { attachDevices, load } from './load.js';
import { inKernel, runSteps } from './loop.js';
import { checkCpus } from './plugins.js';
import { Replay } from './replay.js';

/** The handle that the host holds on a running kernel. */
export class BootedKernel implements Kernel {
  readonly scheduler: SchedulerPlugin;
  readonly flags: readonly string[];
  readonly frequency: number;
  readonly cpus: number;
  readonly switchCost: number;
  readonly migrationCost: number;
  readonly hasLoadAvg: boolean;
  readonly explanation: PickExplanation | undefined;
  result: RunResult | undefined = undefined;
  readonly #core: Core;
  #phase: 'booted' | 'paused' | 'stepping' = 'booted';

  constructor(flags: readonly string[], settings: Settings, options: Options, devices: readonly Device[]) {
    const { scheduler, schedulerFlags, seed, jitterSeed } = settings;
    checkCpus(scheduler, options.cpus);
    const core = (this.#core = new Core(options));
    core.trap = new Trap(core);
    if (options.cpus > 1) core.smp = createSmp(core);
    if (jitterSeed !== undefined) core.jitter = createJitter(jitterSeed, options.cpus);
    core.schedulerName = scheduler.name;
    if (options.replay !== undefined) core.replay = new Replay(core, options.replay);
    if (core.replay && core.jitter) throw new BootError('a replay token fixes the schedule, so leave out -jitter');
    core.hooks = startScheduler(scheduler, new Host(core, schedulerFlags, seed));
    core.sliceClock = core.hooks.sliceClock ?? 'ticks';
    attachDevices(core, devices);
    this.scheduler = scheduler;
    this.flags = [...flags];
    this.frequency = options.frequency;
    this.cpus = options.cpus;
    this.switchCost = options.switchCost;
    this.migrationCost = options.migrationCost;
    this.hasLoadAvg = core.hooks.loadAvg !== undefined;
    this.explanation = (core.hooks.pick as Partial<ExplainedPick<unknown>>).explanation;
  }

  get now(): number {
    return this.#core.now;
  }

  get running(): Thread {
    return this.#core.cpu.running;
  }

  threads(): Thread[] {
    return [...this.#core.threads];
  }

  placeOf(thread: Thread): string | undefined {
    return placeOf(thread as Tcb);
  }

  run(program: Program, name?: string): RunResult {
    this.start(program, name);
    return this.step(Infinity) as RunResult;
  }

  start(program: Program, name = 'main'): void {
    if (this.#phase !== 'booted') throw new Error('this kernel has had its program: boot another');
    this.#advance(() => {
      openConsole(this.#core, this.flags, name);
      load(this.#core, program);
    });
  }

  step(count = 1): RunResult | undefined {
    return this.#stepWithin(wholeOrInfinite('a count of steps', count), Infinity);
  }

  stepTo(tick: number): RunResult | undefined {
    return this.#stepWithin(Infinity, wholeOrInfinite('a tick', tick));
  }

  on<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this {
    listen(this.#core, name, listener);
    return this;
  }

  off<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this {
    unlisten(this.#core, name, listener);
    return this;
  }

  #stepWithin(count: number, pauseTick: number): RunResult | undefined {
    if (this.#phase === 'booted') throw new Error('call start(program) before stepping');
    if (this.#phase === 'stepping') throw new Error('a kernel cannot be stepped from its own thread or listener');
    const core = this.#core;
    core.pauseTick = pauseTick;
    if (!this.result && core.now < pauseTick) this.#advance(() => runSteps(core, count));
    return this.result;
  }

  #advance(action: () => void): void {
    const core = this.#core;
    this.#phase = 'stepping';
    inKernel(core, action);
    if (core.ending) {
      core.replay?.finish();
      const deadlocked = noteDeadlocked(core, core.ending);
      this.result = { ...closeConsole(core, core.ending), ...(deadlocked.length > 0 && { deadlocked }) };
      core.events.halt?.emit({ time: core.now, result: this.result });
    }
    this.#phase = 'paused';
    const failure = core.listenerFailure;
    core.listenerFailure = undefined;
    if (failure) throw failure.error;
  }
}

function wholeOrInfinite(what: string, value: number): number {
  const fault = value === Infinity ? undefined : rangeFault(what, value, 0);
  if (fault !== undefined) throw new RangeError(fault);
  return value;
}
