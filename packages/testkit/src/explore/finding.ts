import type { RunResult } from '@pintos-ts/kernel-core';
import { explain, record, type Trace } from '@pintos-ts/trace';
import type { FindingKind } from './cause.js';
import { watchPlaces, type Places } from './places.js';
import { isDeadlockWarning, type Runner } from './runner.js';
import type { Witness } from './tally.js';

/** One cause of failure, and the simplest run that showed it: of seeds, the one with the fewest switches. */
export interface Finding {
  /** A `deadlock` may be one that the run outlived, and a run with `starvation` ends as a timeout. */
  readonly kind: FindingKind;
  /** How many seeds failed in this way. It is 0 if only the plain run or the bounded search did. */
  readonly count: number;
  /** Booting with these flags, this time limit and this token replays the run. A seed is among the flags. */
  readonly flags: readonly string[];
  readonly timeLimit: number | undefined;
  /** For the boot option `replay`. Only if the run is one of the bounded search. */
  readonly replay?: string;
  readonly result: RunResult;
  readonly places: Places;
  /** The run's last switches and console lines, explained; how it ended; and the places. */
  readonly report: string;
  /** If the run is a seed's: the bounded search's run that fails in the same way, with the fewest preemptions. */
  readonly shortest?: Finding;
}

const LINES_SHOWN = 40;
/** To note a call's line takes microseconds, and a run that spins may make many millions. */
const CALL_SITES = 200_000;

/** Makes a failed run once more, and watches it closely this time. */
export async function findingOf(runner: Runner, { kind, run, starved }: Witness, count: number): Promise<Finding> {
  const { schedule } = run;
  // An endless run is replayed up to about where it was given up.
  const timeLimit = run.result ? runner.timeLimit : Math.ceil(run.duration) || 1;
  const [kernel, program] = await runner.boot(schedule, { timeLimit, callSites: CALL_SITES });
  const trace = record(kernel);
  const placesOf = watchPlaces(kernel, schedule.replay !== undefined);
  const result = kernel.run(program);
  runner.isRepeatable &&= result.outcome === (run.result?.outcome ?? 'timeout');
  const places = placesOf(starved);
  const report = [
    ...lastLinesOf(trace),
    result.report,
    ...(result.warnings ?? []).filter(isDeadlockWarning).map((warning) => `DEADLOCK: ${warning}`),
    ...kernel.threads().flatMap(({ id, name }) => (starved?.includes(id) ? [starvationOf(name)] : [])),
    places.report,
  ];
  return {
    kind,
    count,
    flags: runner.flagsFor(schedule),
    timeLimit,
    ...(schedule.replay !== undefined && { replay: schedule.replay }),
    result,
    places,
    report: report.filter(Boolean).join('\n'),
  };
}

const starvationOf = (name: string): string =>
  `STARVATION: ${JSON.stringify(name)} is blocked for most of the run, though the plain run serves it again and again.`;

function lastLinesOf(trace: Trace): string[] {
  const lines: string[] = [];
  let total = 0;
  for (const line of explain(trace, { printed: true })) {
    if (lines.push(line) > LINES_SHOWN) lines.shift();
    total++;
  }
  return total > LINES_SHOWN ? [`(${total - LINES_SHOWN} earlier lines)`, ...lines] : lines;
}
