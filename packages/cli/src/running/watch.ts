import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { oneLine, warn } from '../output/terminal.js';
import { spawnSelf } from '../system/children.js';
import { locate } from '../system/files.js';
import { INPUTS_PIPE, versionOf, WATCHED, type Input } from '../system/inputs.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

/** Polling sees every editor's way of saving, on every file system, and a run reads only a few files. */
const POLL_MS = 100;

/** Runs a command line again whenever a file that it read changes. Only a signal ends it, or having no such file. */
export async function watch(words: readonly string[]): Promise<number> {
  if (words.includes('-')) throw new UsageError('--watch cannot read standard input twice; name a file');
  const versions = new Map<string, string>();
  const changedFile = (): string | undefined => [...versions].find(([path, seen]) => versionOf(path) !== seen)?.[0];
  let run: ChildProcess;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      run.kill('SIGKILL');
      process.kill(process.pid, signal);
    });
  }

  for (;;) {
    run = start(words, versions);
    const ended = once(run, 'close');
    let hasEnded = false;
    let changed: string | undefined;
    void ended.then(() => {
      hasEnded = true;
      if (changed === undefined && versions.size > 0)
        warn(`watch: ${verdictOf(run)}; waiting for a change (Ctrl+C to stop)`);
    });
    while ((changed = changedFile()) === undefined) {
      if (hasEnded && versions.size === 0) return nothingToWatch(run);
      await sleep(POLL_MS);
    }
    // No other signal stops an endless loop for certain.
    run.kill('SIGKILL');
    const stopped = hasEnded ? '' : 'stopped the run; ';
    await ended;
    // An editor may save in several steps.
    await sleep(POLL_MS / 2);
    for (const path of versions.keys()) versions.set(path, versionOf(path));
    warn(`\nwatch: ${stopped}${oneLine(relative(locate('.'), changed))} changed\n`);
  }
}

function start(words: readonly string[], versions: Map<string, string>): ChildProcess {
  const run = spawnSelf(words, {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    env: { ...process.env, [WATCHED]: '1' },
  });
  createInterface(run.stdio[INPUTS_PIPE] as Readable).on('line', (line) => {
    const [path, version] = JSON.parse(line) as Input;
    // If a file is read twice and saved in between, the first reading is the stale one.
    if (!versions.has(path)) versions.set(path, version);
  });
  return run;
}

const verdictOf = ({ exitCode, signalCode }: ChildProcess): string =>
  exitCode === null ? `ended by ${signalCode}` : `exit status ${exitCode}`;

function nothingToWatch({ exitCode }: ChildProcess): number {
  // A run that was refused has said why.
  if (exitCode === 2) return 2;
  throw new UsageError(
    '--watch has nothing to watch: this command reads no file of yours. Give it one, as with --plugin',
  );
}
