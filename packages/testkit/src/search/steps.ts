import type { StepData, ThreadData, WorkloadData } from '@pintos-ts/workload';

// Ways to walk a workload's steps, which nest in loops and in created threads.

export type Steps = readonly StepData[];

export function innerSteps(step: StepData): Steps | undefined {
  if (typeof step === 'string') return undefined;
  return 'create' in step ? step.create.steps : 'repeat' in step ? step.steps : undefined;
}

export function withInnerSteps(step: StepData, steps: Steps): StepData {
  if (typeof step === 'string') return step;
  return 'create' in step ? { create: { ...step.create, steps } } : { ...step, steps };
}

export function allSteps({ threads }: WorkloadData): StepData[] {
  const flat = (steps: Steps): StepData[] => steps.flatMap((step) => [step, ...flat(innerSteps(step) ?? [])]);
  return threads.flatMap(({ steps }) => flat(steps));
}

/** Replaces every step, the outer ones first. */
export function mapSteps(workload: WorkloadData, change: (step: StepData) => Steps): WorkloadData {
  const map = (steps: Steps): Steps =>
    steps.flatMap(change).map((step) => {
      const inner = innerSteps(step);
      return inner ? withInnerSteps(step, map(inner)) : step;
    });
  return { ...workload, threads: workload.threads.map((thread) => ({ ...thread, steps: map(thread.steps) })) };
}

export const isCreate = (step: StepData): step is Extract<StepData, { create: unknown }> =>
  typeof step === 'object' && 'create' in step;

/** The locks, semaphores and conditions that a step names. */
export function objectsOf(step: StepData): string[] {
  if (typeof step === 'string' || 'log' in step) return [];
  return Object.values(step).filter((value) => typeof value === 'string');
}

/** Created threads count too. */
export function threadCount(workload: WorkloadData): number {
  const own = workload.threads.reduce((sum, { count = 1 }) => sum + count, 0);
  return own + allSteps(workload).filter(isCreate).length;
}

/** Roughly what it costs to read and to run: ten ticks weigh as much as a step. */
export function sizeOf(workload: WorkloadData): number {
  const ticksOf = (step: StepData): number =>
    typeof step === 'string' ? 0 : 'run' in step ? step.run : 'sleep' in step ? step.sleep : 0;
  return allSteps(workload).reduce((sum, step) => sum + 1 + ticksOf(step) / 10, workload.threads.length);
}

/** Declares only the semaphores that are used. Through JSON, so that what is run is what a file would hold. */
export function tidy(workload: WorkloadData): WorkloadData {
  const used = new Set(allSteps(workload).flatMap(objectsOf));
  const kept = Object.entries(workload.semaphores ?? {}).filter(([name]) => used.has(name));
  const semaphores = kept.length > 0 ? Object.fromEntries(kept) : undefined;
  return JSON.parse(JSON.stringify({ ...workload, semaphores })) as WorkloadData;
}

/** Names the threads t1, t2, ..., the created ones last. */
export function numbered(workload: Omit<WorkloadData, 'threads'> & { threads: readonly Draft[] }): WorkloadData {
  let count = 0;
  const named = <T extends object>(thread: T): T & { name: string } =>
    Object.assign({ name: '' }, thread, { name: `t${++count}` });
  const threads = workload.threads.map(named);
  return tidy(mapSteps({ ...workload, threads }, (step) => [isCreate(step) ? { create: named(step.create) } : step]));
}

export type Draft = Omit<ThreadData, 'name'>;
