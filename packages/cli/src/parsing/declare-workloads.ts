import { Option, type Command } from 'commander';
import { integerFrom, positiveNumber } from './arguments.js';
import type { Declare } from './declare.js';
import { withTraceOptions } from './trace-options.js';

export const withInputOptions = (command: Command): Command =>
  command
    .option('--columns <names>', "name a job table's columns, as in name,arrival,burst; - skips one")
    .option('--until <tick>', 'release periodic jobs only before this time', positiveNumber)
    .option('--lower-is-higher', 'in a job table, lower priority numbers run first')
    .option('--encoding <name>', 'the encoding of a file that is not Unicode, such as windows-1251');

/** Not for the PintOS tests, whose verdicts assume 100. */
export const frequencyOption = (): Option =>
  new Option('--frequency <hz>', 'timer interrupts per second (default: 100)').argParser(integerFrom(19, 1000));

const withOutputOptions = (command: Command): Command =>
  command
    .option('--json', 'print the whole result as JSON')
    .addOption(new Option('--csv', 'print the table as CSV').conflicts('json'));

const notingMaxEvents = (command: Command): Command =>
  command.on('option:max-events', () => command.setOptionValue('isMaxEventsGiven', true));

export function declareWorkloadCommands(command: Declare): void {
  const simulate = command('simulate <file>', () => import('../commands/simulate.js'));
  simulate.description('run a workload, a job table or a program; "-" is standard input').addOption(frequencyOption());
  const compare: Command = command('compare <file> [schedulers...]', () =>
    compare.opts().promises ? import('../commands/compare-promises.js') : import('../commands/compare.js'),
  );
  compare
    .addOption(
      new Option('--promises', 'show which of the five promises each keeps instead; no file is needed').conflicts([
        'trace',
        'explain',
      ]),
    )
    .on('option:promises', () => compare.registeredArguments[0]?.argOptional());
  compare.description('run a workload under several schedulers; by default, all that suit it');
  [simulate, compare].map(withInputOptions).map(withOutputOptions).map(withTraceOptions).map(notingMaxEvents);
}
