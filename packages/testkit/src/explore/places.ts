import type { Kernel, SwitchReason, Thread } from '@pintos-ts/kernel-core';
import { Waits } from './waits.js';

/** Where things happened in the user's source, a line to each. */
export interface Places {
  /** Those that a replay token made, or else every switch that was forced on a thread. */
  readonly preemptions: readonly string[];
  /** The threads that were stuck when the run ended. */
  readonly stuck: readonly string[];
  /** Both lists under headings. Empty if they are. */
  readonly report: string;
}

const FORCED: readonly SwitchReason[] = ['slice', 'interrupt', 'outranked'];
const MOST_LISTED = 40;

/**
 * Call it before a run, and what it returns after. That may be given the ids of the threads that count as stuck. Lines
 * are known for as many calls as the boot option `callSites` says.
 */
export function watchPlaces(kernel: Kernel, isReplay: boolean): (stuckIds?: readonly number[]) => Places {
  const waits = new Waits(kernel);
  const latest: string[] = [];
  let count = 0;
  function notePreemption(thread: Thread, time: number): void {
    count++;
    if (latest.push(`tick ${round(time)}: ${whereIs(kernel, thread)}`) > MOST_LISTED) latest.shift();
  }
  if (isReplay) kernel.on('held', ({ thread, since, isExtension }) => isExtension || notePreemption(thread, since));
  else kernel.on('switch', ({ from, time, reason }) => FORCED.includes(reason) && notePreemption(from, time));

  return (stuckIds) => {
    const since = new Map(waits.open.map(({ thread, since }) => [thread, `since tick ${round(since)}: `]));
    const ids = new Set(stuckIds ?? stuckIn(kernel));
    const threads = kernel.threads().filter(({ id }) => ids.has(id));
    const stuck = threads.slice(0, MOST_LISTED).map((thread) => (since.get(thread) ?? '') + whereIs(kernel, thread));
    if (threads.length > MOST_LISTED) stuck.push(`(and ${threads.length - MOST_LISTED} more)`);
    const preemptions = count > MOST_LISTED ? [`(${count - MOST_LISTED} earlier)`, ...latest] : latest;
    const heading = kernel.result?.outcome === 'timeout' ? 'At the end:' : 'Stuck:';
    return { preemptions, stuck, report: [...under('Preempted:', preemptions), ...under(heading, stuck)].join('\n') };
  };
}

function stuckIn({ result }: Kernel): number[] {
  const threads = result?.deadlocked ?? (result && 'threads' in result ? result.threads : []);
  return threads.map(({ id }) => id);
}

const whereIs = (kernel: Kernel, thread: Thread): string =>
  `${JSON.stringify(thread.name)} ${kernel.placeOf?.(thread) ?? 'at a line that was not noted, so late in the run'}`;

const round = (time: number): number => Number(time.toFixed(3));

const under = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
