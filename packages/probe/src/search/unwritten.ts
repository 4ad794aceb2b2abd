import { counted } from '../judge/words.js';
import type { Entry, Run } from '../log/run.js';
import { basics } from '../workloads/basics.js';
import type { Workload } from '../workloads/workload.js';

/** A part of the exercise that is missing altogether, and would otherwise spoil every workload. */
export interface Part {
  readonly name: 'sleep' | 'priorities' | 'donation' | 'mlfqs';
  readonly title: string;
  readonly rule: number;
  readonly workload: Workload;
  /** Only if that part is missing too does this workload tell. */
  readonly onlyWithout?: Part['name'];
  /** What a run of the workload shows, if the part is missing. */
  seen(entries: Run['entries']): string | false;
  readonly required: string;
}

const [A, B, C, D] = [0, 1, 2, 3];

/** Where a thread first logged, at or after that step. */
function placeOf(entries: readonly Entry[], thread: number, step = 0): number {
  const index = entries.findIndex((entry) => entry.thread === thread && entry.place >= step);
  return index < 0 ? NaN : index;
}

const ticksBetween = (first: Entry | undefined, last: Entry | undefined): number =>
  (last?.tick ?? NaN) - (first?.tick ?? NaN);

const BUSY = { name: 'sleep', title: 'timer_sleep() busy-waits', rule: 1 } as const;
const BLOCKS = 'A sleeping thread is blocked, and so neither ready nor running.';

export const PARTS: readonly Part[] = [
  {
    name: 'mlfqs',
    title: '-mlfqs is not written yet',
    rule: 10,
    workload: basics.mlfqs,
    seen: ([, first, ...later]) =>
      later.length > 0 &&
      later.every(({ recentCpu, loadAvg }) => recentCpu === first?.recentCpu && loadAvg === 0) &&
      'A computed past a whole second, but its recent_cpu did not move, and load_avg stayed 0.',
    required: 'Both follow their formulas.',
  },
  {
    name: 'priorities',
    title: 'Priority scheduling is not written yet',
    rule: 1,
    workload: basics.priorities,
    seen: (entries) =>
      placeOf(entries, B) < placeOf(entries, C) &&
      placeOf(entries, C) < placeOf(entries, D) &&
      'B, C and D ran in the order of their creation.',
    required: 'The highest runs first: C, then D, then B.',
  },
  {
    ...BUSY,
    workload: basics.sleepAbove,
    seen: (entries) =>
      ticksBetween(entries[1], entries[2]) >= 3 &&
      placeOf(entries, A, 2) < placeOf(entries, B) &&
      'B did not run while A slept.',
    required: BLOCKS,
  },
  {
    ...BUSY,
    workload: basics.sleepBeside,
    onlyWithout: 'priorities',
    seen: (entries) =>
      placeOf(entries, A, 2) < placeOf(entries, C) &&
      'A, back from its sleep, was ahead of C, which had become ready during it.',
    required: BLOCKS,
  },
  {
    ...BUSY,
    workload: basics.longSleep,
    seen: ([first, last]) =>
      (last?.recentCpu ?? 0) - (first?.recentCpu ?? NaN) >= 200 && "A's recent_cpu grew while it slept.",
    required: BLOCKS,
  },
  {
    name: 'sleep',
    title: 'timer_sleep() does not keep time',
    rule: 4,
    workload: basics.sleep,
    seen: ([first, last]) =>
      last !== undefined &&
      ticksBetween(first, last) !== 3 &&
      `With nothing else to run, timer_sleep(3) returned after ${counted(ticksBetween(first, last), 'tick')}.`,
    required: 'It returns after 3.',
  },
  {
    name: 'donation',
    title: 'Priority donation is not written yet',
    rule: 7,
    workload: basics.donation,
    seen: (entries) =>
      entries.every(({ thread, priority }) => thread !== A || priority === 20) &&
      placeOf(entries, C) < placeOf(entries, A, 3) &&
      'While B (priority 40) waited for its lock, A stayed at priority 20, and C (priority 30) ran before it.',
    required: "A runs at B's priority until it releases the lock.",
  },
];
