import type { Kernel, Program, RunResult } from '@pintos-ts/kernel-core';
import { explain, record } from '@pintos-ts/trace';

/** One cause of failure, and the simplest run that showed it: the one with the fewest switches. */
export interface Finding {
  /** How many seeds failed in this way. It is 0 if only the run without jitter did. */
  readonly count: number;
  /** Booting with these flags, `-jitter` among them, and this time limit replays the run. */
  readonly flags: readonly string[];
  readonly timeLimit: number | undefined;
  readonly result: RunResult;
  /** The run's last switches and console lines, explained, and then how it ended. */
  readonly report: string;
}

const LINES_SHOWN = 40;

export function explainRun(kernel: Kernel, program: Program): Pick<Finding, 'result' | 'report'> {
  const trace = record(kernel);
  const result = kernel.run(program);
  const lines: string[] = [];
  let total = 0;
  for (const line of explain(trace, { printed: true })) {
    if (lines.push(line) > LINES_SHOWN) lines.shift();
    total++;
  }
  const omitted = total > LINES_SHOWN ? [`(${total - LINES_SHOWN} earlier lines)`] : [];
  return { result, report: [...omitted, ...lines, result.report].join('\n') };
}
