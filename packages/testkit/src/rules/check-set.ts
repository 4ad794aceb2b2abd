import type { Case, Rule, RuleSet } from './rule.js';

export const ruleError = (message: string, cause?: unknown): Error =>
  Object.assign(new Error(message, { cause }), { name: 'RuleError' });

export function threw(who: string, cause: unknown): Error {
  return ruleError(`${who} threw: ${cause instanceof Error ? cause.message : String(cause)}`, cause);
}

/** A set may come from plain JavaScript, so its type proves nothing. */
export function checkedSet(set: RuleSet): RuleSet {
  const { name, rules, workload, judges, scope, runs, cases } = Object(set) as RuleSet;
  if (typeof name !== 'string' || !Array.isArray(rules) || rules.length === 0) {
    throw ruleError('a rule set needs a name and at least one rule: { name, rules: [{ name, statement, watch }] }');
  }
  rules.forEach((rule: Rule | undefined, index) => {
    if (typeof rule?.name !== 'string' || typeof rule.statement !== 'string' || typeof rule.watch !== 'function') {
      throw ruleError(`rule ${index + 1} of the set "${name}" needs a name, a statement and a method watch()`);
    }
  });
  if (runs !== undefined && !(Number.isInteger(runs) && runs > 0))
    throw ruleError(`runs of the set "${name}" must be a whole number above 0`);
  if (cases !== undefined && !(Array.isArray(cases) && cases.every((each: Case | undefined) => each?.workload)))
    throw ruleError(`cases of the set "${name}" must be a list of { workload }`);

  function blaming<Args extends unknown[], Result>(method: string, action: (...args: Args) => Result): typeof action {
    return (...args) => {
      try {
        return action.apply(set, args);
      } catch (error) {
        throw threw(`${method}() of the set "${name}"`, error);
      }
    };
  }
  return {
    ...{ name, rules, scope, runs, cases },
    workload: workload && blaming('workload', workload),
    judges: judges && blaming('judges', judges),
  };
}

const MOMENTS = ['created', 'enqueued', 'picked', 'asked', 'ticked', 'charged', 'niceChanged', 'settled', 'ended'];

/** A misspelt moment would never come, and so the rule would always pass. */
export function checkWatcher({ name }: Rule, watcher: object): void {
  const stranger = Object.entries(watcher).find(
    ([key, value]) => typeof value === 'function' && !MOMENTS.includes(key),
  );
  if (stranger)
    throw ruleError(`rule "${name}" watches for ${stranger[0]}(), but the moments are ${MOMENTS.join(', ')}`);
}
