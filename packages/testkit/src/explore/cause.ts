import type { RunResult, ThreadReport } from '@pintos-ts/kernel-core';

/** The same for failed runs that seem to show one bug, whichever thread met it, and with whatever numbers. */
export function causeOf(result: RunResult | undefined): string {
  if (result?.outcome === 'deadlock') {
    // Threads that merely wait behind a cycle are no part of its cause.
    const waits = (result.cycle.length > 0 ? result.cycle : result.threads).map(obstacleOf);
    return ['deadlock', ...new Set(waits.sort())].join('\n');
  }
  if (result?.outcome !== 'panic') return 'endless';
  const { cause, frame, message, error } = result;
  if (frame === undefined) return `${cause}\n${message.replace(/[\d.]+/g, '0')}`;
  // The caller counts too, since the frame may be that of an `assert` which every check goes through.
  const stack = String((error as Partial<Error> | undefined)?.stack).split('\n');
  const caller = stack[stack.findIndex((line) => line.endsWith(frame)) + 1] ?? '';
  return [cause, placeOf(frame), placeOf(caller)].join('\n');
}

const obstacleOf = ({ waitingOn }: ThreadReport): string => (waitingOn ? `${waitingOn.kind} ${waitingOn.name}` : '');

const placeOf = (frame: string): string | undefined => /[^\s(]+:\d+:\d+(?=\)?$)/.exec(frame)?.[0];
