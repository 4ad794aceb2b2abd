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

export function measuresOf(runs: readonly Run[]): Measure[] {
  const extras = EXTRAS.filter((key) => runs.some(({ summary }) => key in summary));
  return [
    ...MEASURES,
    ...extras.map((key): Measure => ({ key, heading: ['', key], of: (summary) => summary[key] ?? null })),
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
    heading: measure.heading,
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
  ...(['missed', 'overhead', 'migrations'] as const).filter((key) => key in summary),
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
    heading: ['thread', ...columns],
    rows: threads.map((thread) => [thread.name, ...columns.map((key) => `${thread[key] ?? '-'}`)]),
    means: columns.map((key) =>
      key === 'turnaround' || key === 'waiting' || key === 'response' ? rounded(summary[key]) : '',
    ),
  };
}

/** The sentences under that table. */
export function totalsOf({ end, switches, utilization, overhead, migrations, wasted, busy }: Summary): string[] {
  const cost = overhead ? ` Ticks of overhead: ${overhead}.` : '';
  const totals = `Ended at tick ${end}. Switches: ${switches}. CPU utilisation: ${percent(utilization)}.${cost}`;
  if (!busy) return [totals];
  return [
    totals,
    `Migrations: ${migrations}. Ticks idle while a thread waited: ${wasted}. Busy ticks of each CPU: ${busy.join(', ')}.`,
  ];
}
