import { Option, type Command } from 'commander';
import { integerFrom } from './arguments.js';

/** A token fits only one run. */
const REPLAYING = ['run', 'simulate'];

export function withTraceOptions(command: Command): Command {
  if (REPLAYING.includes(command.name())) command.option('--replay <token>', 'follow a schedule that explore found');
  return command
    .addOption(new Option('--explain', 'print a line for each switch, with its reason').conflicts(['json', 'csv']))
    .option('--trace <file>', 'write a timeline: an .html page, or .json for Perfetto')
    .option('--max-events <count>', 'how many events to keep for charts and traces', integerFrom(1), 2_000_000);
}
