import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { numbered, type Draft } from '../search/steps.js';
import { SECOND } from './builder.js';
import { times } from './dice.js';

// Random workloads are mostly over within a second. These play one scene at the times that they miss.

/** Longer than the scene, and with no factor in common with a second or a slice. */
const SCENE_TICKS = 29;
const SIXTEEN_BITS = 2 ** 16;

const holding = (...inside: StepData[]): StepData[] => [{ acquire: 'a' }, ...inside, { release: 'a' }];

/** Equals take turns, sleepers wake above and beside them, and a holder is donated to and makes calls. */
function scene(arrival: number): Draft[] {
  const low = { arrival, priority: 20, nice: 4 };
  const child = { name: '', priority: 45, nice: -2, steps: [{ run: 1 }] };
  const stepDown = [{ setPriority: 10 }, { setNice: 8 }];
  const section = holding({ run: 3 }, { create: child }, { run: 2 });
  return [
    { ...low, steps: [...section, { run: 1 }, { up: 'gate' }, { run: 1 }, ...stepDown, { run: 1 }] },
    { ...low, steps: [{ sleep: 1 }, { run: 5 }] },
    { ...low, steps: [{ run: 5 }, 'yield', { run: 1 }] },
    {
      arrival,
      priority: 40,
      steps: [{ sleep: 2 }, ...holding({ run: 1 }), { down: 'gate' }, { sleep: 2 }, { run: 1 }],
    },
  ];
}

const playedAt = (starts: readonly number[]): WorkloadData =>
  numbered({ semaphores: { gate: 0 }, threads: starts.flatMap(scene) });

export const clockCases = (): WorkloadData[] => [
  // Each moment of the scene falls on each tick of a second.
  playedAt(times(SECOND, (round) => round * SCENE_TICKS)),
  // A 16-bit count of ticks wraps in the first, and the next whole second falls in the other.
  playedAt([SIXTEEN_BITS - 10, Math.ceil(SIXTEEN_BITS / SECOND) * SECOND - 10]),
];
