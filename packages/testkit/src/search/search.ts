import { defineKernel, defineScheduler, pickFrom, Queue, type Program, type Thread } from '@pintos-ts/kernel-core';
import { defineWorkload, type Workload, type WorkloadData } from '@pintos-ts/workload';
import type { Budget } from './budget.js';
import { shrink } from './shrink.js';
import { numbered, sizeOf, threadCount } from './steps.js';
import { STEPS_PER_TICK, type Machine, type Subject, type Watched } from './subject.js';

export interface Search<Fault> {
  /** The caller's own workloads, which go first. */
  readonly own: readonly Workload[];
  readonly random: Iterable<WorkloadData>;
  readonly machine?: Machine;
  /** The runs that `attempt` makes draw on it. */
  readonly budget: Budget;
  attempt(workload: Workload, watched: Watched): Fault | undefined;
  /** Shrinking keeps to the kind of fault that was found first. */
  kindOf(fault: Fault): string;
  /** Whether the scheduler may be left in a state that spoils later runs, so that no more failures are gathered. */
  isBreakdown(fault: Fault): boolean;
  /** Whether the fault lets the scheduler finish the workload. The shrunk one must then finish under it too. */
  survivor(fault: Fault): Subject | undefined;
  /** A result with no more threads than this is small enough. */
  readonly fewThreads?: number;
  watchdog(work: () => void, milliseconds: number): boolean;
  /** A workload has been tried: a random one, or that one of the caller's own. */
  onRun(source?: number): void;
  /** A simpler workload is about to be tried. The smallest so far has that many threads. */
  onShrink(threads: number): void;
}

export interface Found<Fault> {
  readonly fault: Fault;
  readonly workload: WorkloadData;
  /** Which of the caller's own workloads it was shrunk from. */
  readonly source?: number;
  /** How many CPUs it ran on, if more than one. */
  readonly cpus?: number;
  /** The timer's frequency, if it was not the default. */
  readonly frequency?: number;
  /** Set if shrinking ran out of its budget. */
  readonly partlyShrunk?: true;
}

/** A fault as it first showed. Shrinking is what takes the time, so it is left until it is asked for. */
export interface Lead<Fault> {
  readonly fault: Fault;
  shrink(): Found<Fault>;
}

interface Failure<Fault> extends Found<Fault> {
  readonly kind: string;
  readonly size: number;
}

export const PATIENCE_MS = 5000;
/** Shrinking a hang waits for it many times over. */
const SHRINKING_PATIENCE_MS = 100;
/** What that wait takes from the budget. */
const HANG_COST = 1_000_000;
/** After the first failure, a few more are looked for. */
const FAILURES_GATHERED = 9;
const MOST_EXTRA_RUNS = 150;
const GATHERING_SHARE = 0.2;
/** Shrinking can get stuck, so while the result has more than a few threads it starts again from another failure. */
const FEW_THREADS = 4;
const MOST_SHRUNK = 3;

/** Tries workloads until one shows a fault. */
export function search<Fault>(plan: Search<Fault>): Lead<Fault> | undefined {
  const { budget } = plan;
  let hung = false;
  const watched: Watched = (work) => {
    const ended = plan.watchdog(work, hung ? SHRINKING_PATIENCE_MS : PATIENCE_MS);
    if (!ended) budget.spend(HANG_COST);
    hung ||= !ended;
    return ended;
  };

  for (const [source, own] of plan.own.entries()) {
    const fault = plan.attempt(own, watched);
    plan.onRun(source);
    if (fault) return { fault, shrink: () => smallestOf([{ fault, workload: own.data(), source }], plan, watched) };
  }

  const failures: Failure<Fault>[] = [];
  let extra = 0;
  for (const workload of plan.random) {
    const fault = plan.attempt(defineWorkload(workload), watched);
    if (failures.length === 0) {
      plan.onRun();
      budget.open(GATHERING_SHARE);
    } else extra++;
    if (fault) failures.push({ fault, workload, kind: plan.kindOf(fault), size: sizeOf(workload) });
    if (hung || (fault && plan.isBreakdown(fault))) break;
    if (failures.length === 0) continue;
    if (failures.length === FAILURES_GATHERED || extra === MOST_EXTRA_RUNS || budget.isSpent) break;
  }
  const telling = mostTelling(failures);
  return telling[0] && { fault: telling[0].fault, shrink: () => smallestOf(telling, plan, watched) };
}

/** One bug can show as several kinds of fault. The commonest is likeliest to be its own, and small runs shrink fastest. */
function mostTelling<Fault>(failures: readonly Failure<Fault>[]): Failure<Fault>[] {
  const kinds = failures.map(({ kind }) => failures.filter((other) => other.kind === kind));
  const [commonest = []] = kinds.sort((a, b) => b.length - a.length);
  return commonest.sort((a, b) => a.size - b.size).slice(0, MOST_SHRUNK);
}

function smallestOf<Fault>(failures: readonly Found<Fault>[], plan: Search<Fault>, watched: Watched): Found<Fault> {
  // On a small machine, it takes one more than there are CPUs for any to wait.
  const { fewThreads = Math.min(FEW_THREADS, (plan.machine?.cpus ?? 1) + 1) } = plan;
  let best: Found<Fault> | undefined;
  plan.budget.open();
  for (const failure of failures) {
    const found = shrunk(failure, plan, watched);
    if (!best || threadCount(found.workload) < threadCount(best.workload)) best = found;
    if (plan.budget.isSpent || threadCount(best.workload) <= fewThreads) break;
  }
  return best as Found<Fault>;
}

/** Looks for the smallest workload that shows the same fault. */
function shrunk<Fault>(first: Found<Fault>, plan: Search<Fault>, watched: Watched): Found<Fault> {
  const { budget, machine } = plan;
  let { fault } = first;
  let threads = threadCount(first.workload);
  function stillFails(data: WorkloadData): boolean {
    plan.onShrink(threads);
    const simpler = checked(data);
    const next = simpler && plan.attempt(simpler, watched);
    if (!simpler || !next || plan.kindOf(next) !== plan.kindOf(first.fault)) return false;
    if (!finishes(plan.survivor(next) ?? { plugin: roundRobin, flags: [], machine }, simpler.program, watched))
      return false;
    fault = next;
    threads = threadCount(data);
    return true;
  }
  const smallest = shrink(first.workload, stillFails, budget);
  const { isSpent } = budget;
  const { source } = first;
  const workload =
    source === undefined && smallest !== first.workload && stillFails(numbered(smallest))
      ? numbered(smallest)
      : smallest;
  const { cpus = 1, frequency } = machine ?? {};
  return {
    ...{ fault, workload },
    ...(cpus > 1 && { cpus }),
    ...(frequency !== undefined && { frequency }),
    ...(source !== undefined && { source }),
    ...(isSpent && { partlyShrunk: true }),
  };
}

function checked(data: WorkloadData): Workload | undefined {
  try {
    return defineWorkload(data);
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
