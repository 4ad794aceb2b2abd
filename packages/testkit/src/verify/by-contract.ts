import { defineWorkload } from '@pintos-ts/workload';
import { traceBack } from '../contract/blame.js';
import type { Breach } from '../contract/breach.js';
import { trial } from '../contract/trial.js';
import { PATIENCE_MS, search, type Found, type Search } from '../search/search.js';
import type { Subject } from '../search/subject.js';
import { forAnyPolicy } from '../workloads/any-policy.js';
import { generated } from '../workloads/dice.js';
import { DEFAULT_RUNS, stagesFor } from './machines.js';
import type { Inquiry } from './options.js';

export const kindOfBreach = ({ rule, methods }: Breach): string => [rule, ...methods].join();

export function searchContract(
  subject: Subject,
  inquiry: Inquiry,
  count: number = inquiry.runs ?? DEFAULT_RUNS,
  common: Inquiry['common'] = inquiry.common,
): Found<Breach> | undefined {
  for (const { machine, runs } of stagesFor([subject], inquiry.machine, count)) {
    const placed = inquiry.place(subject, machine);
    const lead = search<Breach>({
      ...common,
      machine,
      random: generated((dice) => forAnyPolicy(dice, machine.cpus), runs, inquiry.seed),
      attempt: ({ program }, watched) => trial(placed, program, watched, (result) => inquiry.addTime(result)),
      kindOf: kindOfBreach,
      isBreakdown: () => true,
      survivor: () => undefined,
    });
    if (lead) return blamed(lead.shrink(), placed, common.watchdog);
  }
  return undefined;
}

export function blamed(found: Found<Breach>, subject: Subject, watchdog: Search<Breach>['watchdog']): Found<Breach> {
  let { fault } = found;
  watchdog(() => (fault = traceBack(fault, subject, defineWorkload(found.workload).program)), PATIENCE_MS);
  return { ...found, fault };
}
