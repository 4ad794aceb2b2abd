import type { RunResult, ThreadReport } from '@pintos-ts/kernel-core';

export type FindingKind = 'deadlock' | 'panic' | 'endless' | 'starvation';

/** How a run has failed. */
export interface Failure {
  readonly kind: FindingKind;
  /** The same for runs that seem to show one bug, whichever thread met it, and with whatever numbers. */
  readonly cause: string;
  /** The ids of the threads that starve. */
  readonly starved?: readonly number[];
}

/** The failure that a result shows by itself. A run that was cut off has no result. */
export function failureIn(result: RunResult | undefined): Failure | undefined {
  if (result?.deadlocked) return deadlockOf(result.deadlocked);
  // Threads that merely wait behind a cycle are no part of its cause.
  if (result?.outcome === 'deadlock') return deadlockOf(result.cycle.length > 0 ? result.cycle : result.threads);
  if (result?.outcome === 'panic') return { kind: 'panic', cause: causeOfPanic(result) };
  return result?.outcome === 'finished' ? undefined : { kind: 'endless', cause: 'endless' };
}

const deadlockOf = (threads: readonly ThreadReport[]): Failure => ({
  kind: 'deadlock',
  cause: ['deadlock', ...new Set(threads.map(obstacleOf).sort())].join('\n'),
});

function causeOfPanic(result: RunResult & { outcome: 'panic' }): string {
  const { cause, frame, message, error } = result;
  if (frame === undefined) return `${cause}\n${message.replace(/[\d.]+/g, '0')}`;
  // The caller counts too, since the frame may be that of an `assert` which every check goes through.
  const stack = String((error as Partial<Error> | undefined)?.stack).split('\n');
  const caller = stack[stack.findIndex((line) => line.endsWith(frame)) + 1] ?? '';
  return [cause, placeOf(frame), placeOf(caller)].join('\n');
}

const obstacleOf = ({ waitingOn }: ThreadReport): string => (waitingOn ? `${waitingOn.kind} ${waitingOn.name}` : '');

const placeOf = (frame: string): string | undefined => /[^\s(]+:\d+:\d+(?=\)?$)/.exec(frame)?.[0];
