import { distance } from 'fastest-levenshtein';
import { messageOf } from '../report/panic.js';
import { show } from '../report/text.js';
import { userFrames } from '../report/user-frame.js';
import type { SchedulerHooks, SchedulerHost, SchedulerPlugin } from '../types/scheduler.js';
import { BootError } from './boot-error.js';

type Hooks = SchedulerHooks<unknown>;

/** A near miss of one of these is a slip. The short names are left out: a helper may well be called `change`. */
const LONG_NAMES: readonly (keyof Hooks)[] = [
  'sliceClock',
  'sliceClockFor',
  'shouldPreempt',
  'threadCreated',
  'threadBlocked',
  'threadExited',
  'priorityRequested',
  'niceChanged',
  'lockWaited',
  'lockAcquired',
  'lockReleased',
];

/** Creates a plugin's hooks and checks their shape, since a lone file is run without a type check. */
export function startScheduler(plugin: SchedulerPlugin, host: SchedulerHost): Hooks {
  const create = `create() of scheduler "${plugin.name}"`;
  let hooks: Hooks;
  try {
    hooks = plugin.create(host);
  } catch (cause) {
    // That is how a plugin refuses its flags, and the words are meant for the user as they are.
    if ((cause as Partial<Error> | undefined)?.name === 'BootError') throw cause;
    const [frame] = userFrames(cause);
    throw new BootError(`${create} threw: ${messageOf(cause)}${frame ? ` (at ${frame})` : ''}`, { cause });
  }
  const fault = missingMethod(hooks) ?? badClock(hooks) ?? misspelling(hooks);
  if (fault !== undefined) throw new BootError(`${create} ${fault}`);
  return hooks;
}

function missingMethod(hooks: Hooks): string | undefined {
  const method = (['enqueue', 'pick'] as const).find((name) => typeof hooks?.[name] !== 'function');
  return method && `must return an object with a method ${method}()`;
}

function badClock({ sliceClock = 'ticks' }: Hooks): string | undefined {
  if (sliceClock === 'ticks' || sliceClock === 'cpu') return undefined;
  return `returned the sliceClock ${show(sliceClock)}; it must be 'ticks' or 'cpu'`;
}

function misspelling(hooks: Hooks): string | undefined {
  const absent = LONG_NAMES.filter((name) => !(name in hooks));
  for (const key of Object.keys(hooks)) {
    const meant = absent.find((name) => distance(name, key) <= 1);
    if (meant) return `returned ${show(key)}, which the kernel would ignore. Did you mean "${meant}"?`;
  }
  return undefined;
}
