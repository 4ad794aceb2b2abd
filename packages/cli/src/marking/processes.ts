import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { cleaningUp, HAS_GROUPS, killGroup, spawnSelf } from '../system/children.js';

/** Starts this command in a new process. */
export type Start = (words: readonly string[], options: SpawnOptions) => ChildProcess;

/** However `work` ends, every process that it started is sent `signal`. */
export function withProcesses<T>(signal: NodeJS.Signals, work: (start: Start) => Promise<T>): Promise<T> {
  const running = new Set<ChildProcess>();
  // Under `npm start`, a child would take its paths from where the user typed that, and not from its own folder.
  const env = { ...process.env, npm_lifecycle_event: undefined };
  const start: Start = (words, options) => {
    const child = spawnSelf(words, { ...options, env, detached: HAS_GROUPS });
    running.add(child);
    return child.on('close', () => running.delete(child));
  };
  return cleaningUp(
    () => running.forEach((child) => killGroup(child, signal)),
    () => work(start),
  );
}
