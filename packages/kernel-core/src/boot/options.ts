import { grouped, rangeFault, show } from '../report/text.js';
import type { Options } from '../state/core.js';
import { MAX_CPUS } from '../types/constants.js';
import type { BootOptions } from '../types/kernel.js';
import { BootError } from './boot-error.js';

const MAX_COST = 1_000_000;

/** Fills in the defaults, and checks the result. */
export function resolveOptions(build: BootOptions, boot: BootOptions): Options {
  const options = {
    frequency: boot.frequency ?? build.frequency ?? 100,
    threadLimit: boot.threadLimit ?? build.threadLimit ?? 2 ** 20,
    timeLimit: boot.timeLimit ?? build.timeLimit ?? Infinity,
    callLimit: boot.callLimit ?? build.callLimit ?? 50_000_000,
    callSites: boot.callSites ?? build.callSites ?? 1000,
    cpus: boot.cpus ?? build.cpus ?? 1,
    switchCost: boot.switchCost ?? build.switchCost ?? 0,
    migrationCost: boot.migrationCost ?? build.migrationCost ?? 0,
    idleLimit: boot.idleLimit ?? build.idleLimit ?? 100_000,
    replay: boot.replay ?? build.replay,
  };
  const { frequency, threadLimit, timeLimit, callLimit, callSites, cpus, switchCost, migrationCost, idleLimit } =
    options;
  const fault =
    rangeFault('frequency', frequency, 19, 1000) ??
    rangeFault('threadLimit', threadLimit, 1) ??
    limitFault('callLimit', callLimit, 1) ??
    limitFault('callSites', callSites, 0) ??
    limitFault('idleLimit', idleLimit, 1) ??
    rangeFault('cpus', cpus, 1, MAX_CPUS) ??
    costFault('switchCost', switchCost) ??
    costFault('migrationCost', migrationCost) ??
    (typeof timeLimit === 'number' && timeLimit > 0 ? undefined : `timeLimit must be positive, got ${show(timeLimit)}`);
  if (fault !== undefined) throw new BootError(fault);
  return options;
}

function limitFault(what: string, value: number, min: number): string | undefined {
  return value === Infinity ? undefined : rangeFault(what, value, min);
}

function costFault(what: string, ticks: number): string | undefined {
  if (typeof ticks === 'number' && ticks >= 0 && ticks <= MAX_COST) return undefined;
  return `${what} must be a number of ticks from 0 to ${grouped(MAX_COST)}, got ${show(ticks)}`;
}
