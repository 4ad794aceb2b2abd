import { NICE_MAX, NICE_MIN, PRI_DEFAULT, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, ThreadData, WorkloadData } from '@pintos-ts/workload';
import fc from 'fast-check';

// Random workloads that end under any policy. They are made of blocks that are each safe alone, so that a workload
// is still free of deadlock when shrinking has taken some away.

type Block = fc.Arbitrary<StepData[]>;
type Draft = Omit<ThreadData, 'name'>;

const LOCKS = ['a', 'b', 'c'];

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const optional = <T>(value: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
  fc.option(value, { nil: undefined, freq: 3 });

/** Mostly whole and short; some fall between ticks, and some are long enough to cross a second. */
const duration = fc.oneof(
  { withCrossShrink: true },
  { weight: 12, arbitrary: between(1, 12) },
  { weight: 4, arbitrary: between(1, 40).map((quarters) => quarters / 4) },
  { weight: 1, arbitrary: between(1, 150) },
);
/** The bounds, and enough ties. */
const priority = fc.oneof(fc.constantFrom(PRI_DEFAULT, PRI_MIN, PRI_MAX), between(PRI_MIN, PRI_MAX));
const nice = between(NICE_MIN, NICE_MAX);

const plainStep: Block = fc
  .oneof(
    { weight: 6, arbitrary: fc.record({ run: duration }) },
    { weight: 3, arbitrary: fc.record({ sleep: duration.map(Math.ceil) }) },
    fc.constant('yield' as const),
    fc.record({ spin: between(1, 6) }),
    fc.record({ setPriority: priority }),
    fc.record({ setNice: nice }),
  )
  .map((step) => [step]);

const sequence = (block: Block, maxLength: number): Block =>
  fc.array(block, { maxLength }).map((blocks) => blocks.flat());

/** Inside a lock only later locks are taken, so there can be no cycle. */
function blockUsing(locks: readonly string[]): Block {
  const sections = locks.map((lock, index) =>
    sequence(blockUsing(locks.slice(index + 1)), 2).map((steps) => [{ acquire: lock }, ...steps, { release: lock }]),
  );
  return fc.oneof({ withCrossShrink: true }, { weight: 4, arbitrary: plainStep }, ...sections);
}

const pooled: Block = sequence(plainStep, 2).map((steps) => [{ down: 'pool' }, ...steps, { up: 'pool' }]);

// The caller holds the lock from its request until it waits, so the answer cannot come too soon.
const CALL: StepData[] = [{ acquire: 'm' }, { up: 'calls' }, { wait: 'answer', lock: 'm' }, { release: 'm' }];
const ANSWER: StepData[] = [{ down: 'calls' }, { acquire: 'm' }, { signal: 'answer', lock: 'm' }, { release: 'm' }];

const draft: fc.Arbitrary<Draft> = fc.record({
  arrival: optional(duration),
  priority: optional(priority),
  nice: optional(nice),
  params: optional(fc.record({ tickets: between(1, 500) })),
  steps: sequence(
    fc.oneof({ withCrossShrink: true }, { weight: 8, arbitrary: blockUsing(LOCKS) }, pooled, fc.constant(CALL)),
    6,
  ),
});

function assemble(drafts: readonly Draft[]): WorkloadData {
  const steps = drafts.flatMap((thread) => thread.steps);
  const calls = steps.filter((step) => step === CALL[0]).length;
  const usesSemaphore = steps.some((step) => typeof step === 'object' && 'up' in step);
  const threads: ThreadData[] = drafts.map((thread, index) => ({ name: `t${index + 1}`, ...thread }));
  if (calls > 0) threads.push({ name: 'server', steps: [{ repeat: calls, steps: ANSWER }] });
  // Through JSON, so that what is run is what a file would hold.
  return JSON.parse(JSON.stringify({ semaphores: usesSemaphore ? { pool: 1, calls: 0 } : undefined, threads }));
}

export const workloads: fc.Arbitrary<WorkloadData> = fc
  .oneof(
    { weight: 20, arbitrary: fc.array(draft, { minLength: 1, maxLength: 8 }) },
    // A crowd, for queues of a fixed size.
    fc.array(draft, { minLength: 1, maxLength: 100, size: 'max' }),
  )
  .map(assemble);
