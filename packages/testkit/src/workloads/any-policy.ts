import { NICE_MAX, NICE_MIN, PRI_DEFAULT, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import fc from 'fast-check';
import { allSteps, numbered, type Draft } from '../search/steps.js';
import { diceFrom } from './dice.js';

// Random workloads that bring about every call of the contract. They end under any policy, since they are made of
// blocks that are each free of deadlock.

type Block = fc.Arbitrary<StepData[]>;

const LOCKS = ['a', 'b', 'c'];

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const optional = <T>(value: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
  fc.option(value, { nil: undefined, freq: 3 });

/** Mostly whole and short; some fall between ticks, and some are long enough to cross a second. */
const duration = fc.oneof(
  { weight: 12, arbitrary: between(1, 12) },
  { weight: 4, arbitrary: between(1, 40).map((quarters) => quarters / 4) },
  { weight: 1, arbitrary: between(1, 150) },
);
/** The bounds, and enough ties. */
const priority = fc.oneof(fc.constantFrom(PRI_DEFAULT, PRI_MIN, PRI_MAX), between(PRI_MIN, PRI_MAX));
const nice = between(NICE_MIN, NICE_MAX);
const delay = between(0, 12).map((quarters) => quarters / 4);

const plainStep: Block = fc
  .oneof(
    { weight: 6, arbitrary: fc.record({ run: duration }) },
    { weight: 3, arbitrary: fc.record({ sleep: duration.map(Math.ceil) }) },
    fc.constant('yield' as const),
    fc.record({ spin: between(1, 6) }),
    fc.record({ setPriority: priority }),
    fc.record({ setNice: nice }),
    fc.record({ interrupt: delay }),
    fc.constant({ log: 'here' }),
  )
  .map((step) => [step]);

const sequence = (block: Block, maxLength: number): Block =>
  fc.array(block, { maxLength }).map((blocks) => blocks.flat());

/** Inside a lock only later locks are taken, so there can be no cycle. */
function blockUsing(locks: readonly string[]): Block {
  const sections = locks.map((lock, index) =>
    sequence(blockUsing(locks.slice(index + 1)), 2).map((steps) => [{ acquire: lock }, ...steps, { release: lock }]),
  );
  return fc.oneof({ weight: 4, arbitrary: plainStep }, ...sections);
}

const pooled: Block = sequence(plainStep, 2).map((steps) => [{ down: 'pool' }, ...steps, { up: 'pool' }]);

// The caller holds the lock from its request until it waits, so the answer cannot come too soon.
const CALL: StepData[] = [{ acquire: 'm' }, { up: 'calls' }, { wait: 'answer', lock: 'm' }, { release: 'm' }];
const ANSWER: StepData[] = [{ down: 'calls' }, { acquire: 'm' }, { signal: 'answer', lock: 'm' }, { release: 'm' }];

/** Waits for a device. */
const transfer: Block = delay.map((interrupt) => [{ interrupt, up: 'done' }, { down: 'done' }]);

const TRAITS = {
  priority: optional(priority),
  nice: optional(nice),
  params: optional(fc.record({ tickets: between(1, 500) })),
};

/** Every other thread may run anywhere. */
const affinityFor = (cpus: number): fc.Arbitrary<number[] | undefined> =>
  fc.option(fc.uniqueArray(between(0, cpus - 1), { minLength: 1, maxLength: Math.min(cpus, 3) }), {
    nil: undefined,
    freq: 2,
  });

/** The steps of a thread that may have that many generations of descendants. */
function script(traits: typeof TRAITS, generations: number, maxLength: number): Block {
  const blocks = [{ weight: 8, arbitrary: blockUsing(LOCKS) }, pooled, transfer, fc.constant(CALL)];
  if (generations === 0) return sequence(fc.oneof(...blocks), maxLength);
  const child = fc.record({ ...traits, steps: script(traits, generations - 1, 3) });
  const creation: Block = child.map((thread) => [{ create: { name: '', ...thread } }]);
  return sequence(fc.oneof(...blocks, creation), maxLength);
}

function assemble(drafts: readonly Draft[]): WorkloadData {
  const steps = allSteps({ threads: drafts.map((thread) => ({ name: '', ...thread })) });
  const calls = steps.filter((step) => step === CALL[0]).length;
  const servers = calls > 0 ? [{ steps: [{ repeat: calls, steps: ANSWER }] }] : [];
  return numbered({ semaphores: { pool: 1, calls: 0, done: 0 }, threads: [...drafts, ...servers] });
}

const BATCH = 20;

function threadsWith(traits: typeof TRAITS, cpus: number): fc.Arbitrary<Draft[]> {
  const draft: fc.Arbitrary<Draft> = fc.record({ arrival: optional(duration), ...traits, steps: script(traits, 2, 6) });
  return fc.oneof(
    { weight: 20, arbitrary: fc.array(draft, { minLength: 1, maxLength: 7 + cpus, size: 'max' }) },
    // A crowd, for queues of a fixed size.
    fc.array(draft, { minLength: 1, maxLength: 100, size: 'max' }),
  );
}

export function* forAnyPolicy(runs: number, seed: number, cpus = 1): Iterable<WorkloadData> {
  const free = threadsWith(TRAITS, cpus);
  const pinned = { ...TRAITS, affinity: affinityFor(cpus) };
  const workloads = cpus === 1 ? free : fc.oneof(free, threadsWith(pinned, cpus));
  const dice = diceFrom(seed);
  for (let done = 0; done < runs; done += BATCH) {
    const batch = fc.sample(workloads, { seed: dice.between(0, 2 ** 31), numRuns: Math.min(BATCH, runs - done) });
    for (const drafts of batch) yield assemble(drafts);
  }
}
