import { functionOf, objectName } from '../judge/words.js';
import { nameOf, type Script, type Step, type Workload } from '../workloads/workload.js';

/** A step as a line of C, in PintOS's style. */
export function callOf(step: Step, workload: Workload): string {
  return `${functionOf(step)} (${argumentsOf(step, workload)})`;
}

export const bodyOf = (thread: number): string => `thread_${nameOf(thread).toLowerCase()}`;

function argumentsOf(step: Step, workload: Workload): string {
  const { call, arg } = step;
  if (call === 'create') return `"${nameOf(arg)}", ${(workload[arg] as Script).priority}, ${bodyOf(arg)}, NULL`;
  if (call === 'sleep' || call === 'priority' || call === 'nice') return `${arg}`;
  return objectsOf(step)
    .map((kind) => `&${objectName(kind, arg)}`)
    .join(', ');
}

/** The kinds of object that a step's argument stands for. */
export function objectsOf({ call }: Step): ('lock' | 'sema' | 'cond')[] {
  if (call === 'down' || call === 'up') return ['sema'];
  if (call === 'wait' || call === 'signal' || call === 'broadcast') return ['cond', 'lock'];
  return call === 'acquire' || call === 'try' || call === 'release' ? ['lock'] : [];
}
