import { builtIn } from '../workloads/built-in.js';
import { textOf, type Policy } from '../workloads/workload.js';
import template from './probe.c?raw';

/** The text of `probe.c`. */
export function probeSource(): string {
  return template
    .replace(' PRIORITY_WORKLOADS', stringLiteral('priority'))
    .replace(' MLFQS_WORKLOADS', stringLiteral('mlfqs'));
}

/** One workload to a line of the string, and none of the source's lines too long. */
function stringLiteral(policy: Policy): string {
  const pieces = builtIn[policy].flatMap((workload) => `${textOf(workload)}\\n`.match(/.{1,72}( |$)/g) ?? []);
  return pieces.map((piece) => `\n  "${piece}"`).join('');
}
