import { DEFAULT_RUNS, threadCount } from '@pintos-ts/testkit/internal';
import { counted } from '@pintos-ts/workbench/counted';
import { isCode } from '@pintos-ts/workbench/sources';
import type { UserModule } from '@pintos-ts/workbench/user-module';
import { failureFile, verify as judge } from '@pintos-ts/workbench/verify';
import type { Workload } from '@pintos-ts/workload';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, oneLine, plain, say } from '../output/terminal.js';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { loadWorkload } from '../running/workloads.js';
import { userModule } from '../loading/user-module.js';
import { isFile, saveAsNew } from '../system/files.js';
import { watchdog } from '../system/watchdog.js';

interface Options {
  readonly runs?: number;
  readonly seed: number;
  readonly rules?: string;
  readonly promise?: readonly string[];
  readonly like?: string;
  readonly workload?: readonly string[];
  readonly json?: boolean;
}

export default async function verify(context: Context, name: string, options: Options): Promise<number> {
  const { rules, promise: promises, like, seed, workload: files = [] } = options;
  const workloads: Workload[] = [];
  for (const file of files) workloads.push(await loadWorkload(file, { cpus: context.machine.cpus ?? 1 }));
  // Each promise and each set of rules has its own number of runs.
  const total = rules || promises ? '' : ` of ${(options.runs ?? DEFAULT_RUNS) + files.length}`;
  const ruling = await withProgress((show) =>
    judge(context, name, {
      ...{ runs: options.runs, seed, promises, workloads, watchdog },
      rules: rules && nameOrFile(rules),
      like: like && nameOrFile(like),
      onProgress: (done) => show(() => `${name}: ${done}${total} workloads`),
      onShrink: (count) => show(() => `${name} fails. Shrinking the workload, now ${counted(count, 'thread')}`),
    }),
  );

  const { contenders, runs, failure, notes, worst, wasted, busy } = ruling;
  const scheduler = contenders[0].plugin.name;
  const file = failure && saveAsNew(`${scheduler}-failure`, '.json', failureFile(failure.workload));
  const machine = { ...context.machine, cpus: failure?.cpus, frequency: failure?.frequency };
  const replays = contenders.flatMap(({ flags, modules }) =>
    file ? commandLine(['simulate', file, ...flags, ...sharedOptions({ modules, timeLimit: undefined, machine })]) : [],
  );

  if (options.json) {
    const [replay, otherReplay] = replays;
    const verdict = { passed: !failure, runs, notes, worst, wasted, busy, failure, file, replay, otherReplay };
    sayJson({ scheduler, rules: ruling.ruleSet, promises, like, ...verdict });
  } else if (!failure) {
    say(`${color.green('pass')} ${scheduler} ${oneLine(ruling.summary)}.`);
    for (const remark of ruling.remarks) say(plain(remark));
  } else {
    const source = failure.source === undefined ? undefined : files[failure.source];
    const place = source ? `, in ${source}` : total && `, in workload ${runs}${total}`;
    const size = `${counted(threadCount(failure.workload), 'thread')}${failure.partlyShrunk ? ', as far as time allowed,' : ''}`;
    say(`${color.red('FAIL')} ${scheduler} ${oneLine(ruling.summary + place)}\n\n${plain(ruling.report)}\n`);
    say(`Shrunk to ${size} and saved as ${file}. To replay it:`);
    for (const replay of replays) say(`  ${replay}`);
  }
  return failure ? 1 : 0;
}

const nameOrFile = (word: string): string | UserModule =>
  isFile(word) || /[\\/]/.test(word) || isCode(word) ? userModule(word) : word;
