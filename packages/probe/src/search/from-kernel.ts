import type { RuleSetName } from '@pintos-ts/testkit';
import { isCrash, type Fault } from '../judge/fault.js';
import type { Run } from '../log/run.js';
import type { Evidence } from '../report/finding.js';
import { resultOf, type ProbeResult, type SetResult } from '../report/result.js';
import { basicsOf } from '../workloads/basics.js';
import { aimed } from '../workloads/built-in.js';
import { randomWorkloads } from '../workloads/random.js';
import { callsIn, type Call, type Workload } from '../workloads/workload.js';
import { RealKernel, PATIENCE, type Emulator } from './real-kernel.js';
import { Inquiry } from './inquiry.js';
import { shrinkAndConfirm } from './shrink.js';

export interface ProbeOptions {
  /** Default: `priority` and `mlfqs`. */
  readonly sets?: readonly RuleSetName[];
  /** How many random workloads to try. Under `-mlfqs`, where each takes a boot, it is a fortieth of this. Default 600. */
  readonly runs?: number;
  readonly seed?: number;
  /** Hears what is being done now. */
  readonly onProgress?: (status: string) => void;
}

const RUNS_PER_MLFQS_RUN = 40;
const SLOWDOWN_OF_BUSY_WAITING = 10;
/** Workloads are handed out in lots, two at a time, and a lot is given up after so many crashes. */
const LOT = 150;
const CRASHES_PER_LOT = 3;
/** So many faults may fail to recur, or turn out to be known, before the rest are left as inconclusive. */
const MOST_DEAD_ENDS = 6;

/** Judges `kernel.bin`, built with the probe. A kernel that cannot be judged throws a `ProbeError`. */
export async function probeKernel(
  image: Uint8Array,
  emulator: Emulator,
  options: ProbeOptions = {},
): Promise<ProbeResult> {
  const kernel = new RealKernel(image, emulator);
  const evidence: Evidence[] = [];
  const results: SetResult[] = [];
  for (const name of options.sets ?? (['priority', 'mlfqs'] as const)) {
    const onProgress = (status: string): void => options.onProgress?.(`${name}: ${status}`);
    const inquiry = new Inquiry(name, evidence);
    await search(inquiry, kernel, evidence, { ...options, onProgress });
    results.push(inquiry.result);
  }
  return resultOf(evidence, results);
}

async function search(
  inquiry: Inquiry,
  kernel: RealKernel,
  evidence: readonly Evidence[],
  options: ProbeOptions,
): Promise<void> {
  const { runs = 600, seed = 0, onProgress } = options;
  const { policy } = inquiry;
  let deadEnds = 0;

  async function investigate(logs: readonly Run[]): Promise<void> {
    for (const suspicion of inquiry.hear(logs)) {
      if (inquiry.isKnown(suspicion.fault, suspicion.verdict) || deadEnds >= MOST_DEAD_ENDS) continue;
      const count = evidence.length;
      onProgress?.(`shrinking finding ${count + 1}`);
      const confirmed = await shrinkAndConfirm(suspicion, inquiry, kernel);
      if (confirmed) inquiry.add(confirmed, suspicion.verdict);
      if (evidence.length === count) deadEnds++;
    }
  }

  const isWorthRunning = (workload: Workload): boolean =>
    inquiry.suits(workload) && !evidence.some(({ fault }) => spoils(fault, callsIn(workload)));

  onProgress?.('booting');
  const basics = await kernel.runAll(policy, basicsOf[policy], PATIENCE.basics);
  inquiry.checkBasics(basics);
  if (basics.some(({ entries }) => entries.length === 0)) return investigate(basics);
  onProgress?.('aimed workloads');
  await investigate([
    ...basics,
    ...(await kernel.runAll(policy, aimed[policy].filter(isWorthRunning), PATIENCE.search)),
  ]);

  const divisor = policy === 'mlfqs' ? RUNS_PER_MLFQS_RUN : inquiry.lacksSleep ? SLOWDOWN_OF_BUSY_WAITING : 1;
  const random = randomWorkloads(policy, Math.ceil(runs / divisor), seed);
  for (let done = 0; done < random.length && !inquiry.isClosed; done += 2 * LOT) {
    onProgress?.(`random workloads, ${done} of ${random.length} done`);
    const lots = [done, done + LOT].map((start) => random.slice(start, start + LOT).filter(isWorthRunning));
    await investigate(
      (await Promise.all(lots.map((lot) => kernel.runAll(policy, lot, PATIENCE.search, CRASHES_PER_LOT)))).flat(),
    );
  }
}

/** Whether a workload with these calls would show the same bug again, perhaps in disguise. */
function spoils(fault: Fault, calls: ReadonlySet<Call>): boolean {
  if (isCrash(fault)) return fault.circumstances.includes('try') && calls.has('try');
  return (
    (fault.symptom === 'set-priority works' && calls.has('priority')) ||
    (fault.symptom === 'donates' && calls.has('acquire'))
  );
}
