import {
  Meter,
  type BootOptions,
  type Kernel,
  type KernelBuild,
  type Program,
  type RunResult,
} from '@pintos-ts/kernel-core';
import { checkCpus } from '../check/affinity.js';
import type { Plan } from '../plan.js';
import { BoundedList } from './bounded-list.js';
import { JobBook } from './job-book.js';
import { PlanMeter } from './meter.js';
import type { LogEntry, WorkloadResult } from './result.js';
import { creationOrder, scenarioOf } from './scenario.js';
import { summarise } from './summary.js';
import { Timeline } from './timeline.js';

/** The CPUs and their costs are boot options, and default to the build's. */
export interface RunOptions extends Pick<BootOptions, 'cpus' | 'switchCost' | 'migrationCost'> {
  readonly flags?: readonly string[];
  /** Simulated seconds. By default there is no limit, since a checked workload is finite. */
  readonly timeLimit?: number;
  /** The most entries kept in the log, in the timeline, and of all threads' jobs. The metrics always cover the whole run. Default 5,000,000. */
  readonly maxEntries?: number;
  /** Called before the run starts: the place to add listeners. */
  readonly onBoot?: (kernel: Kernel) => void;
  /** Called many times a second in a long run. */
  readonly onProgress?: (progress: {
    readonly time: number;
    readonly exited: number;
    readonly threads: number;
  }) => void;
}

const STEPS_PER_REPORT = 100_000;
const MAX_ENTRIES = 5_000_000;

export function runPlan(plan: Plan, build: KernelBuild, options: RunOptions): WorkloadResult {
  const kernel = build.boot(options.flags, { ...bootOptions(options), callLimit: Infinity, callSites: 0 });
  checkCpus(plan, kernel.cpus);
  const order = creationOrder(plan);
  const run = new Run(kernel, plan, order, options);
  const scenario = scenarioOf(plan, order, {
    logged(text, { thread, timer }) {
      const { name, priority } = thread.current();
      const entry = { tick: timer.now(), thread: name, text, priority };
      run.log.push(
        kernel.hasLoadAvg ? { ...entry, recentCpu: thread.getRecentCpu(), loadAvg: thread.getLoadAvg() } : entry,
      );
    },
    finishedJob: (thread, time) => run.jobs.finished(run.meter.timesOf(thread.id), time),
    leftToIo: (thread, ticks) => run.meter.lastIo.set(thread.id, ticks),
  });
  return run.finish(scenario, withoutOwnFrames);
}

/** Measures a thread program as a workload is measured. Its threads are in order of creation, and what they print is the log. */
export function measureProgram(program: Program, build: KernelBuild, options: RunOptions = {}): WorkloadResult {
  const kernel = build.boot(options.flags, bootOptions(options));
  const run = new Run(kernel, { threads: [], until: 0 }, [], options);
  kernel.on('print', ({ time, text, thread }) => {
    if (thread) run.log.push({ tick: time, thread: thread.name, text, priority: thread.priority });
  });
  return run.finish(program, ({ report }) => report);
}

function bootOptions({ timeLimit, cpus, switchCost, migrationCost }: RunOptions): BootOptions {
  return { timeLimit, cpus, switchCost, migrationCost };
}

class Run {
  readonly log: BoundedList<LogEntry>;
  readonly jobs: JobBook;
  readonly meter: Meter;
  private readonly planned: Plan['threads'];
  private readonly planMeter: PlanMeter;
  private readonly timeline: Timeline;
  private readonly kernel: Kernel;
  private readonly options: RunOptions;

  constructor(kernel: Kernel, plan: Pick<Plan, 'threads' | 'until'>, order: readonly number[], options: RunOptions) {
    this.log = new BoundedList(options.maxEntries ?? MAX_ENTRIES);
    this.timeline = new Timeline(kernel.cpus, options.maxEntries ?? MAX_ENTRIES);
    this.jobs = new JobBook(plan.until, options.maxEntries ?? MAX_ENTRIES);
    this.meter = Meter.of(kernel);
    this.meter.onStretch = (thread, cpu, start, end) => this.timeline.add(thread, cpu, start, end);
    this.planMeter = new PlanMeter(kernel, plan.threads, order, this.jobs);
    this.planned = plan.threads;
    this.kernel = kernel;
    this.options = options;
  }

  finish(program: Program, reportOf: (result: RunResult) => string): WorkloadResult {
    const { kernel, meter, planMeter, log, timeline, jobs, options } = this;
    options.onBoot?.(kernel);
    kernel.start(program, typeof program === 'function' ? 'main' : 'workload');
    let result: RunResult | undefined;
    while (!(result = kernel.step(STEPS_PER_REPORT))) {
      options.onProgress?.({ time: kernel.now, exited: planMeter.exited, threads: meter.threads.length });
    }
    return {
      scheduler: kernel.scheduler.name,
      outcome: result.outcome,
      report: reportOf(result),
      log: log.entries,
      timeline: timeline.inOrder(),
      threads: meter.threads,
      summary: summarise(meter, this.planned, planMeter.end, result.stats),
      ...(log.omitted + timeline.omitted + jobs.omitted > 0 && {
        omitted: { log: log.omitted, timeline: timeline.omitted, ...(jobs.omitted > 0 && { jobs: jobs.omitted }) },
      }),
    };
  }
}

/** A workload has no source line to blame. Only a scheduler's frames are of use. */
function withoutOwnFrames(result: RunResult): string {
  return result.outcome === 'panic' && result.cause !== 'scheduler'
    ? (result.frames ?? []).reduce((report, frame) => report.replace(`\n  at ${frame}`, ''), result.report)
    : result.report;
}
