import type { StepData, ThreadData, WorkloadData } from '@pintos-ts/workload';
import { allSteps, innerSteps, isCreate, mapSteps, objectsOf, withInnerSteps, type Steps } from './steps.js';
import { hasMatchingTickets } from './weights.js';

// Every way to make a workload a little simpler, the boldest first. Some of the results deadlock or are malformed.

type Edits<T> = Generator<T, void, undefined>;
type Fields = Readonly<Record<string, unknown>>;

const SECOND = 100;
const OPTIONAL = ['arrival', 'priority', 'nice', 'params', 'count', 'affinity', 'period', 'deadline'];

/** Edits that take threads or steps away. */
export function* cuts(workload: WorkloadData): Edits<WorkloadData> {
  for (const threads of withoutStretches(workload.threads)) yield { ...workload, threads };
  for (const name of new Set(allSteps(workload).flatMap(objectsOf))) {
    yield mapSteps(workload, (step) => (objectsOf(step).includes(name) ? [] : [step]));
  }
  yield* inEachThread(workload, function* (thread) {
    const { arrival, steps } = thread;
    for (const fewer of stepCuts(steps)) yield [{ ...thread, steps: fewer }];
    // A created thread becomes one that arrives, so that its creator can go.
    for (const [index, step] of steps.entries()) {
      if (isCreate(step))
        yield [
          { ...thread, steps: replaced(steps, index, []) },
          { ...step.create, arrival },
        ];
    }
  });
}

/** Where all that a thread does is to make time pass, another can do that instead. */
export function* takeovers(workload: WorkloadData): Edits<WorkloadData> {
  const { threads } = workload;
  for (const [index, { steps }] of threads.entries()) {
    yield* inEachThread({ ...workload, threads: replaced(threads, index, []) }, function* (heir) {
      yield [{ ...heir, steps: [...steps, ...heir.steps] }];
      yield [{ ...heir, steps: [{ run: SECOND }, ...heir.steps] }];
    });
  }
}

/** Edits that lower numbers, or leave them to their defaults. */
export function* reductions(workload: WorkloadData): Edits<WorkloadData> {
  const { threads } = workload;
  const start = threads.reduce((earliest, { arrival = 0 }) => Math.min(earliest, arrival), Infinity);
  if (start > 0) {
    yield { ...workload, threads: threads.map((thread) => ({ ...thread, arrival: (thread.arrival ?? 0) - start })) };
  }
  if (threads.some(hasMatchingTickets)) {
    yield { ...workload, threads: threads.map((thread) => ({ ...thread, nice: undefined, params: undefined })) };
  }
  yield* inEachThread(workload, function* (thread) {
    for (const simpler of fieldEdits(thread)) yield [simpler];
    for (const steps of stepReductions(thread.steps)) yield [{ ...thread, steps }];
  });
}

function* inEachThread(
  workload: WorkloadData,
  edits: (thread: ThreadData) => Edits<ThreadData[]>,
): Edits<WorkloadData> {
  for (const [index, thread] of workload.threads.entries()) {
    for (const simpler of edits(thread)) yield { ...workload, threads: replaced(workload.threads, index, simpler) };
  }
}

function* stepCuts(steps: Steps): Edits<Steps> {
  for (const fewer of withoutStretches(steps)) if (held(fewer) === held(steps)) yield fewer;
  for (const [index, step] of steps.entries()) {
    if (typeof step === 'string') continue;
    const next = steps[index + 1];
    if ('acquire' in step) {
      const end = steps.findIndex((other, at) => at > index && (other as Fields).release === step.acquire);
      if (end >= 0) yield steps.filter((_, at) => at !== index && at !== end);
    }
    if ('run' in step && typeof next === 'object' && 'run' in next) {
      yield replaced(steps, index, [{ run: step.run + next.run }], 2);
    }
    if ('repeat' in step) yield replaced(steps, index, step.steps);
    for (const inner of stepCuts(innerSteps(step) ?? [])) yield replaced(steps, index, [withInnerSteps(step, inner)]);
  }
}

function* stepReductions(steps: Steps): Edits<Steps> {
  for (const [index, step] of steps.entries()) {
    if (typeof step === 'string') continue;
    const instead = (simpler: StepData): Steps => replaced(steps, index, [simpler]);
    if ('spin' in step) yield instead({ run: step.spin });
    if (isCreate(step)) for (const create of fieldEdits(step.create)) yield instead({ create });
    else for (const simpler of fieldEdits(step)) yield instead(simpler);
    for (const inner of stepReductions(innerSteps(step) ?? [])) yield instead(withInnerSteps(step, inner));
  }
}

function* fieldEdits<T extends object>(fields: T): Edits<T> {
  for (const [key, value] of Object.entries(fields)) {
    if ((key === 'nice' || key === 'params') && hasMatchingTickets(fields)) continue;
    if (value !== undefined && OPTIONAL.includes(key)) yield { ...fields, [key]: undefined };
    if (typeof value === 'number') for (const smaller of smallerThan(value)) yield { ...fields, [key]: smaller };
  }
}

/** Whole numbers nearer to 0, but not 0: a step that does nothing is better dropped. */
function smallerThan(value: number): Set<number> {
  const size = Math.abs(value);
  const sizes = [1, size / 2, size * 0.75, size * 0.9, Math.ceil(size) - 1].map(Math.floor);
  const simpler = sizes.filter((other) => other > 0 && (other < size || (size > 0 && size < 1)));
  return new Set(simpler.map((other) => other * Math.sign(value)));
}

/** Leaves out everything, then each half, each quarter, and so on. */
export function* withoutStretches<T>(items: readonly T[]): Edits<T[]> {
  for (let length = items.length; length > 0; length >>= 1) {
    for (let start = 0; start < items.length; start += length) yield replaced(items, start, [], length);
  }
}

/** How many more locks these steps take than they release. */
const held = (steps: Steps): number =>
  steps.filter((step) => (step as Fields).acquire).length - steps.filter((step) => (step as Fields).release).length;

function replaced<T>(items: readonly T[], start: number, others: readonly T[], length = 1): T[] {
  return [...items.slice(0, start), ...others, ...items.slice(start + length)];
}
