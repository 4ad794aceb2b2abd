import type { Run } from '../log/run.js';
import { nameOf, type Call } from '../workloads/workload.js';
import type { Circumstance, Fault } from './fault.js';
import { functionOf } from './words.js';

const OBJECT_OF: Partial<Record<Call, Circumstance>> = {
  acquire: 'lock',
  wait: 'condition',
  signal: 'condition',
  broadcast: 'condition',
};

/** A panic or a hang needs no rule: every call of a workload is legal. */
export function crashOf({ ending, entries }: Run): Fault | undefined {
  if (ending.kind !== 'panic' && ending.kind !== 'silence') return undefined;
  const last = entries.at(-1);
  const when = !last
    ? 'While the first thread was created, and slept until its start'
    : last.step.call === 'compute'
      ? `After ${nameOf(last.thread)} computed`
      : `After ${nameOf(last.thread)} called ${functionOf(last.step)}()`;
  const object = last && OBJECT_OF[last.step.call];
  const circumstances: Circumstance[] = object ? [object] : [];
  if (entries.some(({ step }) => step.call === 'try')) circumstances.push('try');
  const common = {
    circumstances,
    entry: entries.length - 1,
    required: 'The kernel goes on. Every one of these calls is legal.',
  };
  if (ending.kind !== 'panic') {
    return {
      ...common,
      rule: 'hang',
      symptom: 'silence',
      site: 'silence',
      seen: `${when}, no thread logged anything more.`,
    };
  }
  const hint = /interrupt 0x0e|Page.Fault/i.test(ending.message)
    ? ' That is a page fault: a null or stale pointer.'
    : '';
  // Many bugs end in the same assertion of list.c, or in a page fault, so the call helps to tell them apart.
  const site = `${/ at (\S+)/.exec(ending.message)?.[1]} ${object ?? last?.step.call}`;
  return { ...common, rule: 'panic', symptom: 'panic', site, seen: `${when}: "${ending.message}".${hint}` };
}
