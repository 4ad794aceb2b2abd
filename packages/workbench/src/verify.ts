import { flagsForEach, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { verify as verifyScheduler, verifyLike } from '@pintos-ts/testkit';
import type { RuleBreach, Verification, VerifyOptions } from '@pintos-ts/testkit';
import type { WorkloadData } from '@pintos-ts/workload';
import type { Bench } from './bench.js';
import { contenders, type Contender } from './like.js';
import { blamingRules, loadRules } from './rule-sets.js';
import { UsageError } from './usage-error.js';
import type { UserModule } from './user-module.js';

export interface Request extends Pick<VerifyOptions, 'runs' | 'seed' | 'workloads' | 'watchdog' | 'onProgress'> {
  readonly rules?: string | UserModule;
  /** Another scheduler, that this one should behave like. */
  readonly like?: string | UserModule;
}

type Answer = Verification<object> & { readonly notes?: readonly string[] };

export interface Ruling extends Answer, Pick<Question, 'contenders' | 'ruleSet'> {
  /** What the scheduler did. It follows the scheduler's name in a sentence. */
  readonly summary: string;
  /** What else is to be said of a pass. */
  readonly remarks: readonly string[];
  /** The failure, if it is a broken rule. */
  readonly breach?: RuleBreach;
}

/** One of the three questions that can be put. */
interface Question {
  readonly contenders: readonly [Contender, ...Contender[]];
  readonly ruleSet?: string;
  /** What the scheduler did, if it passes. */
  readonly success: string;
  /** What a pass leaves unsaid. */
  readonly caveat?: string;
  ask(options: VerifyOptions): Answer;
}

/** Judges a scheduler over random workloads: by the contract, by rules too, or against another. */
export async function verify(bench: Bench, name: string, request: Request): Promise<Ruling> {
  const { rules, like, ...options } = request;
  const { cpus = 1, switchCost = 0 } = bench.machine;
  if (rules !== undefined && (cpus > 1 || switchCost > 0)) {
    throw new UsageError(
      'rules judge one CPU, on which a switch costs nothing: leave out --rules, or --cpus and --switch-cost',
    );
  }
  const question = await questionOf(bench, bench.build.schedulerFor([`-sched=${name}`, ...bench.flags]), request);
  const answer = question.ask({ ...bench.machine, ...options });
  const { failure, runs, notes = [] } = answer;
  const common = { ...answer, contenders: question.contenders, ruleSet: question.ruleSet };

  if (failure) {
    const breach = 'statement' in failure ? (failure as unknown as RuleBreach) : undefined;
    const fault = breach ? `broke the rule "${breach.rule}"` : like ? 'behaved differently' : 'broke the contract';
    return { ...common, breach, summary: `${fault}${failure.cpus ? ` on ${failure.cpus} CPUs` : ''}`, remarks: [] };
  }
  const own = options.workloads?.length ?? 0;
  return {
    ...common,
    summary: `${question.success} in ${options.runs ?? runs - own} random workloads${own > 0 ? ` and ${own} of yours` : ''}`,
    remarks: [
      ...(rules === undefined ? aboutCpus(bench, question, answer, runs - own) : []),
      ...notes.map((note) => `note: ${note}`),
      ...(question.caveat ? [question.caveat] : []),
    ],
  };
}

async function questionOf(bench: Bench, plugin: SchedulerPlugin, { rules, like }: Request): Promise<Question> {
  if (like !== undefined) {
    const [one, other] = await contenders(bench, plugin, like);
    return {
      contenders: [one, other],
      success: `did just as ${other.title} did`,
      ask: (options) => verifyLike(plugin, other.plugin, { ...options, flags: one.flags, otherFlags: other.flags }),
    };
  }
  const [flags = []] = flagsForEach(bench.build, bench.flags, [plugin.name]);
  const alone = [{ plugin, flags, modules: bench.modules, title: plugin.name }] as const;
  if (rules === undefined) {
    return {
      contenders: alone,
      success: 'kept the contract',
      caveat: 'Only the contract was judged, not the policy. For that, add --rules or --like.',
      ask: (options) => verifyScheduler(plugin, { ...options, flags }),
    };
  }
  const set = await loadRules(rules);
  return {
    contenders: alone,
    ruleSet: set.name,
    success: `kept the contract and the rules of ${set.name}`,
    ask: (options) => blamingRules(rules, () => verifyScheduler(plugin, { ...options, flags, rules: set })),
  };
}

/** Nothing, if every run had one CPU. */
function aboutCpus({ machine: { cpus } }: Bench, { contenders }: Question, answer: Answer, runs: number): string[] {
  const { wasted = 0, busy = 0 } = answer;
  const isByDefault = cpus === undefined && runs > 1 && contenders.every(({ plugin }) => plugin.multiCpu === true);
  if (!(isByDefault || (cpus ?? 1) > 1)) return [];
  const where = isByDefault ? 'Half of them ran on several CPUs.' : `They ran on ${cpus} CPUs.`;
  if (contenders.length > 1) return [where];
  if (wasted === 0) return [`${where} No time was wasted.`];
  const [idle, working] = [wasted, busy].map((ticks) => ticks.toLocaleString('en-US', { maximumFractionDigits: 2 }));
  return [where, `Ticks wasted, idle while a thread waited: ${idle}, against ${working} busy. That is no breach.`];
}

/** The text of a failure's workload file, with one thread to a line. */
export function failureFile({ threads, ...rest }: WorkloadData): string {
  const fields = Object.entries(rest).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  return `{\n${fields.join('')}  "threads": [\n${threads.map((thread) => `    ${JSON.stringify(thread)}`).join(',\n')}\n  ]\n}\n`;
}
