import { defineKernel, defineScheduler, pickFrom, Queue, type Program, type Thread } from '@pintos-ts/kernel-core';
import { defineWorkload, type Workload, type WorkloadData } from '@pintos-ts/workload';
import { shrink } from './shrink.js';
import { numbered, sizeOf, threadCount } from './steps.js';
import { STEPS_PER_TICK, type Machine, type Subject, type Watched } from './subject.js';

export interface Search<Fault> {
  /** The caller's own workloads, which go first. */
  readonly own: readonly Workload[];
  readonly random: Iterable<WorkloadData>;
  readonly machine?: Machine;
  attempt(program: Program, watched: Watched): Fault | undefined;
  /** Shrinking keeps to the kind of fault that was found first. */
  kindOf(fault: Fault): string;
  /** Whether the scheduler may be left in a state that spoils later runs, so that no more failures are gathered. */
  isBreakdown(fault: Fault): boolean;
  /** Whether the fault lets the scheduler finish the workload. The shrunk one must then finish under it too. */
  survivor(fault: Fault): Subject | undefined;
  /** A result with no more threads than this is small enough. */
  readonly fewThreads?: number;
  watchdog(work: () => void, milliseconds: number): boolean;
  onRun(): void;
}

export interface Found<Fault> {
  readonly fault: Fault;
  readonly workload: WorkloadData;
  /** Which of the caller's own workloads it was shrunk from. */
  readonly source?: number;
  /** How many CPUs it ran on, if more than one. */
  readonly cpus?: number;
}

interface Failure<Fault> extends Found<Fault> {
  readonly kind: string;
  readonly size: number;
}

export const PATIENCE_MS = 5000;
/** Shrinking a hang waits for it many times over. */
const SHRINKING_PATIENCE_MS = 100;
/** After the first failure, a few more are looked for. */
const FAILURES_GATHERED = 9;
const MOST_EXTRA_RUNS = 150;
/** Shrinking can get stuck, so while the result has more than a few threads it starts again from another failure. */
const FEW_THREADS = 2;
const MOST_SHRUNK = 3;

/** Tries workloads until one shows a fault, and then looks for the smallest that shows the same. */
export function search<Fault>(plan: Search<Fault>): Found<Fault> | undefined {
  let hung = false;
  const watched: Watched = (work) => {
    const ended = plan.watchdog(work, hung ? SHRINKING_PATIENCE_MS : PATIENCE_MS);
    hung ||= !ended;
    return ended;
  };

  function shrunk(first: Fault, start: WorkloadData, rename: boolean): Found<Fault> {
    let fault = first;
    function stillFails(data: WorkloadData): boolean {
      const program = programOf(data);
      const next = program && plan.attempt(program, watched);
      if (!program || !next || plan.kindOf(next) !== plan.kindOf(first)) return false;
      if (!finishes(plan.survivor(next) ?? { plugin: roundRobin, flags: [], machine: plan.machine }, program, watched))
        return false;
      fault = next;
      return true;
    }
    const smallest = shrink(start, stillFails);
    const workload = rename && stillFails(numbered(smallest)) ? numbered(smallest) : smallest;
    const { cpus = 1 } = plan.machine ?? {};
    return { fault, workload, ...(cpus > 1 && { cpus }) };
  }

  for (const [source, workload] of plan.own.entries()) {
    const fault = plan.attempt(workload.program, watched);
    plan.onRun();
    if (fault) return { ...shrunk(fault, workload.data(), false), source };
  }

  const failures: Failure<Fault>[] = [];
  let extra = 0;
  for (const workload of plan.random) {
    const fault = plan.attempt(defineWorkload(workload).program, watched);
    if (failures.length === 0) plan.onRun();
    else extra++;
    if (fault) failures.push({ fault, workload, kind: plan.kindOf(fault), size: sizeOf(workload) });
    if (
      hung ||
      (fault && plan.isBreakdown(fault)) ||
      failures.length === FAILURES_GATHERED ||
      extra === MOST_EXTRA_RUNS
    )
      break;
  }

  let best: Found<Fault> | undefined;
  for (const { fault, workload } of mostTelling(failures)) {
    const found = shrunk(fault, workload, true);
    if (!best || threadCount(found.workload) < threadCount(best.workload)) best = found;
    if (threadCount(best.workload) <= (plan.fewThreads ?? FEW_THREADS)) break;
  }
  return best;
}

/** One bug can show as several kinds of fault. The commonest is likeliest to be its own, and small runs shrink fastest. */
function mostTelling<Fault>(failures: readonly Failure<Fault>[]): Failure<Fault>[] {
  const kinds = failures.map(({ kind }) => failures.filter((other) => other.kind === kind));
  const [commonest = []] = kinds.sort((a, b) => b.length - a.length);
  return commonest.sort((a, b) => a.size - b.size).slice(0, MOST_SHRUNK);
}

function programOf(data: WorkloadData): Program | undefined {
  try {
    return defineWorkload(data).program;
  } catch (error) {
    if ((error as Error).name !== 'WorkloadError') throw error;
    return undefined;
  }
}

/** An edit can make a workload deadlock, and a replay should show the scheduler's fault and no other. */
function finishes({ plugin, flags, machine }: Subject, program: Program, watched: Watched): boolean {
  const kernel = defineKernel({ schedulers: [plugin] }).boot(flags, { ...machine, callSites: 0 });
  if (!watched(() => kernel.start(program))) return false;
  for (let before = -1; !kernel.result && kernel.now - before >= 1;) {
    before = kernel.now;
    if (!watched(() => kernel.step(STEPS_PER_TICK))) return false;
  }
  return kernel.result?.outcome === 'finished';
}

const roundRobin = defineScheduler({
  name: 'round-robin',
  multiCpu: true,
  create(host) {
    const ready = new Queue<Thread>();
    return { enqueue: (thread) => ready.push(thread), pick: pickFrom(host, ready) };
  },
});
