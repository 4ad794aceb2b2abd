import { judgeLog, probeLines, probeSource, type ProbeResult } from '@pintos-ts/probe';
import { ruleSets, type RuleSetName } from '@pintos-ts/testkit';
import { UsageError } from './usage-error.js';

/** What goes into a real kernel: `probe.c`, and the two lines for its table of tests. */
export const probeParts = (): { source: string; lines: readonly string[] } => ({
  source: probeSource(),
  lines: probeLines,
});

/** The rule sets that `-mlfqs`, `-handout` and `--rules` choose for a real kernel. */
export function setsFor(flags: readonly string[], rules?: string): RuleSetName[] {
  const policies = flags.includes('-mlfqs') ? (['mlfqs'] as const) : (['priority', 'mlfqs'] as const);
  if (rules === undefined)
    return policies.map((policy) => (flags.includes('-handout') ? (`${policy}-handout` as const) : policy));
  if (!Object.hasOwn(ruleSets, rules)) {
    throw new UsageError(`there is no rule set "${rules}". The sets are: ${Object.keys(ruleSets).join(', ')}`);
  }
  const set = rules as RuleSetName;
  if (flags.includes('-mlfqs') && !set.startsWith('mlfqs'))
    throw new UsageError(`-mlfqs does not go with --rules ${set}`);
  return [flags.includes('-handout') && (set === 'priority' || set === 'mlfqs') ? `${set}-handout` : set];
}

/** Judges what the probe printed. A log that cannot be read is bad input, and is named by its `source`. */
export function judgeProbeLog(source: string, log: string | Uint8Array, sets: readonly RuleSetName[]): ProbeResult {
  try {
    return judgeLog(log, { sets });
  } catch (error) {
    throw (error as Error).name === 'ProbeError' ? new UsageError(`${source}: ${(error as Error).message}`) : error;
  }
}
