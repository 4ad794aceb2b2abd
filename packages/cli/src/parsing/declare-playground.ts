import type { Declare } from './declare.js';

export function declarePlayground(command: Declare): void {
  command('playground [file]', () => import('../commands/playground.js'))
    .description('write one HTML file in which to do the exercise offline; by default, playground.html')
    .option('--assignment <dir>', "make a course's page, with no answers, from instructions.md, starters/ and tests/");
}
