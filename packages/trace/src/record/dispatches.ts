import type { PickExplanation, Queue, Thread } from '@pintos-ts/kernel-core';
import type { EventBuffer } from './event-buffer.js';

/** How much of the scheduler's queue is kept at each switch. */
export const QUEUE_KEPT = 8;
const LONGEST_REASON = 200;
/** Some reasons hold a number that never comes again, so only the latest are looked up. */
const REASONS_REMEMBERED = 256;

/** Keeps what a switch's event has no room for. A scheduler's account may be faulty: what is of no use is left out. */
export class Dispatches {
  readonly numbers: number[] = [];
  readonly pickReasons: string[] = [''];
  private readonly reasonIds = new Map<string, number>();

  constructor(
    private readonly buffer: EventBuffer,
    private readonly explanation: PickExplanation | undefined,
  ) {}

  /** The scheduler is asked only if it had a choice, which is when some thread is still ready. */
  add(cpu: number, overhead: number, picked: Thread, hadChoice: boolean): void {
    const explanation = hadChoice ? this.explanation : undefined;
    const reason = explanation && !picked.isIdle ? reasonOf(explanation, picked) : '';
    const ids = explanation
      ? queueOf(explanation).map((thread) => (typeof thread?.id === 'number' ? thread.id : 0))
      : [];
    this.numbers.push(
      cpu,
      overhead,
      reason === '' ? 0 : (this.reasonIds.get(reason) ?? this.keep(reason)),
      ids.length,
      ...ids,
    );
  }

  private keep(text: string): number {
    const id = this.buffer.keep(this.pickReasons, text, text);
    if (this.reasonIds.size === REASONS_REMEMBERED) this.reasonIds.clear();
    this.reasonIds.set(text, id);
    return id;
  }
}

function reasonOf(explanation: PickExplanation, picked: Thread): string {
  try {
    const text: unknown = explanation.reason(picked);
    if (typeof text !== 'string') return '';
    return text.length > LONGEST_REASON ? `${text.slice(0, LONGEST_REASON)}…` : text;
  } catch {
    return '';
  }
}

function queueOf(explanation: PickExplanation): readonly Thread[] {
  try {
    const order = explanation.order?.() ?? [];
    // To iterate over a Queue would sort all of it.
    const threads = (order as Partial<Queue<Thread>>).firstFew?.(QUEUE_KEPT) ?? firstFewOf(order);
    return threads.length <= QUEUE_KEPT ? threads : [];
  } catch {
    return [];
  }
}

function firstFewOf(order: Iterable<Thread>): Thread[] {
  const threads: Thread[] = [];
  for (const thread of order) if (threads.push(thread) === QUEUE_KEPT) break;
  return threads;
}
