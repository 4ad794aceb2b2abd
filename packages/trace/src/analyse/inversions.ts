import type { Replay } from './replay.js';
import type { ThreadState } from './state.js';

/**
 * One wait for a lock, during which a thread of lower priority than the waiter's ran on a CPU that the holder could
 * have used. Waiting while the holder itself runs or sleeps is no inversion: no scheduler could shorten that.
 */
export interface Inversion {
  readonly thread: number;
  readonly priority: number;
  readonly lock: number;
  /** The ready thread at the end of the chain of holders. */
  readonly holder: number;
  /** Those that ran in its place, with their priorities then. */
  readonly behind: Map<number, number>;
  /** Pairs of events. The holder may get the CPU between two of them. */
  readonly stretches: [from: number, to: number][];
  duration: number;
}

/** These bound the work for each stretch of time. */
const MOST_WAITERS = 32;
const LONGEST_CHAIN = 256;

export class InversionFinder {
  /** By the event at which the wait began. */
  private readonly found = new Map<number, Inversion>();

  /** Longest first. */
  get inversions(): Inversion[] {
    return [...this.found.values()].sort((a, b) => b.duration - a.duration);
  }

  /** Looks at the stretch of time that follows the replay's last event. */
  watch(replay: Replay, duration: number): void {
    const { namedLog, lockWaiters, index } = replay;
    if (lockWaiters.size === 0 || replay.ready.size === 0) return;
    const highest = lockWaiters.peek()?.priority as number;
    const lower = replay.running.filter(({ state, priority }) => state === 'running' && priority < highest);
    if (lower.length === 0) return;
    for (const waiter of lockWaiters.firstFew(MOST_WAITERS)) {
      const holder = endOfChain(waiter);
      if (holder?.state !== 'ready') continue;
      const rivals = lower.filter(
        ({ priority, cpu }) => priority < waiter.priority && namedLog.mayRunOn(holder.id, cpu as number),
      );
      if (rivals.length === 0) continue;
      const inversion = this.found.get(waiter.since) ?? this.open(waiter, holder);
      const last = inversion.stretches.at(-1);
      const { events } = namedLog;
      if (last && events.time(last[1]) === events.time(index)) last[1] = index + 1;
      else inversion.stretches.push([index, index + 1]);
      for (const { id, priority } of rivals) if (!inversion.behind.has(id)) inversion.behind.set(id, priority);
      inversion.duration += duration;
    }
  }

  private open({ id, priority, wants, since }: ThreadState, holder: ThreadState): Inversion {
    const lock = wants?.id as number;
    const inversion = { thread: id, priority, lock, holder: holder.id, behind: new Map(), stretches: [], duration: 0 };
    this.found.set(since, inversion);
    return inversion;
  }
}

function endOfChain(waiter: ThreadState): ThreadState | undefined {
  let thread: ThreadState | undefined = waiter;
  for (let links = 0; thread?.wants && links < LONGEST_CHAIN; links++) thread = thread.wants.holder;
  return thread;
}
