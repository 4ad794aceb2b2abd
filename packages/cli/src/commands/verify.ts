import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { verify as verifyScheduler, verifyLike, type Verification, type VerifyOptions } from '@pintos-ts/testkit';
import type { Workload, WorkloadData } from '@pintos-ts/workload';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, oneLine, plain, say } from '../output/terminal.js';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { loadWorkload } from '../running/workloads.js';
import { saveAsNew } from '../system/files.js';
import { UsageError } from '../system/usage-error.js';
import { contenders, type Contender } from './verify-like.js';
import { blamingFile, loadRules } from './verify-rules.js';
import { watchdog } from './verify-watchdog.js';

interface Options {
  readonly runs: number;
  readonly seed: number;
  readonly rules?: string;
  readonly like?: string;
  readonly workload?: readonly string[];
  readonly json?: boolean;
}

/** One of the three questions that the command can put. */
interface Question {
  readonly contenders: readonly Contender[];
  /** What the scheduler did, if it passes. */
  readonly success: string;
  /** What a pass leaves unsaid. */
  readonly caveat?: string;
  /** For `--json`. */
  readonly fields: object;
  ask(options: VerifyOptions): Verification<object> & { readonly notes?: readonly string[] };
}

export default async function verify(context: Context, name: string, options: Options): Promise<number> {
  const { machine } = context;
  const { cpus = 1, switchCost = 0 } = machine;
  if (options.rules !== undefined && (cpus > 1 || switchCost > 0)) {
    throw new UsageError(
      'rules judge one CPU, on which a switch costs nothing: leave out --rules, or --cpus and --switch-cost',
    );
  }
  const plugin = context.build.schedulerFor([`-sched=${name}`, ...context.flags]);
  const question = await questionOf(context, plugin, options);
  const files = options.workload ?? [];
  const workloads: Workload[] = [];
  for (const file of files) workloads.push(await loadWorkload(file, { cpus }));

  const total = options.runs + files.length;
  const { runs, failure, report, notes, wasted, busy } = await withProgress((show) =>
    question.ask({
      ...machine,
      runs: options.runs,
      seed: options.seed,
      workloads,
      watchdog,
      onProgress: (done) => show(() => `${plugin.name}: ${done} of ${total} workloads`),
    }),
  );
  const file = failure && saveAsNew(`${plugin.name}-failure`, '.json', asFile(failure.workload));
  const failedOn = { ...machine, cpus: failure?.cpus };
  const [replay, otherReplay] = (file ? question.contenders : []).map(({ flags, modules }) =>
    commandLine([
      'simulate',
      file as string,
      ...flags,
      ...sharedOptions({ modules, timeLimit: undefined, machine: failedOn }),
    ]),
  );

  if (options.json) {
    const verdict = { passed: !failure, runs, notes, wasted, busy, failure, file, replay, otherReplay };
    sayJson({ scheduler: plugin.name, ...question.fields, ...verdict });
  } else if (!failure) {
    const own = files.length > 0 ? ` and ${files.length} of yours` : '';
    say(`${color.green('pass')} ${plugin.name} ${question.success} in ${options.runs} random workloads${own}.`);
    for (const line of aboutCpus(question, context, options, { wasted, busy })) say(line);
    for (const note of notes ?? []) say(`note: ${plain(note)}`);
    if (question.caveat) say(question.caveat);
  } else {
    const source = failure.source === undefined ? undefined : files[failure.source];
    const place = source
      ? `, in ${oneLine(source)}`
      : options.rules === undefined
        ? `, in workload ${runs} of ${total}`
        : '';
    const count = threadCount(failure.workload);
    say(
      `${color.red('FAIL')} ${plugin.name}${place}${failure.cpus ? `, on ${failure.cpus} CPUs` : ''}\n\n${plain(report)}\n`,
    );
    say(`Shrunk to ${count} thread${count === 1 ? '' : 's'} and saved as ${file}. To replay it:\n  ${replay}`);
    if (otherReplay) say(`  ${otherReplay}`);
  }
  return failure ? 1 : 0;
}

async function questionOf(context: Context, plugin: SchedulerPlugin, { rules, like }: Options): Promise<Question> {
  if (like !== undefined) {
    const [one, other] = await contenders(context, plugin, like);
    return {
      contenders: [one, other],
      success: `did just as ${oneLine(other.title)} did`,
      fields: { like },
      ask: (options) => verifyLike(plugin, other.plugin, { ...options, flags: one.flags, otherFlags: other.flags }),
    };
  }
  const [flags = []] = context.build.dealFlags(context.flags, [plugin.name]);
  const alone = [{ plugin, flags, modules: context.modules, title: plugin.name }];
  if (rules === undefined) {
    return {
      contenders: alone,
      success: 'kept the contract',
      caveat: 'Only the contract was judged, not the policy. For that, add --rules or --like.',
      fields: {},
      ask: (options) => verifyScheduler(plugin, { ...options, flags }),
    };
  }
  const set = await loadRules(rules);
  return {
    contenders: alone,
    success: `kept the contract and the rules of ${oneLine(set.name)}`,
    fields: { rules: set.name },
    ask: (options) => blamingFile(rules, () => verifyScheduler(plugin, { ...options, flags, rules: set })),
  };
}

/** Nothing, if every run had one CPU. */
function aboutCpus(
  { contenders }: Question,
  { machine: { cpus } }: Context,
  { runs, rules, like }: Options,
  { wasted = 0, busy = 0 }: Pick<Verification, 'wasted' | 'busy'>,
): string[] {
  const isByDefault = cpus === undefined && runs > 1 && contenders.every(({ plugin }) => plugin.multiCpu === true);
  if (rules !== undefined || !(isByDefault || (cpus ?? 1) > 1)) return [];
  const where = isByDefault ? 'Half of them ran on several CPUs.' : `They ran on ${cpus} CPUs.`;
  if (like !== undefined) return [where];
  if (wasted === 0) return [`${where} No time was wasted.`];
  const [idle, working] = [wasted, busy].map((ticks) => ticks.toLocaleString('en-US', { maximumFractionDigits: 2 }));
  return [where, `Ticks wasted, idle while a thread waited: ${idle}, against ${working} busy. That is no breach.`];
}

/** Created threads count too. */
function threadCount({ threads }: WorkloadData): number {
  const created = JSON.stringify(threads).split('{"create":').length - 1;
  return threads.reduce((sum, { count = 1 }) => sum + count, created);
}

/** One thread to a line. */
function asFile({ threads, ...rest }: WorkloadData): string {
  const fields = Object.entries(rest).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  return `{\n${fields.join('')}  "threads": [\n${threads.map((thread) => `    ${JSON.stringify(thread)}`).join(',\n')}\n  ]\n}\n`;
}
