import type { Options } from '../state/core.js';
import type { Ending, ThreadReport } from '../types/result.js';
import { grouped, show } from './text.js';

/** Longer lists are cut short in the text. The result's data has them whole. */
const MOST_LISTED = 40;

const CAUSES = {
  thrown: 'uncaught error',
  misuse: 'kernel misuse',
  scheduler: 'broken scheduler contract',
};

/** An ending, in words. PintOS's checkers look for `Kernel PANIC` and `TIMEOUT`. */
export function describe(ending: Ending, time: number, options: Options): string[] {
  switch (ending.outcome) {
    case 'finished':
      return [];
    case 'deadlock': {
      const names = shorten(ending.cycle.map(({ name }) => show(name)));
      const cycle = names.length > 0 ? [`  Cycle: ${[...names, names[0]].join(' -> ')}`] : [];
      const isSpinning = ending.cycle[0]?.status === 'running';
      return [
        `DEADLOCK at tick ${time}: ${isSpinning ? 'CPUs spin, each on a lock that the next holds' : 'every thread is blocked, and nothing can wake one'}.`,
        ...list(ending.threads),
        ...cycle,
      ];
    }
    case 'timeout': {
      const headline =
        ending.limit === 'time'
          ? `the limit of ${options.timeLimit} simulated seconds has passed.`
          : `${grouped(options.callLimit)} kernel calls were made with no time passing. A polling loop needs yield* cpu.spin().`;
      return [`TIMEOUT at tick ${time}: ${headline}`, ...list(ending.threads)];
    }
    case 'panic':
      return [
        `Kernel PANIC at tick ${time} in thread ${show(ending.thread)}: ${CAUSES[ending.cause]}`,
        ...ending.message.split('\n').map((line) => `  ${line}`),
        ...(ending.frames ?? []).map((frame) => `  at ${frame}`),
      ];
  }
}

/** A deadlock that did not end the run. */
export function describeDeadlocked(threads: readonly ThreadReport[]): string {
  const waits = shorten(threads.map((thread) => `${show(thread.name)} ${activity(thread)}`));
  return `the run ended with threads in a deadlock: ${waits.join('; ')}`;
}

function list(threads: readonly ThreadReport[]): string[] {
  return shorten(threads.map((thread) => `${show(thread.name)} ${activity(thread)}`)).map((line) => `  ${line}`);
}

function activity({ status, waitingOn, holder, wakeTick }: ThreadReport): string {
  if (!waitingOn && wakeTick !== undefined) return `sleeps until tick ${wakeTick}`;
  if (!waitingOn) return status === 'blocked' ? 'is in thread.block()' : `is ${status}`;
  if (waitingOn.kind === 'condition' && holder) return `waits for ${show(holder.name)} to exit`;
  const until = wakeTick === undefined ? '' : ` until tick ${wakeTick}`;
  const heldBy = holder ? `, held by ${show(holder.name)}${holder.exited ? ', which has exited' : ''}` : '';
  return `${status === 'running' ? 'spins on spinlock' : `waits for ${waitingOn.kind}`} ${show(waitingOn.name)}${heldBy}${until}`;
}

function shorten(items: string[]): string[] {
  if (items.length <= MOST_LISTED) return items;
  return [...items.slice(0, MOST_LISTED), `(and ${grouped(items.length - MOST_LISTED)} more)`];
}
