import { statSync, writeSync } from 'node:fs';

// Under --watch a command runs in a process of its own, and tells the watcher of each file before it reads it. So a
// file is watched even if it is missing, or the run never ends.

/** Set in the environment of a watched run. */
export const WATCHED = 'PINTOS_TS_WATCHED';
export const isWatched = process.env[WATCHED] !== undefined;

/** The descriptor of the pipe to the watcher. It carries an `Input` on each line, as JSON. */
export const INPUTS_PIPE = 3;
export type Input = [path: string, version: string];

/** Changes when the file is saved, replaced, made or removed. */
export function versionOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : '';
  } catch {
    return '';
  }
}

export function noteInput(path: string): void {
  if (isWatched) writeSync(INPUTS_PIPE, `${JSON.stringify([path, versionOf(path)] satisfies Input)}\n`);
}
