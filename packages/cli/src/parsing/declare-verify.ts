import { Option } from 'commander';
import { integerFrom, repeatable } from './arguments.js';
import { frequencyOption } from './declare-workloads.js';
import type { Declare } from './declare.js';

export function declareVerify(command: Declare): void {
  command('verify <scheduler>', () => import('../commands/verify.js'))
    .description('judge a scheduler by the contract, by promises or rules, or against another, over random workloads')
    .option(
      '--promise <name[=bound]>',
      'work-conserving, priority, bounded-wait, fair or deadlines (repeatable)',
      repeatable,
    )
    .option('--rules <set>', 'priority, mlfqs, priority-handout, mlfqs-handout, or a file of your own rules')
    .addOption(
      new Option('--like <other>', "find where it differs from this scheduler, or this plugin's file").conflicts([
        'rules',
        'promise',
      ]),
    )
    .option('--workload <file>', 'try this workload too (repeatable)', repeatable)
    .option(
      '--runs <count>',
      'how many random workloads to try (default: 300, or what suits each promise)',
      integerFrom(1),
    )
    .option('--seed <seed>', 'chooses the workloads', integerFrom(0), 0)
    .addOption(frequencyOption())
    .option('--json', 'print the result as JSON');
}
