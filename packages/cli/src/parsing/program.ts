import { Command } from 'commander';
import { version } from '../../package.json';
import { integerFrom, optionMeant, positiveNumber, repeatable, separateFlags, withDashHint } from './arguments.js';
import { createContext, type Context, type GlobalOptions } from '../running/context.js';
import { warn, write } from '../output/terminal.js';
import { declareCheck, declareVerify } from './declare-judging.js';
import { declareWorkloadCommands, withInputOptions } from './declare-workloads.js';
import type { Declare, Loader } from './declare.js';
import { withTraceOptions } from './trace-options.js';

const KERNEL_FLAGS = `
Kernel flags have one dash and may stand anywhere:
  -sched=NAME    choose the scheduler; -mlfqs means -sched=mlfqs
  -handout       the course handout's rules, without donation
  -rs=SEED       seed the scheduler's random numbers
  -jitter=SEED   make kernel calls take seeded random time
  -q             power off when done, as the machine always does
"pintos-ts list" shows every scheduler and its own flags.

Exit status: 0 success, 1 a failed test, a finding or an unfinished run, 2 bad usage or input.`;

/** These boot no kernel, so they choose no plugin. */
const BOOTLESS = ['list', 'new-scheduler'];

function declareCommands(command: Declare): void {
  declareCheck(command);

  const run = command('run <test-or-file>', () => import('../commands/run.js'))
    .description('boot, run a test or a .ts or .js program, and print the console')
    .option('--chart', 'draw who ran when');
  withTraceOptions(run);

  declareWorkloadCommands(command);
  declareVerify(command);

  const explore = command('explore <file>', () => import('../commands/explore.js'))
    .description("search a program's or a workload's schedules for deadlocks, panics and failed assertions")
    .option('--runs <count>', 'how many -jitter seeds to try', integerFrom(1), 1000)
    .option('--first-seed <seed>', 'the first of them', integerFrom(0), 0)
    .option('--json', 'print the result as JSON');
  withInputOptions(explore);

  command('new-scheduler <name>', () => import('../commands/new-scheduler.js')).description(
    'write a folder with a working scheduler plugin, to make your own',
  );

  command('list', () => import('../commands/list.js'))
    .description('list the schedulers, their flags, and the tests')
    .option('--json', 'print the lists as JSON');
}

/** Runs one command line, and returns the exit status. */
export async function runCommandLine(words: readonly string[]): Promise<number> {
  let status = 0;
  const program = new Command('pintos-ts')
    .description('The PintOS thread kernel as a deterministic simulator.')
    .version(version, '--version')
    .option('--plugin <file-or-package>', 'add a scheduler; may be repeated', repeatable)
    .option('-T, --timeout <seconds>', 'time out after this many simulated seconds', positiveNumber)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: write, writeErr: (text) => warn(withDashHint(text.trimEnd())) })
    .addHelpText('afterAll', KERNEL_FLAGS)
    .exitOverride();

  declareCommands(<Args extends unknown[]>(usage: string, load: Loader<Args>) =>
    program.command(usage).action(async function (...args) {
      const context = await createContext(flags, program.opts<GlobalOptions>());
      status = await (await load()).default(context, ...(args as Args));
      if (!BOOTLESS.includes(this.name())) warnOfUnusedPlugins(context);
    }),
  );

  const { flags, rest } = separateFlags(words, program);
  await program.parseAsync(rest, { from: 'user' }).catch((error: unknown) => {
    throw optionMeant(error, program) ?? error;
  });
  return status;
}

function warnOfUnusedPlugins({ modules }: Context): void {
  for (const { source, plugins } of modules.filter(({ chosen }) => !chosen)) {
    warn(`warning: ${source} was loaded but never chosen; -sched=${plugins[0]?.name} chooses it`);
  }
}
