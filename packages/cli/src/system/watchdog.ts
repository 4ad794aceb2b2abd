import { Script } from 'node:vm';

const WORK = Symbol.for('pintos-ts.work');
const callWork = new Script(`globalThis[Symbol.for('${WORK.description}')]()`);

/** A script's time-out is Node's only way to stop a loop that never returns. */
export function watchdog(work: () => void, timeout: number): boolean {
  Reflect.set(globalThis, WORK, work);
  try {
    callWork.runInThisContext({ timeout, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    return false;
  }
}
