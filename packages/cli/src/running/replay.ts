import type { RunResult } from '@pintos-ts/kernel-core';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { plain } from '../output/terminal.js';
import { spawnSelf } from '../system/children.js';
import { WATCHED } from '../system/inputs.js';

/** Only a program that loops for ever, without a kernel call, takes this long. */
const PATIENCE_MS = 120_000;

/**
 * Whether a command line ends with this result's report in a new process, as it must when the user pastes it. Nothing
 * less rules out state that earlier runs have left in `globalThis`, an installed package or a plugin.
 */
export async function replays(words: readonly string[], result: RunResult): Promise<boolean> {
  // A deadlock that main has outlived shows as the run's last warning.
  const isOutlived = result.outcome === 'finished';
  if (isOutlived && !result.deadlocked) return false;
  const report = isOutlived ? `warning: ${result.warnings?.at(-1)}` : result.report;
  const isFrame = (line: string): boolean => /^\s*at .*:\d+:\d+\)?$/.test(line);
  const wanted = plain(report)
    .split('\n')
    .filter((line) => !isFrame(line));
  const unseen = new Set(wanted.map((line) => line.trim()).filter(Boolean));
  const run = spawnSelf(words, {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, [WATCHED]: undefined },
    timeout: PATIENCE_MS,
    killSignal: 'SIGKILL',
  });
  for (const output of [run.stdout, run.stderr]) {
    createInterface(output as Readable).on('line', (line) => unseen.delete(line.trim()));
  }
  await once(run, 'close');
  return (isOutlived || run.exitCode === 1) && unseen.size === 0;
}
