import { userFrames } from '../report/user-frame.js';
import type { Tcb } from '../state/tcb.js';
import { exit } from '../sync/exit.js';

/** Where a thread stands in the user's code, in words. */
export function placeOf(thread: Tcb): string | undefined {
  const { lastCall, step } = thread;
  if (lastCall === null) return undefined;
  if (lastCall === undefined) {
    return `${step === exit ? 'as it returns' : 'before its first statement'}${lineOf(thread.creationSite, 'created at')}`;
  }
  return `${sideOf(thread, lastCall)} ${lastCall.name}()${lineOf(lastCall.site, 'at')}`;
}

function sideOf({ status, step }: Tcb, call: NonNullable<Tcb['lastCall']>): string {
  if (status === 'blocked') return 'in';
  if (step === call.step) return 'before';
  if (step === exit) return 'as it returns, after';
  return step !== undefined || call.name === 'cpu.compute' ? 'in' : 'after';
}

function lineOf(site: Error | undefined, lead: string): string {
  const [frame] = userFrames(site);
  // The function's name would only repeat the thread's.
  return frame === undefined ? '' : `, ${lead} ${frame.replace(/^[^(]* \((.*)\)$|^[^/\\]*@/, '$1')}`;
}
