import type { RuleBreach } from '../../rules/breach.js';
import type { Rule } from '../../rules/rule.js';
import { BestFit } from './best-fit.js';
import { loadAverage, loadAverageBy, recentCpu, recentCpuBy, steadyFigures } from './figures.js';
import { priorityFormula, priorityFormulaBy } from './priorities.js';
import { notesOf } from './readings.js';

// A rule on the numbers breaks when its last reading is ruled out, which can be long after the scheduler went wrong.

const WITH_READINGS = [loadAverage, recentCpu, priorityFormula];

export const hasReadings = (breach: RuleBreach, rules: readonly Rule[]): boolean =>
  rules.some((rule) => rule.name === breach.rule && WITH_READINGS.includes(rule));

/**
 * The same failure, told as the first departure from the reading that fits the scheduler best. `survey` lets a rule
 * watch some of the scheduler's runs, and `judge` repeats the one that failed.
 */
export function retold(
  breach: RuleBreach,
  survey: (rule: Rule) => void,
  judge: (rules: readonly Rule[]) => RuleBreach | undefined,
): RuleBreach {
  const unsteady = judge(steadyFigures);
  if (unsteady) return unsteady;

  const fit = new BestFit();
  survey(fit.rule);
  const { best } = fit;
  const rules = [loadAverageBy(best), recentCpuBy(best), priorityFormulaBy(best)];
  const first = judge(rules.slice(0, rules.findIndex(({ name }) => name === breach.rule) + 1)) ?? breach;
  const notes = notesOf(best);
  const remarks = [
    notes.length > 0 && `This goes by the reading of the rules that fits the scheduler best: ${notes.join(' ')}`,
    first.time < breach.time && `Other readings are allowed, but by tick ${breach.time} none fits this run.`,
  ];
  return { ...first, required: [first.required, ...remarks.filter(Boolean)].join(' ') };
}
