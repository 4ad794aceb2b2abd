import type { Context } from './context.js';
import { startedByNpmStart } from '../system/files.js';
import { oneLine } from '../output/terminal.js';

/** A command for the user to paste, begun in the way that this one was. */
export function commandLine(words: readonly string[]): string {
  const program = startedByNpmStart
    ? 'npm start --'
    : process.env.npm_command === 'exec'
      ? 'npx pintos-ts'
      : 'pintos-ts';
  return oneLine([program, ...words.map(quoted)].join(' '));
}

type Shared = Pick<Context, 'modules' | 'timeLimit'> & Partial<Pick<Context, 'machine'>>;

/** The options that another command needs if it is to boot the same kernels. */
export function sharedOptions({ modules, timeLimit, machine = {} }: Shared): string[] {
  const { cpus, switchCost, migrationCost, frequency } = machine;
  const numbers = {
    '--cpus': cpus,
    '--switch-cost': switchCost,
    '--migration-cost': migrationCost,
    '--frequency': frequency,
    '-T': timeLimit,
  };
  return [
    ...modules.flatMap(({ source }) => ['--plugin', source]),
    ...Object.entries(numbers).flatMap(([option, value]) => (value === undefined ? [] : [option, String(value)])),
  ];
}

function quoted(word: string): string {
  if (process.platform === 'win32') return /^[\w@+=:./\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
