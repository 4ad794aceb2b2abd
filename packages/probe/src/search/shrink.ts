import { accountsFor, isCrash, type Fault } from '../judge/fault.js';
import type { Run } from '../log/run.js';
import { cutShort, simplerThan } from '../workloads/edits.js';
import { sizeOf, textOf, type Workload } from '../workloads/workload.js';
import { PATIENCE, type RealKernel } from './real-kernel.js';
import type { Inquiry, Suspicion } from './inquiry.js';

/** Boots to spend on one finding. They are counted, not timed, so that a kernel gets the same report on any machine. */
const BOOTS = 16;
/** A hang costs a wait. */
const COST_OF_SILENCE = 4;

/** The smallest workload found that shows the fault alone, in a fresh boot. Nothing, if even the first does not. */
export async function shrinkAndConfirm(
  suspicion: Suspicion,
  inquiry: Inquiry,
  kernel: RealKernel,
): Promise<Suspicion | undefined> {
  const { policy } = inquiry;
  const trail = [suspicion];
  const latest = (): Suspicion => trail.at(-1) as Suspicion;

  /** The same fault or a plainer one, and with no more doubt about what it is. */
  function recurrence(run: Run, { fault: known }: Suspicion): Suspicion | undefined {
    const verdict = inquiry.judge(run);
    const doubt = ({ alternatives = [] }: Fault): number => alternatives.length;
    const fault = verdict.faults.find(
      (fault) => accountsFor(fault, known) && fault.symptom === known.symptom && doubt(fault) <= doubt(known),
    );
    return fault && { fault, verdict };
  }

  /** To judge a wrong log can take a second, so no more are judged than need be. */
  function smallestRecurrence(runs: readonly Run[], known: Suspicion): Suspicion | undefined {
    for (const run of runs.toSorted((a, b) => sizeOf(a.workload) - sizeOf(b.workload))) {
      const found = recurrence(run, known);
      if (found) return found;
    }
    return undefined;
  }

  const tried = new Set<string>();
  for (let boots = 0; boots < BOOTS;) {
    const { run } = latest().verdict;
    const edits = [cutShort(run.workload, stepsTaken(latest())), ...simplerThan(run.workload)];
    const candidates = edits.filter((edit) => !tried.has(textOf(edit)) && textOf(edit) !== textOf(run.workload));
    if (candidates.length === 0) break;
    const runs = await (policy === 'mlfqs'
      ? kernel.runAll(policy, candidates.slice(0, 2), PATIENCE.search)
      : kernel.boot(policy, candidates, PATIENCE.search));
    boots += runs.at(-1)?.ending.kind === 'silence' ? COST_OF_SILENCE : policy === 'mlfqs' ? 2 : 1;
    for (const { workload } of runs) tried.add(textOf(workload));
    const best = smallestRecurrence(runs, latest());
    if (best) trail.push(best);
  }

  // A workload may have failed only because of what those before it in its boot had damaged.
  for (const step of new Set([latest(), trail[trail.length >> 1] as Suspicion, suspicion])) {
    const [run] = await kernel.boot(policy, [workloadOf(step)], PATIENCE.confirm);
    const confirmed = recurrence(run as Run, step);
    if (confirmed) return confirmed;
  }
  return undefined;
}

const workloadOf = ({ verdict }: Suspicion): Workload => verdict.run.workload;

/** For each thread, how many steps it had begun when the fault showed. */
function stepsTaken({ fault, verdict: { run } }: Suspicion): number[] {
  const taken: number[] = [];
  for (const { thread, place } of run.entries.slice(0, isCrash(fault) ? undefined : fault.entry + 1))
    taken[thread] = place + 1;
  return taken;
}
