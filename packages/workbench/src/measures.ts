import type { WorkloadResult } from '@pintos-ts/workload';

// The numbers of a result, as both front ends show them.

type Summary = WorkloadResult['summary'];
type Run = Pick<WorkloadResult, 'outcome' | 'summary'>;

/** To two places, or to two digits if it is small. */
export function rounded(value: number | null): string {
  return value === null ? '-' : String(Number(value !== 0 && value < 0.1 ? value.toPrecision(2) : value.toFixed(2)));
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

const LATENCIES = ['turnaround', 'waiting', 'response'] as const;

/** Where there are deadlines, "response" means from a job's release to its finish, so ours goes by another name. */
function labelOf(key: string, { missed }: Summary): string {
  if (key === 'worstResponse') return 'worst response';
  return key === 'response' && missed !== undefined ? 'to first run' : key;
}

/** One column of a comparison. */
export interface Measure {
  /** Its name in JSON and CSV. */
  readonly key: string;
  /** On two lines. */
  readonly heading: readonly [string, string];
  readonly of: (summary: Summary) => number | null;
  readonly format?: typeof percent;
  readonly best?: typeof Math.max;
}

const MEASURES: readonly Measure[] = [
  ...LATENCIES.flatMap((name): Measure[] => [
    { key: `mean_${name}`, heading: [name, 'mean'], of: (summary) => summary[name] },
    { key: `worst_${name}`, heading: ['', 'worst'], of: ({ worst }) => worst[name] },
  ]),
  { key: 'switches', heading: ['', 'switches'], of: ({ switches }) => switches },
  {
    key: 'utilization',
    heading: ['CPU', 'use'],
    of: ({ utilization }) => utilization,
    format: percent,
    best: Math.max,
  },
];

/** Only deadlines, several CPUs or a cost of switching bring these. */
const EXTRAS = ['missed', 'overhead', 'migrations', 'wasted'] as const;

const WORST_JOB: Measure = {
  key: 'worst_job_response',
  heading: ['worst job', 'response'],
  of: ({ worstResponse }) => worstResponse ?? null,
};
const EFFICIENCY: Measure = {
  key: 'efficiency',
  heading: ['', 'efficiency'],
  of: ({ efficiency }) => efficiency,
  format: percent,
  best: Math.max,
};

export function measuresOf(runs: readonly Run[]): Measure[] {
  const extras = EXTRAS.filter((key) => runs.some(({ summary }) => key in summary));
  return [
    ...MEASURES,
    ...extras.map((key): Measure => ({ key, heading: ['', key], of: (summary) => summary[key] ?? null })),
    ...(extras.includes('missed') ? [WORST_JOB] : []),
    ...(runs.some(({ summary }) => summary.overhead) ? [EFFICIENCY] : []),
  ];
}

/** A run that did not finish has figures for only part of the work, so it cannot win. */
export function winners<R extends Run>({ of, best = Math.min }: Measure, runs: readonly R[]): R[] {
  const finished = runs.filter(({ outcome }) => outcome === 'finished');
  const record = best(...finished.map(({ summary }) => of(summary) ?? 0));
  return finished.filter(({ summary }) => of(summary) === record);
}

export interface Column extends Pick<Measure, 'heading'> {
  /** One for each run. */
  readonly cells: readonly { readonly text: string; readonly isBest: boolean }[];
}

/** The table that compares several runs, for people. */
export function comparisonOf(runs: readonly Run[]): Column[] {
  // It is wide enough without a column of costs that nobody asked for.
  const shown = measuresOf(runs).filter(({ key, of }) => key !== 'overhead' || runs.some(({ summary }) => of(summary)));
  return shown.map((measure) => ({
    heading: [labelOf(measure.heading[0], (runs[0] as Run).summary), measure.heading[1]],
    cells: runs.map((run) => {
      const value = measure.of(run.summary);
      const text = value === null ? '-' : (measure.format ?? rounded)(value);
      return { text, isBest: winners(measure, runs).includes(run) };
    }),
  }));
}

type ThreadColumn = Exclude<keyof WorkloadResult['threads'][number], 'name' | 'jobs'>;

export const threadColumns = (summary: Summary): ThreadColumn[] => [
  ...(['arrival', 'finish', ...LATENCIES, 'cpu', 'blocked'] as const),
  ...(['missed', 'overhead', 'migrations', 'worstResponse'] as const).filter((key) => key in summary),
];

export interface ThreadTable {
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** One for each column after the names. */
  readonly means: readonly string[];
}

/** The table of one run, for people. */
export function threadTable({ threads, summary }: Pick<WorkloadResult, 'threads' | 'summary'>): ThreadTable {
  const columns = threadColumns(summary);
  return {
    heading: ['thread', ...columns.map((key) => labelOf(key, summary))],
    rows: threads.map((thread) => [thread.name, ...columns.map((key) => `${thread[key] ?? '-'}`)]),
    means: columns.map((key) =>
      key === 'turnaround' || key === 'waiting' || key === 'response' ? rounded(summary[key]) : '',
    ),
  };
}

/** The sentences under that table. */
export function totalsOf(summary: Summary): string[] {
  const { end, switches, utilization, efficiency, demand, overhead, migrations, wasted, busy } = summary;
  // Beside periods, "utilisation" means the demand.
  const use =
    demand === undefined ? `CPU utilisation: ${percent(utilization)}` : `CPU busy: ${percent(utilization)} of this run`;
  return [
    `Ended at tick ${end}. Switches: ${switches}. ${use}.`,
    ...(overhead
      ? [`Ticks of overhead: ${overhead}. Efficiency (CPU use without overhead): ${percent(efficiency)}.`]
      : []),
    ...(busy
      ? [
          `Migrations: ${migrations}. Ticks idle while a thread waited: ${wasted}. Busy ticks of each CPU: ${busy.join(', ')}.`,
        ]
      : []),
    ...onJobs(summary),
  ];
}

/** What a real-time exam asks for. These sentences hold under any scheduler. */
export function onJobs({ demand, missed }: Summary): string[] {
  // Enough digits that a set which is just too much for the CPU does not show as 1.
  const digits = Math.abs(Number(demand) - 1) < 1e-4 ? 15 : 4;
  return [
    ...(demand === undefined
      ? []
      : [`Demand (the task set's utilisation, the sum of burst / period): ${Number(demand.toPrecision(digits))}.`]),
    ...(missed === undefined ? [] : ["A job's response runs from its release to its finish."]),
  ];
}
