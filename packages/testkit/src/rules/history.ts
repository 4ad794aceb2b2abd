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
  const actors = new Map<Thread, Pick<Thread, 'basePriority' | 'nice'>>();
  const note = (thread: Thread): unknown =>
    actors.set(thread, { basePriority: thread.basePriority, nice: thread.nice });
  note(kernel.running);

  function tell(text?: string): void {
    const stamp = `tick ${kernel.now}:`;
    for (const [thread, { basePriority, nice }] of actors) {
      if (thread.basePriority !== basePriority)
        lines.push(`${stamp} ${thread.name} sets its priority to ${thread.basePriority}`);
      if (thread.nice !== nice) lines.push(`${stamp} ${thread.name} sets its nice to ${thread.nice}`);
      if (thread.status === 'running') note(thread);
      else actors.delete(thread);
    }
    if (text !== undefined) lines.push(`${stamp} ${text}`);
    if (text !== undefined) events++;
    lines.splice(0, lines.length - LINES);
    note(kernel.running);
  }

  function switchTo({ name, isIdle }: Thread, cpu: number): string {
    if (kernel.cpus === 1) return isIdle ? 'the CPU idles' : `${name} runs`;
    return isIdle ? `CPU ${cpu} idles` : `${name} runs on CPU ${cpu}`;
  }

  kernel
    .on('create', ({ thread, creator }) =>
      tell(creator ? `${creator.name} creates ${withPriority(thread)}` : `${withPriority(thread)} arrives`),
    )
    .on('switch', ({ to, cpu }) => tell(switchTo(to, cpu)))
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
