import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { Ending } from '../types/result.js';
import { userFrames } from './user-frame.js';

type Panic = Extract<Ending, { outcome: 'panic' }>;

// A panic is recorded first and thrown second, so a program's own `catch` cannot undo it.

const MISUSE = 'KernelMisuse';

/** `site` is an error whose stack holds the user's line: by default this one, and `null` if there is none. A `code` lets a tool tell this misuse from others. */
export function misuse(core: Core, message: string, site?: Error | null, code?: string): never {
  const error = Object.assign(new Error(message), { name: MISUSE }, code && { code });
  // A listener or another kernel's thread may fail, but may not bring this kernel down.
  if (core.mode !== Mode.Outside && core.mode !== Mode.Listener) {
    panic(core, 'misuse', message, error, site === undefined ? error : site);
  }
  throw error;
}

/** `nextCall` marks the call at which the lapse came to light, if the thread made one. */
export function forgottenYield(core: Core, nextCall?: Error): never {
  const { callName, callSite } = core;
  const where = callSite
    ? ''
    : nextCall
      ? ' (it is the last kernel call before the line below)'
      : " (it is the thread's last call)";
  return misuse(
    core,
    `${callName}() was called without yield*, so it did nothing${where}`,
    callSite ?? nextCall ?? null,
  );
}

/** The scheduler broke its contract. */
export function breach(core: Core, method: string, fault: string, error?: unknown): never {
  const message = `${method}() of scheduler "${core.schedulerName}" ${fault}`;
  if (core.mode === Mode.Outside || core.mode === Mode.Listener) throw (error ?? new Error(message)) as Error;
  panic(core, 'scheduler', message, error, error, method);
  return unwind();
}

/** Something was thrown all the way up to the kernel's loop. */
export function panicOnThrow(core: Core, error: unknown): void {
  // Checked by name, because it may come from another copy of this package.
  const cause = (error as Partial<Error> | null | undefined)?.name === MISUSE ? 'misuse' : 'thrown';
  if (core.ending === undefined) panic(core, cause, messageOf(error), error, error);
}

/** Leaves whatever was executing when the run ended. */
export function unwind(): never {
  throw new Error('the kernel has halted');
}

export function messageOf(error: unknown): string {
  try {
    return String((error as Partial<Error> | null | undefined)?.message ?? error);
  } catch {
    return 'a value that cannot be printed';
  }
}

function panic(
  core: Core,
  cause: Panic['cause'],
  message: string,
  error: unknown,
  site: unknown,
  method?: string,
): void {
  const frames = userFrames(site);
  core.halt({
    outcome: 'panic',
    cause,
    message,
    thread: core.cpu.running.name,
    frame: frames[0],
    frames,
    method,
    error,
  });
}
