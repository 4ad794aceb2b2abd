import { Option, type Command, type CommandOptions } from 'commander';
import { DEFAULT_MAX_EVENTS, type Context } from '../running/context.js';
import { integerFrom, positiveNumber, repeatable } from './arguments.js';

// Every command and its options, in the order of --help.

/** A command's module is loaded only when it runs, and with it the libraries that it needs. */
export type Loader<Args extends unknown[]> = () => Promise<{
  default: (context: Context, ...args: Args) => number | Promise<number>;
}>;
type Declare = <Args extends unknown[]>(usage: string, load: Loader<Args>, settings?: CommandOptions) => Command;

export function declareCommands(command: Declare): void {
  command('check [patterns...]', () => import('../commands/check.js'))
    .description('run the 27 PintOS thread tests, or those that match')
    .addOption(testsOption())
    .addOption(new Option('--kernel <dir>', 'test a built C kernel in QEMU').conflicts(['tests', 'watch']))
    .addOption(qemuOption())
    .option('--grade', "add the score by PintOS's rubric")
    .option('--json', 'print the results as JSON')
    .option('--output-dir <dir>', 'write NAME.output and NAME.result for each test')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--gradescope <file>', "write Gradescope's results.json, in which nothing bundled earns a point");

  const run = command('run <test-or-file>', () => import('../commands/run.js'))
    .description('boot, run a test or a .ts or .js program, and print the console')
    .option('--chart', 'draw who ran when');
  addTraceOptions(run);

  const simulate = command('simulate <file>', () => import('../commands/simulate.js'))
    .description('run a workload, a job table or a program; "-" is standard input')
    .addOption(frequencyOption());
  addWorkloadOptions(simulate);

  const promises = new Option('--promises', 'show which of the five promises each keeps instead; no file is needed');
  const compare: Command = command('compare <file> [schedulers...]', () =>
    compare.opts().promises ? import('../commands/compare-promises.js') : import('../commands/compare.js'),
  )
    .description('run a workload under several schedulers; by default, all that suit it')
    .addOption(promises.conflicts(['trace', 'explain']))
    .on('option:promises', () => compare.registeredArguments[0]?.argOptional());
  addWorkloadOptions(compare);

  const like = new Option('--like <other>', "find where it differs from this scheduler, or this plugin's file");
  command('verify <scheduler>', () => import('../commands/verify.js'))
    .description('judge a scheduler by the contract, by promises or rules, or against another, over random workloads')
    .option(
      '--promise <name[=bound]>',
      'work-conserving, priority, bounded-wait, fair or deadlines (repeatable)',
      repeatable,
    )
    .option('--rules <set>', 'priority, mlfqs, priority-handout, mlfqs-handout, or a file of your own rules')
    .addOption(like.conflicts(['rules', 'promise']))
    .option('--workload <file>', 'try this workload too (repeatable)', repeatable)
    .option(
      '--runs <count>',
      'how many random workloads to try (default: 300, or what suits each promise)',
      integerFrom(1),
    )
    .option('--seed <seed>', 'chooses the workloads', integerFrom(0), 0)
    .addOption(frequencyOption())
    .option('--json', 'print the result as JSON');

  command('probe [words...]', () => import('../commands/probe.js'))
    .usage('add <dir> | <dir> | remove <dir> | --log <file>')
    .description('judge your own C kernel by the rules: "probe add DIR", make, then "probe DIR"')
    .option('--log <file>', 'judge what the probe printed when it was run as a PintOS test')
    .option('--rules <set>', 'only priority, mlfqs, priority-handout or mlfqs-handout')
    .addOption(qemuOption())
    .option(
      '--runs <count>',
      'how many random workloads to try; a fortieth as many under -mlfqs',
      integerFrom(0, 1e6),
      600,
    )
    .option('--seed <seed>', 'chooses the workloads', integerFrom(0), 0)
    .option('--json', 'print the result as JSON')
    .option('--output-dir <dir>', 'save a timeline, a workload file and a C test for each finding');

  command('grade <dir>', () => import('../commands/grade.js'))
    .description('mark a class: each folder in the given one is a submission')
    .addOption(testsOption())
    .addOption(qemuOption())
    .addOption(new Option('--csv', 'print the marks as CSV').conflicts('json'))
    .option('--json', 'print the marks as JSON')
    .option('--output-dir <dir>', "write each student's feedback");
  // `grade` starts this in each submission's folder.
  command('grade-scheduler <name>', () => import('../marking/in-child.js'), { hidden: true }).addOption(testsOption());

  const explore = command('explore <file>', () => import('../commands/explore.js'))
    .description("search a program's or a workload's schedules for deadlocks, panics and failed assertions")
    .option('--bound <count>', 'try every schedule with at most this many preemptions, and no seeds', integerFrom(0))
    .option(
      '--runs <count>',
      "how many -jitter seeds to try (default: 1000); with --bound, the most runs (default: half a minute's work)",
      integerFrom(1),
    )
    .option('--first-seed <seed>', 'the first seed (default: 0)', integerFrom(0))
    .option('--json', 'print the result as JSON');
  addInputOptions(explore);

  command('playground [file]', () => import('../commands/playground.js'))
    .description('write one HTML file in which to do the exercise offline; by default, playground.html')
    .option('--assignment <dir>', "make a course's page, with no answers, from instructions.md, starters/ and tests/");

  command('new-scheduler <name>', () => import('../commands/new-scheduler.js')).description(
    'write a folder with a working scheduler plugin, to make your own',
  );

  command('list', () => import('../commands/list.js'))
    .description('list the schedulers, their flags, and the tests')
    .option('--json', 'print the lists as JSON');
}

const testsOption = (): Option => new Option('--tests <file>', 'add your own tests (repeatable)').argParser(repeatable);
const qemuOption = (): Option => new Option('--qemu <program>', 'the QEMU to use, if not the one on the PATH');

/** Not for the PintOS tests, whose verdicts assume 100. */
const frequencyOption = (): Option =>
  new Option('--frequency <hz>', 'timer interrupts per second (default: 100)').argParser(integerFrom(19, 1000));

function addInputOptions(command: Command): void {
  command
    .option('--columns <names>', "name a job table's columns, as in name,arrival,burst; - skips one")
    .option('--until <tick>', 'release periodic jobs only before this time', positiveNumber)
    .option('--lower-is-higher', 'in a job table, lower priority numbers run first')
    .option('--encoding <name>', 'the encoding of a file that is not Unicode, such as windows-1251');
}

function addTraceOptions(command: Command): void {
  // A token fits only one run.
  if (command.name() !== 'compare') command.option('--replay <token>', 'follow a schedule that explore found');
  command
    .addOption(new Option('--explain', 'print a line for each switch, with its reason').conflicts(['json', 'csv']))
    .option('--trace <file>', 'write a timeline: an .html page, or .json for Perfetto')
    .option(
      '--max-events <count>',
      `how many events to keep for charts and traces (default: ${DEFAULT_MAX_EVENTS})`,
      integerFrom(1),
    );
}

function addWorkloadOptions(command: Command): void {
  addInputOptions(command);
  command
    .option('--json', 'print the whole result as JSON')
    .addOption(new Option('--csv', 'print the table as CSV').conflicts('json'));
  addTraceOptions(command);
}
