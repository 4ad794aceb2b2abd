import { withoutStretches } from '@pintos-ts/testkit/internal';
import { isLegal, textOf, type Script, type Step, type Workload } from './workload.js';

/** Every legal workload that is one edit simpler, the boldest first. */
export function simplerThan(workload: Workload): Workload[] {
  const edits = [
    ...withoutThreads(workload),
    ...inEachScript(workload, withoutSteps),
    ...inEachScript(workload, plainer),
  ];
  const distinct = new Map(edits.map(tidy).map((simpler) => [textOf(simpler), simpler]));
  distinct.delete(textOf(workload));
  return [...distinct.values()].filter(isLegal);
}

/** Each thread stops after so many steps, and only releases its locks. */
export function cutShort(workload: Workload, taken: readonly number[]): Workload {
  return tidy(
    workload.map(({ priority, steps }, thread) => {
      const kept = steps.slice(0, taken[thread] ?? 0);
      const held = new Set<number>();
      for (const step of kept) {
        if (takesLock(step)) held.add(step.arg);
        if (step.call === 'release') held.delete(step.arg);
      }
      return { priority, steps: [...kept, ...[...held].map((arg): Step => ({ call: 'release', arg }))] };
    }),
  );
}

const takesLock = ({ call }: Step): boolean => call === 'acquire' || call === 'try';

/** A thread goes with those that it creates, or leaves them to its creator. */
function* withoutThreads(workload: Workload): Iterable<Workload> {
  for (const [thread, { steps: own }] of workload.entries()) {
    const creations = own.filter(({ call }) => call === 'create');
    if (thread === 0) {
      for (const { arg } of creations) yield tidyFrom(workload, arg);
      continue;
    }
    for (const instead of [[], creations]) {
      yield workload.map(({ priority, steps }) => ({
        priority,
        steps: steps.flatMap((step) => (step.call === 'create' && step.arg === thread ? instead : [step])),
      }));
    }
  }
}

function* inEachScript(workload: Workload, edits: (steps: readonly Step[]) => Iterable<Step[]>): Iterable<Workload> {
  for (const [thread, script] of workload.entries()) {
    for (const steps of edits(script.steps)) yield workload.with(thread, { ...script, steps });
  }
}

function* withoutSteps(steps: readonly Step[]): Iterable<Step[]> {
  yield* withoutStretches(steps);
  for (const [start, step] of steps.entries()) {
    if (!takesLock(step)) continue;
    const end = steps.findIndex(({ call, arg }, at) => at > start && call === 'release' && arg === step.arg);
    yield steps.filter((_, at) => at < start || at > end);
    yield steps.filter((_, at) => at !== start && at !== end);
  }
}

function* plainer(steps: readonly Step[]): Iterable<Step[]> {
  for (const [index, { call, arg }] of steps.entries()) {
    if (call === 'try') yield steps.with(index, { call: 'acquire', arg });
    if (call === 'broadcast') yield steps.with(index, { call: 'signal', arg });
    if ((call !== 'compute' && call !== 'sleep') || arg <= 1) continue;
    for (const fewer of [1, Math.floor(arg / 2)]) yield steps.with(index, { call, arg: fewer });
  }
}

const tidy = (workload: Workload): Workload => tidyFrom(workload, 0);

/** Keeps the threads that come from `first`, and numbers them in order. */
function tidyFrom(workload: Workload, first: number): Workload {
  const kept = [first];
  const scripts: Script[] = [];
  for (const thread of kept) {
    const { priority, steps } = workload[thread] as Script;
    const renumber = (step: Step): Step => (step.call === 'create' ? { ...step, arg: kept.push(step.arg) - 1 } : step);
    scripts.push({ priority, steps: steps.map(renumber) });
  }
  return scripts;
}
