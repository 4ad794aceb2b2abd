import type { Kernel, Thread } from '@pintos-ts/kernel-core';
import type { RuleBreach } from './breach.js';

const LINES = 10;

/** What a thread is doing, as in "t1 is ...". */
export function doing({ status, waitingOn }: Thread): string {
  if (waitingOn) return `waiting for ${waitingOn.kind} ${waitingOn.name}`;
  return status === 'blocked' ? 'asleep' : status;
}

export const withPriority = ({ name, priority }: Thread): string => `${name} (priority ${priority})`;

/** Follows a kernel, and returns a function that tells the last things that happened. */
export function keepHistory(kernel: Kernel): () => Pick<RuleBreach, 'events' | 'history'> {
  const lines: string[] = [];
  let events = 0;
  // No event tells of a set-priority or a set-nice, so they are noticed before the next thing that is told.
  let actor: Pick<Thread, 'basePriority' | 'nice'> & { thread: Thread } = note(kernel.running);

  function note(thread: Thread): typeof actor {
    return { thread, basePriority: thread.basePriority, nice: thread.nice };
  }

  function tell(text?: string): void {
    const { thread, basePriority, nice } = actor;
    const stamp = `tick ${kernel.now}:`;
    if (thread.basePriority !== basePriority)
      lines.push(`${stamp} ${thread.name} sets its priority to ${thread.basePriority}`);
    if (thread.nice !== nice) lines.push(`${stamp} ${thread.name} sets its nice to ${thread.nice}`);
    if (text !== undefined) lines.push(`${stamp} ${text}`);
    if (text !== undefined) events++;
    lines.splice(0, lines.length - LINES);
    actor = note(kernel.running);
  }

  kernel
    .on('create', ({ thread, creator }) =>
      tell(creator ? `${creator.name} creates ${withPriority(thread)}` : `${withPriority(thread)} arrives`),
    )
    .on('switch', ({ to }) => tell(to.isIdle ? 'the CPU idles' : `${to.name} runs`))
    .on('block', ({ thread }) => tell(`${thread.name} is ${doing(thread)}`))
    .on('wake', ({ thread, by }) => tell(by ? `${by.name} wakes ${thread.name}` : `${thread.name} wakes`))
    .on('exit', ({ thread }) => tell(`${thread.name} exits`))
    .on('priority', ({ thread, from, to }) => tell(`${thread.name} goes from priority ${from} to ${to}`))
    .on('acquire', ({ thread, lock }) => tell(`${thread.name} takes lock ${lock.name}`))
    .on('release', ({ thread, lock }) => tell(`${thread.name} releases lock ${lock.name}`));

  return () => {
    tell();
    return { events, history: [...lines] };
  };
}
