import { flagsForEach, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { promiseNames, verify as verifyScheduler, verifyLike } from '@pintos-ts/testkit';
import type { RuleBreach, RuleVerification, StatedPromise, Verification, VerifyOptions } from '@pintos-ts/testkit';
import type { WorkloadData } from '@pintos-ts/workload';
import type { Bench } from './bench.js';
import { counted } from './counted.js';
import { contenders, type Contender } from './like.js';
import { MANY_BOOTS } from './plugins.js';
import { describeWorst, readPromises } from './promises.js';
import { blamingRules, isForOneCpu, loadRules } from './rule-sets.js';
import { UsageError } from './usage-error.js';
import type { UserModule } from './user-module.js';

type Passed = 'runs' | 'seed' | 'workloads' | 'watchdog' | 'shrink' | 'onProgress' | 'onShrink';

export interface Request extends Pick<VerifyOptions, Passed> {
  readonly rules?: string | UserModule;
  /** As the user wrote them, such as `fair` or `bounded-wait=500`. */
  readonly promises?: readonly string[];
  /** Another scheduler, that this one should behave like. */
  readonly like?: string | UserModule;
}

type Answer = Verification<object> & Partial<Pick<RuleVerification, 'notes' | 'worst'>>;

export interface Ruling extends Answer, Pick<Question, 'contenders' | 'ruleSet'> {
  /** What the scheduler did. It follows the scheduler's name in a sentence. */
  readonly summary: string;
  /** What else is to be said of a pass. */
  readonly remarks: readonly string[];
  /** The failure, if it is a broken rule or promise. */
  readonly breach?: RuleBreach;
}

/** One of the three questions that can be put. */
interface Question {
  readonly contenders: readonly [Contender, ...Contender[]];
  readonly ruleSet?: string;
  /** What the scheduler did, if it passes. */
  readonly success: string;
  ask(options: VerifyOptions): Answer;
  remarksOn(pass: Answer): string[];
}

/** Judges a scheduler over random workloads: by the contract, by promises and rules too, or against another. */
export async function verify(bench: Bench, name: string, request: Request): Promise<Ruling> {
  const { rules, promises = [], like, ...options } = request;
  const plugin = bench.build.schedulerFor([`-sched=${name}`, ...bench.flags]);
  const question =
    like !== undefined
      ? await likeness(bench, plugin, like)
      : rules === undefined && promises.length === 0
        ? contract(bench, plugin)
        : await policy(bench, plugin, rules, promises);
  for (const module of bench.modules) await module.prepare(MANY_BOOTS);
  const answer = question.ask({ ...bench.machine, ...options });
  const { failure, runs } = answer;
  const common = { ...answer, contenders: question.contenders, ruleSet: question.ruleSet };

  if (failure) {
    const breach = 'statement' in failure ? (failure as unknown as RuleBreach) : undefined;
    const fault = breach
      ? `broke the ${breach.isPromise ? 'promise' : 'rule'} "${breach.rule}"`
      : like
        ? 'behaved differently'
        : 'broke the contract';
    const machine = `${failure.cpus ? ` on ${failure.cpus} CPUs` : ''}${failure.frequency ? ` at ${failure.frequency} Hz` : ''}`;
    return { ...common, breach, summary: fault + machine, remarks: [] };
  }
  const own = options.workloads?.length ?? 0;
  return {
    ...common,
    summary: `${question.success} in ${counted(runs - own, 'random workload')}${own > 0 ? ` and ${own} of yours` : ''}`,
    remarks: question.remarksOn({ ...answer, runs: runs - own }),
  };
}

function alone(bench: Bench, plugin: SchedulerPlugin): Contender {
  const [flags = []] = flagsForEach(bench.build, bench.flags, [plugin.name]);
  return { plugin, flags, modules: bench.modules, title: plugin.name };
}

function contract(bench: Bench, plugin: SchedulerPlugin): Question {
  const contender = alone(bench, plugin);
  return {
    contenders: [contender],
    success: 'kept the contract',
    ask: (options) => verifyScheduler(plugin, { ...options, flags: contender.flags }),
    remarksOn: (pass) => [
      ...whereItRan(bench, plugin.multiCpu === true && pass.runs > 1).flatMap((where) => withWaste(where, pass)),
      `The policy itself was not judged. For that, add --rules, --like, or --promise with one of ${promiseNames.join(', ')}.`,
    ],
  };
}

async function policy(
  bench: Bench,
  plugin: SchedulerPlugin,
  rules: Request['rules'],
  stated: readonly string[],
): Promise<Question> {
  const contender = alone(bench, plugin);
  const promises = readPromises(stated);
  const set = rules === undefined ? undefined : await loadRules(rules);
  const { cpus = 1, switchCost, migrationCost } = bench.machine;
  if (cpus > 1 && set && isForOneCpu(set))
    throw new UsageError(`the rules of ${set.name} judge one CPU: leave out --cpus, or state a --promise instead`);
  if (switchCost || (migrationCost && (cpus > 1 || promises.length > 0)))
    throw new UsageError(
      'rules and promises judge switches that cost nothing: leave out --switch-cost and --migration-cost',
    );

  if (promises.length > 0 && bench.flags.some((flag) => flag.startsWith('-jitter')))
    throw new UsageError('promises judge kernel calls that take no time: leave out -jitter');

  const kept = [
    'the contract',
    ...(set ? [`the rules of ${set.name}`] : []),
    ...(stated.length > 0 ? [`the promise${stated.length > 1 ? 's' : ''} ${stated.join(', ')}`] : []),
  ];
  const judge = (options: VerifyOptions): Answer =>
    verifyScheduler(plugin, { ...options, flags: contender.flags, rules: set, promises: stated as StatedPromise[] });
  return {
    contenders: [contender],
    ruleSet: set?.name,
    success: `kept ${kept.slice(0, -1).join(', ')} and ${kept.at(-1)}`,
    ask: (options) => (rules === undefined ? judge(options) : blamingRules(rules, () => judge(options))),
    remarksOn({ runs, worst = {}, notes = [] }) {
      const isSpread = plugin.multiCpu === true && runs > 1;
      const isSetSpread = set?.rules.every(({ multiCpu }) => multiCpu) ?? true;
      const isMixed = bench.machine.cpus === undefined && isSpread && !isSetSpread && stated.length > 0;
      return [
        ...(isMixed
          ? ["Half of the promises' workloads ran on several CPUs."]
          : whereItRan(bench, isSpread && isSetSpread)),
        ...(stated.length > 0 && plugin.multiCpu !== true
          ? [`All ran on one CPU, since ${plugin.name} does not say multiCpu: true.`]
          : []),
        ...Object.entries(worst).map(([rule, value]) => describeWorst(rule, value, promises)),
        ...notes.map((note) => `note: ${note}`),
      ];
    },
  };
}

async function likeness(bench: Bench, plugin: SchedulerPlugin, like: string | UserModule): Promise<Question> {
  const [one, other] = await contenders(bench, plugin, like);
  return {
    contenders: [one, other],
    success: `did just as ${other.title} did`,
    ask: (options) => verifyLike(plugin, other.plugin, { ...options, flags: one.flags, otherFlags: other.flags }),
    remarksOn: ({ runs }) => whereItRan(bench, runs > 1 && [one, other].every((side) => side.plugin.multiCpu === true)),
  };
}

/** Nothing, if every run had one CPU. `isSpread` says whether half would have several, were no number given. */
function whereItRan({ machine: { cpus } }: Bench, isSpread: boolean): string[] {
  if (cpus === undefined) return isSpread ? ['Half of them ran on several CPUs.'] : [];
  return cpus > 1 ? [`They ran on ${cpus} CPUs.`] : [];
}

function withWaste(where: string, { wasted = 0, busy = 0 }: Answer): string[] {
  if (wasted === 0) return [`${where} No time was wasted.`];
  const [idle, working] = [wasted, busy].map((ticks) => ticks.toLocaleString('en-US', { maximumFractionDigits: 2 }));
  return [where, `Ticks wasted, idle while a thread waited: ${idle}, against ${working} busy. That is no breach.`];
}

/** The text of a failure's workload file, with one thread to a line. */
export function failureFile({ threads, ...rest }: WorkloadData): string {
  const fields = Object.entries(rest).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  return `{\n${fields.join('')}  "threads": [\n${threads.map((thread) => `    ${JSON.stringify(thread)}`).join(',\n')}\n  ]\n}\n`;
}
