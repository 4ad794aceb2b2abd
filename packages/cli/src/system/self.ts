import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { join } from 'node:path';

/** Starts this very command in a new process. */
export function spawnSelf(words: readonly string[], options: SpawnOptions): ChildProcess {
  return spawn(process.execPath, [...process.execArgv, join(__dirname, 'pintos-ts.cjs'), ...words], options);
}
