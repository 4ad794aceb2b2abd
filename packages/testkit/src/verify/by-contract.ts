import { defineWorkload, type WorkloadData } from '@pintos-ts/workload';
import { traceBack } from '../contract/blame.js';
import type { Breach } from '../contract/breach.js';
import { trial } from '../contract/trial.js';
import { PATIENCE_MS, search, type Found, type Search } from '../search/search.js';
import type { Subject } from '../search/subject.js';
import type { Inquiry } from './options.js';

export const kindOfBreach = ({ rule, methods }: Breach): string => [rule, ...methods].join();

export function searchContract(
  subject: Subject,
  common: Inquiry['common'],
  random: Iterable<WorkloadData>,
): Found<Breach> | undefined {
  const found = search<Breach>({
    ...common,
    random,
    attempt: (program, watched) => trial(subject, program, watched),
    kindOf: kindOfBreach,
    isBreakdown: () => true,
    survivor: () => undefined,
  });
  return found && blamed(found, subject, common.watchdog);
}

export function blamed(found: Found<Breach>, subject: Subject, watchdog: Search<Breach>['watchdog']): Found<Breach> {
  let { fault } = found;
  watchdog(() => (fault = traceBack(fault, subject, defineWorkload(found.workload).program)), PATIENCE_MS);
  return { ...found, fault };
}
