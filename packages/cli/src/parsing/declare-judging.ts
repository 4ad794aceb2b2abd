import { integerFrom } from './arguments.js';
import type { Declare } from './declare.js';

export function declareCheck(command: Declare): void {
  command('check [patterns...]', () => import('../commands/check.js'))
    .description('run the 27 PintOS thread tests, or those that match')
    .option('--grade', "add the score by PintOS's rubric")
    .option('--json', 'print the results as JSON')
    .option('--output-dir <dir>', 'write NAME.output and NAME.result for each test');
}

export function declareVerify(command: Declare): void {
  command('verify <scheduler>', () => import('../commands/verify.js'))
    .description('check a scheduler against the contract, over random workloads')
    .option('--runs <count>', 'how many workloads to try', integerFrom(1), 300)
    .option('--seed <seed>', 'chooses the workloads', integerFrom(0), 0)
    .option('--json', 'print the result as JSON');
}
