import type { Machine } from '@pintos-ts/workbench/bench';
import { isUsageError } from '@pintos-ts/workbench/usage-error';
import { Command, type CommandOptions } from 'commander';
import { version } from '../../package.json';
import {
  integerFrom,
  optionMeant,
  positiveNumber,
  repeatable,
  separateFlags,
  ticks,
  withDashHint,
} from './arguments.js';
import { benchFor, type Context, type GlobalOptions } from '../running/context.js';
import { describeSlip, describeUsageError } from '../loading/user-error.js';
import { saveRefusal, saveUnfinished, type ReportFiles } from '../marking/autograder.js';
import { routeConsole } from '../output/console.js';
import { warn, write } from '../output/terminal.js';
import { startedByNpmStart } from '../system/files.js';
import { isWatched } from '../system/inputs.js';
import { declareCommands, type Loader } from './commands.js';
import { refuseSwallowedFlags } from './swallowed.js';

const KERNEL_FLAGS = `
Kernel flags have one dash and may stand anywhere:
  -sched=NAME    choose the scheduler; -mlfqs means -sched=mlfqs
  -handout       the course handout's rules, without donation
  -rs=SEED       seed the scheduler's random numbers
  -jitter=SEED   make kernel calls take seeded random time
  -q             power off when done, as the machine always does
"pintos-ts list" shows every scheduler and its own flags.

Exit status: 0 success, 1 a failed test, a finding or an unfinished run, 2 bad usage or input.`;

/** These boot no simulated kernel, so they choose no plugin and have no run to repeat. */
const BOOTLESS = ['grade', 'grade-scheduler', 'list', 'new-scheduler', 'playground', 'probe'];

/** Runs one command line, and returns the exit status. */
export async function runCommandLine(words: readonly string[]): Promise<number> {
  let status = 0;
  const program = new Command('pintos-ts')
    .description('The PintOS thread kernel as a deterministic simulator.')
    .version(version, '--version')
    .option('--plugin <file-or-package>', 'add a scheduler; may be repeated', repeatable)
    .option('-T, --timeout <seconds>', 'time out after this many simulated seconds', positiveNumber)
    .option('--smp, --cpus <count>', 'how many CPUs the machine has (default: 1)', integerFrom(1, 64))
    .option('--switch-cost <ticks>', 'CPU time spent at each switch of threads', ticks)
    .option('--migration-cost <ticks>', 'CPU time spent when a thread moves to another CPU', ticks)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: write, writeErr: (text) => warn(withDashHint(text.trimEnd())) })
    .addHelpText('afterAll', KERNEL_FLAGS)
    .exitOverride();

  declareCommands(<Args extends unknown[]>(usage: string, load: Loader<Args>, settings?: CommandOptions) =>
    program.command(usage, settings).action(async function (...args) {
      if (this.opts().watch && !isWatched) {
        status = await (await import('../running/watch.js')).watch(words);
        return;
      }
      for (const warning of warnings) warn(`warning: ${warning}`);
      const options = this.opts<Machine & ReportFiles & { json?: boolean; csv?: boolean }>();
      routeConsole(Boolean(options.json ?? options.csv));
      saveUnfinished(options);
      try {
        const context = keepingClaimed(dropped, await benchFor(flags, program.opts<GlobalOptions>(), options));
        for (const slip of context.modules.flatMap((module) => module.warnings)) warn(`warning: ${describeSlip(slip)}`);
        if (startedByNpmStart) refuseSwallowedFlags(words, this, context);
        status = await (await load()).default(context, ...(args as Args));
        // `check` says in full whose code ran.
        if (![...BOOTLESS, 'check'].includes(this.name())) warnOfUnusedPlugins(context);
      } catch (error) {
        if (isUsageError(error)) saveRefusal(options, describeUsageError(error));
        throw error;
      }
    }),
  );

  for (const command of program.commands.filter((command) => !BOOTLESS.includes(command.name()))) {
    command.option('--watch', 'run again whenever a file that it reads is saved');
  }

  const { flags, dropped, rest, warnings } = separateFlags(words, program);
  await program.parseAsync(rest, { from: 'user' }).catch((error: unknown) => {
    throw optionMeant(error, program) ?? error;
  });
  return status;
}

/** A plugin's flag `-vt` is not the launcher's `-v -t`. */
function keepingClaimed(dropped: readonly string[], context: Context): Context {
  const claimed = context.build.schedulers.flatMap(({ flags = [] }) => flags.map(({ name }) => `-${name}`));
  return { ...context, flags: [...context.flags, ...dropped.filter((word) => claimed.includes(word))] };
}

function warnOfUnusedPlugins({ modules }: Context): void {
  for (const { source, plugins } of modules.filter(({ boots }) => boots === 0)) {
    warn(`warning: ${source} was loaded but never chosen; -sched=${plugins[0]?.name} chooses it`);
  }
}
