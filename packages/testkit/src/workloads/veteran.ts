import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { numbered, type Draft } from '../search/steps.js';
import { times } from './dice.js';

// Some calls would meet the rarest situations only by luck. Here one thread gets into all of them, and makes each call.

type Traits = Pick<Draft, 'priority' | 'nice'>;

const holding = (lock: string, ...inside: StepData[]): StepData[] => [{ acquire: lock }, ...inside, { release: lock }];
const wait = holding('m', { wait: 'news', lock: 'm' });
const signal = holding('m', { signal: 'news', lock: 'm' });
const broadcast = holding('m', { broadcast: 'news', lock: 'm' });

/** Each call, and what another thread does meanwhile, from a few ticks before. */
const callsWith = (other: Required<Traits>): (readonly [call: StepData[], partner?: StepData[]])[] => [
  [[{ run: 5 }, 'yield', { sleep: 1 }]],
  [[{ create: { name: '', ...other, steps: [{ run: 1 }] } }]],
  [[{ setPriority: other.priority }, { setNice: other.nice }]],
  [[{ interrupt: 0.5 }, { up: 'gate' }, ...holding('z')]],
  [holding('z'), holding('z', { sleep: 5 })],
  [[{ down: 'gate' }], [{ sleep: 5 }, { up: 'gate' }]],
  [[{ up: 'gate' }], [{ down: 'gate' }]],
  [wait, [{ sleep: 5 }, ...signal]],
  [signal, wait],
  [broadcast, wait],
];

/** By tick 10 it has waited in every way, and holds a lock for the second time, with a crowd and a chain behind it. */
function veteran(call: StepData[], partner: Draft): WorkloadData {
  const past = [{ setPriority: 20 }, { setNice: 5 }, { sleep: 1 }, { down: 'gate' }, ...wait, ...holding('a')];
  const steps = [...past, ...holding('a', ...holding('b', { sleep: 5 }, ...call, { run: 1 }), { run: 1 }), { run: 1 }];
  const upbringing = [{ sleep: 2 }, { up: 'gate' }, { sleep: 1 }, ...signal, { sleep: 2 }];
  const threads = [
    { steps: holding('a', { create: { name: '', steps } }, ...upbringing) },
    { arrival: 7, ...partner },
    { arrival: 8, priority: 25, nice: 4, steps: holding('k', ...holding('b')) },
    { arrival: 9, priority: 45, steps: holding('k') },
    ...times(10, (index) => ({ arrival: 8, priority: 30 + index, nice: index % 4, steps: holding('a') })),
  ];
  return numbered({ semaphores: { gate: 0 }, threads });
}

/** The other thread is above everyone, or below. */
export const veterans = (): WorkloadData[] =>
  [
    { priority: 60, nice: -5 },
    { priority: 10, nice: 15 },
  ].flatMap((other) => callsWith(other).map(([call, steps = []]) => veteran(call, { ...other, steps })));
