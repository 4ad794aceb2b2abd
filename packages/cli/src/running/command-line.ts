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

/** The options that another command needs if it is to boot the same kernels. */
export function sharedOptions({ modules, timeLimit }: Pick<Context, 'modules' | 'timeLimit'>): string[] {
  return [
    ...modules.flatMap(({ source }) => ['--plugin', source]),
    ...(timeLimit === undefined ? [] : ['-T', String(timeLimit)]),
  ];
}

function quoted(word: string): string {
  if (process.platform === 'win32') return /^[\w@+=:./\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
