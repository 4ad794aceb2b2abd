import { rangeFault, show } from '../report/text.js';
import type { BootOptions } from '../types/kernel.js';
import { BootError } from './boot-error.js';

/** Fills in the defaults, and checks the result. */
export function resolveOptions(build: BootOptions, boot: BootOptions): Required<BootOptions> {
  const options = {
    frequency: boot.frequency ?? build.frequency ?? 100,
    threadLimit: boot.threadLimit ?? build.threadLimit ?? 2 ** 20,
    timeLimit: boot.timeLimit ?? build.timeLimit ?? Infinity,
    callLimit: boot.callLimit ?? build.callLimit ?? 50_000_000,
    callSites: boot.callSites ?? build.callSites ?? 1000,
  };
  const { frequency, threadLimit, timeLimit, callLimit, callSites } = options;
  const fault =
    rangeFault('frequency', frequency, 19, 1000) ??
    rangeFault('threadLimit', threadLimit, 1) ??
    (callLimit === Infinity ? undefined : rangeFault('callLimit', callLimit, 1)) ??
    (callSites === Infinity ? undefined : rangeFault('callSites', callSites, 0)) ??
    (typeof timeLimit === 'number' && timeLimit > 0 ? undefined : `timeLimit must be positive, got ${show(timeLimit)}`);
  if (fault !== undefined) throw new BootError(fault);
  return options;
}
