import { NICE_MAX, NICE_MIN, PRI_DEFAULT, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { allSteps, numbered, type Draft } from '../search/steps.js';
import { shuffled, times, weighted, type Dice } from './dice.js';

// Random workloads that bring about every call of the contract. They end under any policy, since they are made of
// blocks that are each free of deadlock.

const LOCKS = ['a', 'b', 'c'];

// The caller holds the lock from its request until it waits, so the answer cannot come too soon.
const CALL: StepData[] = [{ acquire: 'm' }, { up: 'calls' }, { wait: 'answer', lock: 'm' }, { release: 'm' }];
const ANSWER: StepData[] = [{ down: 'calls' }, { acquire: 'm' }, { signal: 'answer', lock: 'm' }, { release: 'm' }];

export function forAnyPolicy(dice: Dice, cpus = 1): WorkloadData {
  const hasAffinities = cpus > 1 && dice.chance(0.5);
  const mostly = <T>(value: T): T | undefined => (dice.chance(2 / 3) ? value : undefined);
  const sequence = (most: number, block: () => StepData[]): StepData[] => times(dice.between(0, most), block).flat();

  /** Mostly whole and short; some fall between ticks, and some are long enough to cross a second. */
  const duration = (): number =>
    weighted(
      dice,
      [12, () => dice.between(1, 12)],
      [4, () => dice.between(1, 40) / 4],
      [1, () => dice.between(1, 150)],
    );
  /** The bounds, and enough ties. */
  const priority = (): number =>
    dice.chance(0.5) ? dice.oneOf([PRI_DEFAULT, PRI_MIN, PRI_MAX]) : dice.between(PRI_MIN, PRI_MAX);
  const nice = (): number => (dice.chance(0.2) ? dice.oneOf([NICE_MIN, NICE_MAX]) : dice.between(NICE_MIN, NICE_MAX));
  const delay = (): number => dice.between(0, 12) / 4;
  const affinity = (): number[] =>
    shuffled(
      dice,
      times(cpus, (cpu) => cpu),
    ).slice(0, dice.between(1, 3));

  const plainStep = (): StepData[] => [
    weighted<StepData>(
      dice,
      [6, () => ({ run: duration() })],
      [3, () => ({ sleep: Math.ceil(duration()) })],
      [1, () => 'yield'],
      [1, () => ({ spin: dice.between(1, 6) })],
      [1, () => ({ setPriority: priority() })],
      [1, () => ({ setNice: nice() })],
      [1, () => ({ interrupt: delay() })],
      [1, () => ({ log: 'here' })],
    ),
  ];

  /** Inside a lock only later locks are taken, so there can be no cycle. */
  function blockUsing(locks: readonly string[]): StepData[] {
    const index = dice.between(-4, locks.length - 1);
    const lock = locks[index];
    if (lock === undefined) return plainStep();
    return [{ acquire: lock }, ...sequence(2, () => blockUsing(locks.slice(index + 1))), { release: lock }];
  }

  /** A thread that may have that many generations of descendants. */
  function thread(generations: number, mostBlocks: number): Draft {
    const block = (): StepData[] =>
      weighted<StepData[]>(
        dice,
        [8, () => blockUsing(LOCKS)],
        [1, () => [{ down: 'pool' }, ...sequence(2, plainStep), { up: 'pool' }]],
        [1, () => [{ interrupt: delay(), up: 'done' }, { down: 'done' }]],
        [1, () => CALL],
        [generations > 0 ? 1 : 0, () => [{ create: { name: '', ...thread(generations - 1, 3) } }]],
      );
    return {
      priority: mostly(priority()),
      nice: mostly(nice()),
      params: mostly({ tickets: dice.between(1, 500) }),
      affinity: hasAffinities && dice.chance(0.5) ? affinity() : undefined,
      steps: sequence(mostBlocks, block),
    };
  }

  // Now and then a crowd, for queues of a fixed size.
  const count = dice.between(1, dice.chance(1 / 21) ? 100 : 7 + cpus);
  const drafts = times(count, (): Draft => ({ arrival: mostly(duration()), ...thread(2, 6) }));
  const steps = allSteps({ threads: drafts.map((draft) => ({ name: '', ...draft })) });
  const calls = steps.filter((step) => step === CALL[0]).length;
  const servers = calls > 0 ? [{ steps: [{ repeat: calls, steps: ANSWER }] }] : [];
  return numbered({ semaphores: { pool: 1, calls: 0, done: 0 }, threads: [...drafts, ...servers] });
}
