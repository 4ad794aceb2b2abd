import { Option } from 'commander';
import { integerFrom, repeatable } from './arguments.js';
import type { Declare } from './declare.js';

const qemuOption = (): Option => new Option('--qemu <program>', 'the QEMU to use, if not the one on the PATH');

export function declareProbe(command: Declare): void {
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
}

export function declareCheck(command: Declare): void {
  command('check [patterns...]', () => import('../commands/check.js'))
    .description('run the 27 PintOS thread tests, or those that match')
    .option('--tests <file>', 'add your own tests (repeatable)', repeatable)
    .addOption(new Option('--kernel <dir>', 'test a built C kernel in QEMU').conflicts(['tests', 'watch']))
    .addOption(qemuOption())
    .option('--grade', "add the score by PintOS's rubric")
    .option('--json', 'print the results as JSON')
    .option('--output-dir <dir>', 'write NAME.output and NAME.result for each test')
    .option('--junit <file>', 'write the results as JUnit XML')
    .option('--gradescope <file>', "write Gradescope's results.json, in which nothing bundled earns a point");
}

export function declareGrade(command: Declare): void {
  command('grade <dir>', () => import('../commands/grade.js'))
    .description('mark a class: each folder in the given one is a submission')
    .option('--tests <file>', 'add your own tests (repeatable)', repeatable)
    .addOption(qemuOption())
    .addOption(new Option('--csv', 'print the marks as CSV').conflicts('json'))
    .option('--json', 'print the marks as JSON')
    .option('--output-dir <dir>', "write each student's feedback");

  // `grade` starts this in each submission's folder.
  command('grade-scheduler <name>', () => import('../marking/in-child.js'), { hidden: true }).option(
    '--tests <file>',
    '',
    repeatable,
  );
}
