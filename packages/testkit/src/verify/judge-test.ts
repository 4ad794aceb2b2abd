import { flagsForEach, type KernelBuild, type Program } from '@pintos-ts/kernel-core';
import { loadAverage, recentCpu } from '../pintos/mlfqs/figures.js';
import { hasReadings, retold } from '../pintos/mlfqs/retell.js';
import { ruleSets, type RuleSetName } from '../pintos/sets.js';
import { describeRuleBreach, type RuleBreach } from '../rules/breach.js';
import { Referee } from '../rules/referee.js';
import type { Rule } from '../rules/rule.js';
import type { Subject } from '../search/subject.js';

/** As much of a `PintosTest` as it takes to run it. */
export interface JudgedTest {
  readonly name: string;
  readonly group: string;
  readonly flags: readonly string[];
  readonly timeLimit: number;
  readonly main: Program;
}

export interface JudgeOptions {
  /** The flags and the time limit that `runTests` was given. */
  readonly flags?: readonly string[];
  readonly timeLimit?: number;
}

export interface Judgement {
  /** The smallest set that the test needs. None, if the rules do not cover its scheduler or machine. */
  readonly rules: RuleSetName | undefined;
  /** The first breach in the test's run. */
  readonly breach: RuleBreach | undefined;
  /** For people to read. It also says so if no rule broke. */
  readonly report: string;
}

/** The handout asks for no donation and no order among waiters. */
const BEYOND_HANDOUT = /^(priority-(donate-.*|sema|condvar)|mlfqs-block)$/;
export const isBeyondHandout = ({ name }: Pick<JudgedTest, 'name'>): boolean => BEYOND_HANDOUT.test(name);
const IN_HANDOUT =
  /^(alarm-(single|multiple|simultaneous|priority|zero|negative)|priority-(change|fifo|preempt)|mlfqs-(load-(1|60|avg)|recent-1|fair-20?|nice-(2|10)))$/;
/** Twenty times what the longest of the 27 takes. A run that polls for ever must not keep the user waiting. */
const MOST_STEPS = 2_000_000;
/** How far past a breach the run is followed, to see how the scheduler reads the 4.4BSD rules. */
const SECONDS_SURVEYED = 15;

const isChoice = (flag: string): boolean => /^-(mlfqs$|sched=)/.test(flag);

/** Runs one test again, and finds the first moment at which its scheduler broke a rule. */
export function judgeTest(build: KernelBuild, test: JudgedTest, options: JudgeOptions = {}): Judgement {
  const subject = subjectOf(build, test, options.flags ?? []);
  const names = [subject.plugin.name, ...(subject.plugin.aliases ?? [])];
  const family = names.includes('mlfqs') ? 'mlfqs' : 'priority';
  if (test.flags.some(isChoice) && !names.includes(family)) {
    return { rules: undefined, breach: undefined, report: `No rules are known for ${subject.plugin.name}.` };
  }

  const { frequency, cpus, switchCost } = build.boot(subject.flags);
  if (cpus > 1 || switchCost > 0) {
    return { rules: undefined, breach: undefined, report: 'The rules are for one CPU whose switches take no time.' };
  }

  function run(rules: readonly Rule[], timeLimit = options.timeLimit ?? test.timeLimit): Referee {
    const referee = new Referee(subject, rules, { frequency, timeLimit });
    referee.keepHistory().start(test.main, test.name);
    referee.step(MOST_STEPS);
    return referee;
  }

  function judgeBy(rules: RuleSetName): Judgement {
    const referee = run(ruleSets[rules].rules);
    let { breach } = referee;
    // The decay magnifies an error in the load, so a wrong load can show there before it does in its own two digits.
    if (breach?.rule === recentCpu.name && breach.time > 0 && breach.time % frequency === 0) {
      breach = run([loadAverage]).breach ?? breach;
    }
    if (breach && hasReadings(breach, ruleSets[rules].rules)) {
      const until = breach.time / frequency + SECONDS_SURVEYED;
      breach = retold(
        breach,
        (rule) => run([rule], until),
        (by) => run(by, until).breach,
      );
    }
    const extent = referee.isOver ? 'this run' : `the first ${MOST_STEPS.toLocaleString('en')} steps of this run`;
    const report = breach
      ? `The first rule broken, of the set ${rules}:\n${describeRuleBreach(breach)}`
      : `No rule of the set ${rules} was broken in ${extent}.`;
    return { rules, breach, report };
  }

  if (BEYOND_HANDOUT.test(test.name)) return judgeBy(family);
  const judgement = judgeBy(`${family}-handout`);
  // There is no knowing what an instructor's own test needs.
  return judgement.breach || IN_HANDOUT.test(test.name) ? judgement : judgeBy(family);
}

/** The scheduler and flags that `runTests` boots this test with. */
function subjectOf(build: KernelBuild, test: JudgedTest, flags: readonly string[]): Subject {
  const choice = test.flags.some(isChoice) ? test.flags : test.group === 'mlfqs' ? ['-mlfqs'] : flags;
  const plugin = build.schedulerFor(choice);
  const everyName = build.schedulers.map(({ name }) => name);
  const dealt = flagsForEach(build, flags, [...everyName, plugin.name]).at(-1) ?? [];
  return { plugin, flags: [...dealt, ...test.flags.filter((flag) => !isChoice(flag))] };
}
