// The choices that the 4.4BSD rules leave open. In each list the bundled scheduler's comes first, and needs no note.

export interface Option<Value> {
  readonly value: Value;
  /** What to tell the user of a scheduler that makes this choice. */
  readonly note?: string;
}

type Options<Value> = readonly Option<Value>[];
export type Round = (value: number) => number;
export type Job = 'charge' | 'update' | 'recompute';

const halfAway: Round = (value) => Math.sign(value) * Math.round(Math.abs(value));

export const INHERITS: Options<boolean> = [
  { value: false },
  { value: true, note: "A new thread inherits its creator's nice and recent_cpu." },
];

const COUNTS_SLEEPERS: Options<boolean> = [
  { value: false },
  { value: true, note: "A thread whose sleep ends on a whole second counts in that second's load." },
];

const JOBS: Record<Job, string> = {
  charge: 'the charge',
  update: 'the once-a-second update',
  recompute: 'the priorities',
};
const order = (...value: Job[]): Option<readonly Job[]> => ({
  value,
  note: `Within a tick the order is: ${value.map((job) => JOBS[job]).join(', ')}.`,
});

export const ORDERS: Options<readonly Job[]> = [
  { value: ['charge', 'update', 'recompute'] },
  order('update', 'charge', 'recompute'),
  order('charge', 'recompute', 'update'),
  order('update', 'recompute', 'charge'),
  order('recompute', 'charge', 'update'),
  order('recompute', 'update', 'charge'),
];

// A shift truncates downward and a division toward zero, so each way of rounding has two forms below zero.

const TRUNCATED = 'The load average and recent_cpu are truncated for a program, not rounded.';

/** From 100 times a value to the figure that a program reads. */
export const FIGURES: Options<Round> = [
  { value: halfAway },
  { value: Math.trunc, note: TRUNCATED },
  { value: Math.floor, note: TRUNCATED },
];

const QUARTER_TRUNCATED = 'In the priority formula, recent_cpu / 4 is truncated first.';
const QUARTER_ROUNDED = 'In the priority formula, recent_cpu / 4 is rounded first.';

/** From recent_cpu / 4 to the whole number that it takes off the priority. */
export const QUARTERS: Options<Round> = [
  { value: Math.ceil },
  { value: (quarter) => -Math.round(-quarter), note: 'The result of the priority formula is rounded to nearest.' },
  { value: Math.trunc, note: QUARTER_TRUNCATED },
  { value: Math.floor, note: QUARTER_TRUNCATED },
  { value: halfAway, note: QUARTER_ROUNDED },
  { value: Math.round, note: QUARTER_ROUNDED },
];

/** The choices that bear on the numbers themselves. */
export interface Reading {
  readonly inherits: Option<boolean>;
  readonly countsSleepers: Option<boolean>;
  readonly order: Option<readonly Job[]>;
}

export const readingsOf = (inherit: Options<boolean>, orders: Options<readonly Job[]>): Reading[] =>
  inherit.flatMap((inherits) =>
    COUNTS_SLEEPERS.flatMap((countsSleepers) => orders.map((order) => ({ inherits, countsSleepers, order }))),
  );

/** One answer to every open question. */
export interface Interpretation {
  readonly reading: Reading;
  readonly figure: Option<Round>;
  readonly quarter: Option<Round>;
}

export const notesOf = ({ reading, figure, quarter }: Interpretation): string[] =>
  [reading.inherits, reading.countsSleepers, reading.order, figure, quarter].flatMap(({ note }) => note ?? []);
