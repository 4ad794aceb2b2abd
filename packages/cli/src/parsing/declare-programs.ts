import { integerFrom } from './arguments.js';
import { withInputOptions } from './declare-workloads.js';
import type { Declare } from './declare.js';
import { withTraceOptions } from './trace-options.js';

export function declareRun(command: Declare): void {
  const run = command('run <test-or-file>', () => import('../commands/run.js'))
    .description('boot, run a test or a .ts or .js program, and print the console')
    .option('--chart', 'draw who ran when');
  withTraceOptions(run);
}

export function declareExplore(command: Declare): void {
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
  withInputOptions(explore);
}
