import type { Kernel, KernelBuild, Program, RunResult } from '@pintos-ts/kernel-core';
import { check } from './check/check.js';
import type { WorkloadData } from './data.js';
import type { Plan } from './plan.js';
import { BoundedList } from './run/bounded-list.js';
import { Meter } from './run/meter.js';
import type { LogEntry, Stretch, WorkloadResult } from './run/result.js';
import { scenarioOf } from './run/scenario.js';
import { summarise } from './run/summary.js';

export interface RunOptions {
  readonly flags?: readonly string[];
  /** Simulated seconds. By default there is no limit, since a checked workload is finite. */
  readonly timeLimit?: number;
  /** The most entries kept in the log, and in the timeline. The metrics always cover the whole run. Default 5,000,000. */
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

/** A checked workload. It can be run any number of times. */
export interface Workload {
  /** What the reader assumed or ignored. Show them to the user. */
  readonly notes: readonly string[];
  /** For a job table with priorities: which numbers were read as running first. */
  readonly priorityOrder: 'higher-first' | 'lower-first' | undefined;
  /** The same threads as a program, for a kernel that you drive yourself. */
  readonly program: Program;
  run(build: KernelBuild, options?: RunOptions): WorkloadResult;
}

const STEPS_PER_REPORT = 100_000;

/** Checks a workload that is given as data. Bad data throws an error named `WorkloadError`. */
export function defineWorkload(data: WorkloadData): Workload {
  return createWorkload(check(data), []);
}

export function createWorkload(
  plan: Plan,
  notes: readonly string[],
  priorityOrder?: Workload['priorityOrder'],
): Workload {
  return { notes, priorityOrder, program: scenarioOf(plan), run: (build, options = {}) => run(plan, build, options) };
}

function run(plan: Plan, build: KernelBuild, options: RunOptions): WorkloadResult {
  const { flags, timeLimit, maxEntries = 5_000_000 } = options;
  const kernel = build.boot(flags, { timeLimit, callLimit: Infinity, callSites: 0 });
  const log = new BoundedList<LogEntry>(maxEntries);
  const timeline = new BoundedList<Stretch>(maxEntries);
  const meter = new Meter(kernel, plan, timeline);
  options.onBoot?.(kernel);

  const scenario = scenarioOf(plan, (text, { thread, timer }) => {
    const { name, priority } = thread.current();
    const entry = { tick: timer.now(), thread: name, text, priority };
    log.push(kernel.hasLoadAvg ? { ...entry, recentCpu: thread.getRecentCpu(), loadAvg: thread.getLoadAvg() } : entry);
  });
  kernel.start(scenario, 'workload');
  let result: RunResult | undefined;
  while (!(result = kernel.step(STEPS_PER_REPORT))) {
    options.onProgress?.({ time: kernel.now, exited: meter.exited, threads: meter.threads.length });
  }

  return {
    scheduler: kernel.scheduler.name,
    outcome: result.outcome,
    report: reportOf(result),
    log: log.entries,
    timeline: timeline.entries,
    threads: meter.threads,
    summary: summarise(meter.threads, meter.switches, result.stats.time),
    ...(log.omitted + timeline.omitted > 0 && { omitted: { log: log.omitted, timeline: timeline.omitted } }),
  };
}

/** A workload has no source line to blame. Only a scheduler's frames are of use. */
function reportOf(result: RunResult): string {
  return result.outcome === 'panic' && result.cause !== 'scheduler'
    ? (result.frames ?? []).reduce((report, frame) => report.replace(`\n  at ${frame}`, ''), result.report)
    : result.report;
}
