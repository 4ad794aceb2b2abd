import type { RuleSetName } from '@pintos-ts/testkit';
import { isCrash } from '../judge/fault.js';
import { ProbeError } from '../log/error.js';
import { readLog } from '../log/read.js';
import type { Run } from '../log/run.js';
import type { Evidence } from '../report/finding.js';
import { resultOf, type ProbeResult } from '../report/result.js';
import { textOf } from '../workloads/workload.js';
import { Inquiry, policyOf, type Suspicion } from './inquiry.js';

export interface LogOptions {
  /** Of these, the sets for which the log has a boot are used. Default: `priority` and `mlfqs`. */
  readonly sets?: readonly RuleSetName[];
}

/** Judges what the probe printed as an ordinary PintOS test. A log that cannot be read throws a `ProbeError`. */
export function judgeLog(log: string | Uint8Array, { sets = ['priority', 'mlfqs'] }: LogOptions = {}): ProbeResult {
  const boots = readLog(typeof log === 'string' ? log : decoded(log));
  if (boots.length === 0) throw new ProbeError('there is no log of the probe in it. Its lines begin with "@probe"');
  const evidence: Evidence[] = [];
  const results = sets.flatMap((name) => {
    const own = boots.filter(({ policy }) => policy === policyOf(name));
    if (own.length === 0) return [];
    const inquiry = new Inquiry(name, evidence);
    judgeRuns(
      inquiry,
      own.flatMap(({ runs }) => runs),
    );
    if (own.some(({ isComplete }) => isComplete)) return inquiry.result;
    const isPanic = own.some(({ runs }) => runs.at(-1)?.ending.kind === 'panic');
    inquiry.notes.push(
      isPanic
        ? 'The panic ended the log, so the later workloads were not run.'
        : 'The log stops early. Either it was cut, or the kernel hung, and a log cannot tell which.',
    );
    return { ...inquiry.result, passed: false };
  });
  if (results.length === 0) {
    throw new ProbeError(
      `this log is of a boot ${boots[0]?.policy === 'mlfqs' ? 'with' : 'without'} -mlfqs, which ${sets.join(' or ')} does not judge`,
    );
  }
  return resultOf(evidence, results);
}

/** Windows PowerShell saves a program's output as UTF-16. The probe's lines are ASCII, so the zeros can just go. */
const decoded = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes.filter((byte) => byte !== 0));

/** A tick that falls inside a call can make a right kernel look wrong, so each workload is run twice, and both must agree. */
function judgeRuns(inquiry: Inquiry, runs: readonly Run[]): void {
  const twinsOf = ({ workload }: Run): Run[] => runs.filter((run) => textOf(run.workload) === textOf(workload));
  inquiry.checkBasics(runs.filter((run) => twinsOf(run).length > 1));
  const suspicions = inquiry.hear(runs);
  const isRepeated = ({ fault, verdict: { run } }: Suspicion): boolean =>
    suspicions.some(
      (other) =>
        other.verdict.run !== run &&
        other.fault.symptom === fault.symptom &&
        other.fault.entry === fault.entry &&
        twinsOf(run).includes(other.verdict.run),
    );
  for (const suspicion of suspicions) if (isCrash(suspicion.fault) || isRepeated(suspicion)) inquiry.add(suspicion);
}
