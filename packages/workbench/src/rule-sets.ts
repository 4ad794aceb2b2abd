import { ruleSets, type Rule, type RuleSet, type RuleSetName } from '@pintos-ts/testkit';
import { UsageError } from './usage-error.js';
import type { UserModule } from './user-module.js';

const nameOf = (given: string | UserModule): string => (typeof given === 'string' ? given : given.source);

/** A bundled set by its name, or a file whose default export is a set, a rule or a list of rules. */
export async function loadRules(given: string | UserModule): Promise<RuleSet> {
  const name = nameOf(given);
  if (Object.hasOwn(ruleSets, name)) return ruleSets[name as RuleSetName];
  if (typeof given === 'string') {
    throw new UsageError(`there is no rule set or file "${given}". The sets are: ${Object.keys(ruleSets).join(', ')}`);
  }
  const exports = await given.load();
  const exported = Object(exports?.default ?? exports) as object;
  const isRules = Array.isArray(exported) || 'watch' in exported;
  // `verify` checks the shape.
  return (isRules ? { name, rules: [exported].flat() } : exported) as RuleSet;
}

/** The set has yet to be checked, so it may be anything. */
export const isForOneCpu = ({ rules }: RuleSet): boolean =>
  Array.isArray(rules) && rules.some((rule: Rule | undefined) => rule?.multiCpu === false);

/** A mistake in the rules is bad input, not a finding. */
export function blamingRules<T>(given: string | UserModule, work: () => T): T {
  const source = nameOf(given);
  try {
    return work();
  } catch (error) {
    const { name, message, cause } = error as Error;
    if (name === 'WorkloadError') throw new UsageError(`${source}: workload() made a bad workload: ${message}`);
    throw name === 'RuleError' ? new UsageError(`${source}: ${message}`, { cause }) : error;
  }
}
