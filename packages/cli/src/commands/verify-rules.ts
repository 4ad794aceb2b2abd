import { ruleSets, type RuleSet, type RuleSetName } from '@pintos-ts/testkit';
import { describeUserError } from '../loading/user-error.js';
import { isFile } from '../system/files.js';
import { UsageError } from '../system/usage-error.js';

/** `--rules` names a bundled set, or a file whose default export is a set, a rule or a list of rules. */
export async function loadRules(given: string): Promise<RuleSet> {
  if (Object.hasOwn(ruleSets, given)) return ruleSets[given as RuleSetName];
  if (!isFile(given)) {
    throw new UsageError(`there is no rule set or file "${given}". The sets are: ${Object.keys(ruleSets).join(', ')}`);
  }
  const { loadModule } = await import('../loading/user-module.js');
  const module = await loadModule(given);
  const exported = Object(module?.default ?? module) as object;
  const isRules = Array.isArray(exported) || 'watch' in exported;
  // `verify` checks the shape.
  return (isRules ? { name: given, rules: [exported].flat() } : exported) as RuleSet;
}

/** A mistake in the rules is bad input, not a finding. */
export function blamingFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { name, message, cause } = error as Error;
    if (name === 'WorkloadError') throw new UsageError(`${file}: workload() made a bad workload: ${message}`);
    if (name !== 'RuleError') throw error;
    throw new UsageError(`${file}: ${describeUserError({ message, stack: (cause as Error | undefined)?.stack })}`);
  }
}
