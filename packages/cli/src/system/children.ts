import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { constants } from 'node:os';
import { join } from 'node:path';

/** Starts this very command in a new process. */
export function spawnSelf(words: readonly string[], options: SpawnOptions): ChildProcess {
  return spawn(process.execPath, [...process.execArgv, join(__dirname, 'pintos-ts.cjs'), ...words], options);
}

/** A child that is started `detached` leads a group of its own, and can be stopped with all that it has started. */
export const HAS_GROUPS = process.platform !== 'win32';

export function killGroup(child: ChildProcess, signal: NodeJS.Signals = 'SIGKILL'): void {
  // For a child that failed to start, `child.kill` may signal process 0: our own group, and the user's shell script.
  if (child.pid === undefined) return;
  try {
    if (HAS_GROUPS) process.kill(-child.pid, signal);
    else child.kill(signal);
  } catch {
    // It has gone already.
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const interrupt = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);

/** Calls `stop` however `work` ends, be it by Ctrl-C. */
export async function cleaningUp<T>(stop: () => void, work: () => Promise<T>): Promise<T> {
  process.on('exit', stop);
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work();
  } finally {
    stop();
    process.off('exit', stop);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
