import { NICE_MAX, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { numbered, type Draft } from '../search/steps.js';
import { times, weighted, type Dice } from './dice.js';

/** Each is just past a likely size for a table, or a counter. */
const MANY = [17, 33, 65];

/** The same workload in a kernel that is no longer young or empty, where fixed tables fill up and counters wrap. */
export function withBackdrop(dice: Dice, workload: WorkloadData): WorkloadData {
  const { threads } = workload;
  const delayed = (ticks: number): Draft[] =>
    threads.map((each) => ({ ...each, arrival: (each.arrival ?? 0) + ticks }));
  const eachWith = (change: (steps: readonly StepData[], index: number) => StepData[]): Draft[] =>
    threads.map((each, index) => ({ ...each, steps: change(each.steps, index) }));
  const changed = weighted<Draft[]>(
    dice,
    // Many threads have come and gone, and ticks too.
    [3, () => [{ count: dice.oneOf([...MANY, 130, 260]), steps: [] }, ...delayed(dice.oneOf([1, 95, 250, 1020]))]],
    // Many are ready all the while.
    [2, () => [...threads, { count: dice.oneOf(MANY), priority: PRI_MIN, nice: NICE_MAX, steps: [{ run: 0.5 }] }]],
    [
      3,
      () =>
        eachWith((steps, index) =>
          index < 3 ? withinLocks(`own${index}-`, dice.oneOf([5, 9, 17]), steps) : [...steps],
        ),
    ],
    [
      1,
      () =>
        eachWith((steps, index) => (index < 3 ? [takingOften(`own${index}`, dice.oneOf(MANY)), ...steps] : [...steps])),
    ],
    [2, () => threads.map(asGrandchild)],
  );
  return numbered({ ...workload, threads: changed });
}

const withinLocks = (prefix: string, count: number, steps: readonly StepData[]): StepData[] => [
  ...times(count, (index) => ({ acquire: prefix + index })),
  ...steps,
  ...times(count, (index) => ({ release: prefix + index })),
];

const takingOften = (lock: string, repeat: number): StepData => ({
  repeat,
  steps: [{ acquire: lock }, { release: lock }],
});

/** Its forebears are high enough to be gone before it starts. */
function asGrandchild({ arrival, ...thread }: Draft): Draft {
  const parent = { name: '', priority: PRI_MAX, steps: [{ create: { ...thread, name: '' } }] };
  return { arrival, priority: PRI_MAX, steps: [{ create: parent }] };
}
