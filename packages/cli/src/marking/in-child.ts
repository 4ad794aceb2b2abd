import type { Bench } from '@pintos-ts/workbench/bench';
import { check, explain, judgeFailure, rulesFor, type Verdict } from '@pintos-ts/workbench/check';
import { declares } from '@pintos-ts/workbench/flags';
import { testsThatCount, whyNoCredit } from '@pintos-ts/workbench/marks';
import { isEndlessLoop } from '@pintos-ts/workbench/modules/loop-guard';
import type { PluginModule } from '@pintos-ts/workbench/plugins';
import { loadTests } from '@pintos-ts/workbench/tests';
import { isUsageError } from '@pintos-ts/workbench/usage-error';
import { verify } from '@pintos-ts/workbench/verify';
import { schedulerNameFor } from '@pintos-ts/workbench/whose-code';
import { relative } from 'node:path';
import { Worker } from 'node:worker_threads';
import { installedIn } from '../loading/packages.js';
import { describeSlip, describeUsageError } from '../loading/user-error.js';
import { userModule } from '../loading/user-module.js';
import { withConsoleMuted } from '../output/console.js';
import { writeAll } from '../output/terminal.js';
import { findScheduler } from './find-scheduler.js';
import { LIMITS, MESSAGES_PIPE, type Message, type RulesMark } from './mark.js';

/** Enough of an explanation for a student, however much their code has thrown. */
const LONGEST_TEXT = 20_000;

function tell(message: Message): void {
  const line = JSON.stringify(message, (_key, value: unknown) =>
    typeof value === 'string' ? value.slice(0, LONGEST_TEXT) : value,
  );
  writeAll(MESSAGES_PIPE, `${line}\n`);
}

/** Tests one scheduler of the submission in the current folder, and judges it by the rules. */
export default async function markScheduler(
  { flags }: Bench,
  name: string,
  options: { tests?: string[] },
): Promise<number> {
  limitMemory();
  await withConsoleMuted(async () => {
    const { bench, rivals } = await findScheduler(name, flags, (file) => tell({ doing: `loading ${file}` }));
    const { source, file } = bench.modules[0] as PluginModule;
    tell({ file: source });
    if (rivals.length > 0) tell({ reason: `${source} was judged, and not ${rivals.join(' or ')}` });
    const outside = file.loaded?.files.map((path) => relative('.', path)).find(isOutside);
    if (outside !== undefined) tell({ reason: `${source} uses ${outside}, which is outside the submission` });
    for (const slip of bench.modules.flatMap(({ warnings }) => warnings)) tell({ warning: describeSlip(slip) });
    const verdicts = await runTests(bench, name, options.tests ?? []);
    const troubled = verdicts.find((verdict) => whyNoCredit(verdict) ?? troubleIn(verdict));
    if (troubled) tell({ reason: whyNoCredit(troubled) ?? `${troubled.test.name}: ${troubleIn(troubled)}` });
    const refusal = verdicts.map(whyNoCredit).find(Boolean);
    tell({
      rules: refusal ? { kept: false, report: refusal } : await judgeByRules(bench, name, troubled === undefined),
    });
  }).catch((error: unknown) => {
    if (!isUsageError(error)) throw error;
    const reason = describeUsageError(error);
    tell({ reason, rules: { kept: false, report: reason } });
  });
  tell({ isDone: true });
  return 0;
}

const isOutside = (path: string): boolean => /^\.\.[\\/]/.test(path) && installedIn(path) === undefined;

async function runTests(bench: Bench, name: string, files: readonly string[]): Promise<Verdict[]> {
  const tests = files.map(userModule);
  const suite = await testsThatCount(await loadTests(tests), bench.flags.includes('-handout'));
  return check(bench, {
    patterns: suite.filter((test) => schedulerNameFor(test, []) === name).map((test) => test.name),
    ...{ tests, isForMarks: true },
    onStart: (test) => tell({ doing: `running ${test.name}` }),
    async onResult(verdict) {
      const refusal = whyNoCredit(verdict);
      const explanation = refusal ?? explain(verdict, await judgeFailure(bench, verdict));
      tell({ test: { name: verdict.test.name, passed: verdict.passed && refusal === undefined, explanation } });
    },
  });
}

/** The first line of the panic, if the plugin hung or threw. */
const troubleIn = ({ run, fault }: Verdict): string | undefined =>
  run?.outcome === 'panic' && (isEndlessLoop(fault) || run.message.includes('threw')) ? run.message : undefined;

async function judgeByRules(bench: Bench, name: string, shrink: boolean): Promise<RulesMark> {
  const plugin = bench.build.schedulerFor([`-sched=${name}`]);
  const rules = rulesFor(plugin, bench.flags.includes('-handout'));
  if (!rules) return { kept: null, report: `No rules are known for ${name}.` };
  const flags = bench.flags.filter((flag) => declares(plugin, flag));
  const goOn = (): void => tell({ doing: 'being judged by the rules' });
  const ruling = await verify({ ...bench, flags }, name, { rules, shrink, onProgress: goOn, onShrink: goOn });
  const { failure, breach, summary, report } = ruling;
  if (!failure) return { kept: true, report: `It ${summary}.` };
  const number = breach?.number === undefined ? '' : `${breach.number}, `;
  return { kept: false, broken: breach ? number + breach.rule : 'the contract', report: `It ${summary}.\n\n${report}` };
}

/** From another thread, since this one may be in a loop. Node's own limit would leave out buffers. */
function limitMemory(): void {
  const watcher = `
    const parent = process.ppid;
    setInterval(() => {
      const isOutOfMemory = process.memoryUsage.rss() > ${LIMITS.megabytes} * 2 ** 20;
      if (isOutOfMemory) require('node:fs').writeSync(${MESSAGES_PIPE}, '\\n{"isOutOfMemory":true}\\n');
      if (isOutOfMemory || process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
    }, 50);`;
  new Worker(watcher, { eval: true, execArgv: [] }).unref();
}
