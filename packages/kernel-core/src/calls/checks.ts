import { closest, distance } from 'fastest-levenshtein';
import { warnOnce } from '../report/console.js';
import { misuse } from '../report/panic.js';
import { rangeFault, show } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { MAX_CPUS, NICE_MAX, NICE_MIN, PRI_MAX, PRI_MIN } from '../types/constants.js';
import type { Thread, ThreadOptions } from '../types/thread.js';

// Arguments are checked as a call is made, while the user's line is still on the stack.

const OPTION_KEYS: readonly string[] = ['priority', 'nice', 'params', 'affinity'];
export const ARRIVAL_KEYS = [...OPTION_KEYS, 'name', 'at', 'body'];

export const ASYNC_BODY = 'a thread body cannot be async: write function* () {}, with yield* in place of await';

export function checkInteger(core: Core, call: string, what: string, value: number, min?: number, max?: number): void {
  const fault = rangeFault(what, value, min, max);
  if (fault !== undefined) misuse(core, `${call}(): ${fault}`);
}

export function checkTicks(core: Core, call: string, what: string, ticks: number): void {
  if (typeof ticks === 'number' && ticks >= 0 && ticks <= Number.MAX_SAFE_INTEGER) return;
  misuse(core, `${call}(): ${what} must be a number from 0 to 2^53, got ${show(ticks)}`);
}

export function checkParams(core: Core, call: string, params: unknown): void {
  if (typeof params === 'object' && params !== null) return;
  misuse(core, `${call}(): params must be an object such as { tickets: 50 }, got ${show(params)}`);
}

export function checkPriority(core: Core, call: string, priority: number): void {
  checkInteger(core, call, 'a priority', priority, PRI_MIN, PRI_MAX);
}

export function checkNice(core: Core, call: string, nice: number): void {
  checkInteger(core, call, 'nice', nice, NICE_MIN, NICE_MAX);
}

export function checkName(core: Core, call: string, name: string): void {
  if (typeof name !== 'string') misuse(core, `${call}(): a name must be a string, got ${show(name)}`);
}

export function checkOwnThread(core: Core, call: string, thread: Thread): Tcb {
  if ((thread as Tcb | undefined)?.core === core) return thread as Tcb;
  return misuse(core, `${call}(): ${show(thread)} is no thread, or belongs to another kernel`);
}

export function checkThread(
  core: Core,
  call: string,
  name: string,
  body: unknown,
  options: ThreadOptions,
  known = OPTION_KEYS,
): void {
  checkName(core, call, name);
  if (typeof body !== 'function') {
    misuse(core, `${call}(): a body must be a generator function, not yet called; got ${show(body)}`);
  }
  if (functionKind(body).startsWith('Async')) misuse(core, `${call}(): ${ASYNC_BODY}`);
  if (typeof options !== 'object' || options === null) {
    misuse(core, `${call}(): options must be an object such as { priority: 40 }, got ${show(options)}`);
  }
  if (options.priority !== undefined) checkPriority(core, call, options.priority);
  if (options.nice !== undefined) checkNice(core, call, options.nice);
  if (options.affinity !== undefined) checkAffinity(core, call, options.affinity);
  for (const key in options) if (!known.includes(key)) warnOfOption(core, call, key, known);
}

function checkAffinity(core: Core, call: string, affinity: readonly number[]): void {
  const fault = affinityFault(affinity, core.cpus.length);
  if (fault !== undefined) misuse(core, `${call}(): ${fault}`, undefined, 'BAD_AFFINITY');
}

function affinityFault(affinity: readonly number[], cpus: number): string | undefined {
  if (!Array.isArray(affinity) || affinity.length === 0) {
    return 'an affinity must list at least one CPU, such as [0]; leave it out to allow all';
  }
  const numbers: readonly number[] = affinity;
  for (const cpu of numbers) {
    const fault = rangeFault('a CPU in an affinity', cpu, 0, MAX_CPUS - 1);
    if (fault !== undefined) return fault;
  }
  const highest = numbers.reduce((a, b) => Math.max(a, b));
  if (highest < cpus) return undefined;
  const machine = cpus === 1 ? 'only CPU 0' : `CPUs 0 to ${cpus - 1}`;
  return `there is no CPU ${highest}: the machine has ${machine}. Run with --cpus ${highest + 1}, or change the affinity`;
}

/** Only a warning, since a scheduler sees the options and may have a use for more. */
function warnOfOption(core: Core, call: string, key: string, known: readonly string[]): void {
  const nearest = closest(key, known);
  const advice = distance(key, nearest) <= 2 ? `Did you mean "${nearest}"?` : 'Values for a scheduler go in "params".';
  warnOnce(core, `${call}(): the kernel ignores the option ${show(key)}. ${advice}`);
}

/** `GeneratorFunction`, `AsyncFunction` or `AsyncGeneratorFunction`; empty for a plain function. */
export function functionKind(fn: object): string {
  return (fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? '';
}
