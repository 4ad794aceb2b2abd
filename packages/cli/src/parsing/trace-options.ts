import { Option, type Command } from 'commander';
import { integerFrom } from './arguments.js';

export const withTraceOptions = (command: Command): Command =>
  command
    .addOption(new Option('--explain', 'print a line for each switch, with its reason').conflicts(['json', 'csv']))
    .option('--trace <file>', 'write a timeline: an .html page, or .json for Perfetto')
    .option('--max-events <count>', 'how many events to keep for charts and traces', integerFrom(1), 2_000_000);
