import { Command, Option } from 'commander';
import { version } from '../package.json';
import { positiveNumber, separateFlags } from './arguments.js';
import { createContext, type Context, type GlobalOptions } from './context.js';
import { warn, write } from './terminal.js';

const KERNEL_FLAGS = `
Kernel flags have one dash and may stand anywhere:
  -sched=NAME    choose the scheduler; -mlfqs means -sched=mlfqs
  -handout       the course handout's rules, without donation
  -rs=SEED       seed the scheduler's random numbers
  -jitter=SEED   make kernel calls take seeded random time
  -q             power off when done, as the machine always does
"pintos-ts list" shows every scheduler and its own flags.

Exit status: 0 success, 1 a failed test or an unfinished run, 2 bad usage or input.`;

/** A command's module is loaded only when it runs, and with it the libraries that it needs. */
type Loader<Args extends unknown[]> = () => Promise<{
  default: (context: Context, ...args: Args) => number | Promise<number>;
}>;

const withInputOptions = (command: Command): Command =>
  command
    .option('--lower-is-higher', 'in a job table, lower priority numbers run first')
    .option('--encoding <name>', 'the encoding of a file that is not Unicode, such as windows-1251');

const withOutputOptions = (command: Command): Command =>
  command
    .option('--json', 'print the whole result as JSON')
    .addOption(new Option('--csv', 'print the table as CSV').conflicts('json'));

/** Runs one command line, and returns the exit status. */
export async function runCommandLine(words: readonly string[]): Promise<number> {
  let status = 0;
  const program = new Command('pintos-ts')
    .description('The PintOS thread kernel as a deterministic simulator.')
    .version(version, '--version')
    .option('-T, --timeout <seconds>', 'time out after this many simulated seconds', positiveNumber)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: write, writeErr: (text) => warn(text.trimEnd()) })
    .addHelpText('afterAll', KERNEL_FLAGS)
    .exitOverride();

  const command = <Args extends unknown[]>(usage: string, description: string, load: Loader<Args>): Command =>
    program
      .command(usage)
      .description(description)
      .action(async (...args) => {
        const context = await createContext(flags, program.opts<GlobalOptions>());
        status = await (await load()).default(context, ...(args as Args));
      });

  command(
    'check [patterns...]',
    'run the 27 PintOS thread tests, or those that match',
    () => import('./commands/check.js'),
  )
    .option('--grade', "add the score by PintOS's rubric")
    .option('--json', 'print the results as JSON')
    .option('--output-dir <dir>', 'write NAME.output and NAME.result for each test');

  command(
    'run <test-or-file>',
    'boot, run a test or a .ts or .js program, and print the console',
    () => import('./commands/run.js'),
  );

  for (const workloadCommand of [
    command(
      'simulate <file>',
      'run a workload or a job table; "-" is standard input',
      () => import('./commands/simulate.js'),
    ),
    command(
      'compare <file> [schedulers...]',
      'run a workload under several schedulers; by default, all',
      () => import('./commands/compare.js'),
    ),
  ]) {
    withOutputOptions(withInputOptions(workloadCommand));
  }

  command('list', 'list the schedulers, their flags, and the tests', () => import('./commands/list.js')).option(
    '--json',
    'print the lists as JSON',
  );

  const { flags, rest } = separateFlags(words, program);
  await program.parseAsync(rest, { from: 'user' });
  return status;
}
