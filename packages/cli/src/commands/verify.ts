import { verify as verifyScheduler } from '@pintos-ts/testkit';
import type { WorkloadData } from '@pintos-ts/workload';
import { Script } from 'node:vm';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { saveAsNew } from '../system/files.js';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, plain, say } from '../output/terminal.js';

interface Options {
  readonly runs: number;
  readonly seed: number;
  readonly json?: boolean;
}

export default async function verify(context: Context, name: string, options: Options): Promise<number> {
  const { build, modules } = context;
  const plugin = build.schedulerFor([`-sched=${name}`, ...context.flags]);
  const [flags = []] = build.dealFlags(context.flags, [plugin.name]);
  const { runs, failure, report } = await withProgress((show) =>
    verifyScheduler(plugin, {
      flags,
      runs: options.runs,
      seed: options.seed,
      watchdog,
      onProgress: (done) => show(() => `${plugin.name}: ${done} of ${options.runs} workloads`),
    }),
  );
  const file = failure && saveAsNew(`${plugin.name}-failure`, '.json', asFile(failure.workload));
  const replay = file && commandLine(['simulate', file, ...flags, ...sharedOptions({ modules, timeLimit: undefined })]);

  if (options.json) sayJson({ scheduler: plugin.name, passed: !failure, runs, failure, file, replay });
  else if (!failure) say(`${color.green('pass')} ${plugin.name} kept the contract in ${runs} random workloads.`);
  else {
    const { length } = failure.workload.threads;
    say(`${color.red('FAIL')} ${plugin.name}, in workload ${runs} of ${options.runs}\n\n${plain(report)}\n`);
    say(`Shrunk to ${length} thread${length === 1 ? '' : 's'} and saved as ${file}. To replay it:\n  ${replay}`);
  }
  return failure ? 1 : 0;
}

/** One thread to a line. */
function asFile({ semaphores, threads }: WorkloadData): string {
  const declared = semaphores ? `  "semaphores": ${JSON.stringify(semaphores)},\n` : '';
  return `{\n${declared}  "threads": [\n${threads.map((thread) => `    ${JSON.stringify(thread)}`).join(',\n')}\n  ]\n}\n`;
}

const WORK = Symbol.for('pintos-ts.work');
const callWork = new Script(`globalThis[Symbol.for('${WORK.description}')]()`);

/** A script's time-out is Node's only way to stop a loop that never returns. */
function watchdog(work: () => void, timeout: number): boolean {
  Reflect.set(globalThis, WORK, work);
  try {
    callWork.runInThisContext({ timeout, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return false;
  }
}
