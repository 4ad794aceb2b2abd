import { NICE_MAX, NICE_MIN, PRI_MAX, PRI_MIN } from '../constants.js';
import type { Core } from '../core/core.js';
import { misuse } from '../report/panic.js';
import { rangeFault, show } from '../report/text.js';
import type { ThreadOptions } from '../types/thread.js';

// Arguments are checked as a call is made, while the user's line is still on the stack.

export const ASYNC_BODY = 'a thread body cannot be async: write function* () {}, with yield* in place of await';

export function checkInteger(core: Core, call: string, what: string, value: number, min?: number, max?: number): void {
  const fault = rangeFault(what, value, min, max);
  if (fault !== undefined) misuse(core, `${call}(): ${fault}`);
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

export function checkThread(core: Core, call: string, name: string, body: unknown, options: ThreadOptions): void {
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
}

/** `GeneratorFunction`, `AsyncFunction` or `AsyncGeneratorFunction`; empty for a plain function. */
export function functionKind(fn: object): string {
  return (fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? '';
}
