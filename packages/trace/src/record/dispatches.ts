import type { PickExplanation, Queue, Thread } from '@pintos-ts/kernel-core';
import { PackedNumbers } from './packed.js';
import type { EventBuffer } from './event-buffer.js';

/** How much of the scheduler's queue is kept at each switch. */
export const QUEUE_KEPT = 8;
const LONGEST_REASON = 200;
/** Some reasons hold a number that never comes again, so only the latest are looked up. */
const REASONS_REMEMBERED = 256;
const NO_ONE: readonly Thread[] = [];

/** Keeps what a switch's event has no room for. A scheduler's account may be faulty: what is of no use is left out. */
export class Dispatches {
  readonly numbers = new PackedNumbers();
  readonly pickReasons: string[] = [''];
  private readonly reasonIds = new Map<string, number>();
  private lastReason = 0;
  private readonly buffer: EventBuffer;
  private readonly explanation: PickExplanation | undefined;

  constructor(buffer: EventBuffer, explanation: PickExplanation | undefined) {
    this.buffer = buffer;
    this.explanation = explanation;
  }

  /** The scheduler is asked only if it had a choice, which is when some thread is still ready. */
  add(cpu: number, overhead: number, picked: Thread, hadChoice: boolean): void {
    if (!hadChoice || this.explanation === undefined) return this.numbers.pushWithIds(cpu, overhead, 0, NO_ONE);
    const reason = picked.isIdle ? 0 : this.reasonId(reasonOf(this.explanation, picked));
    this.numbers.pushWithIds(cpu, overhead, reason, queueOf(this.explanation));
  }

  private reasonId(text: string): number {
    if (text === this.pickReasons[this.lastReason]) return this.lastReason;
    return (this.lastReason = text === '' ? 0 : (this.reasonIds.get(text) ?? this.keep(text)));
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
    const order = explanation.order?.() ?? NO_ONE;
    // To iterate over a Queue would sort all of it.
    const threads = (order as Partial<Queue<Thread>>).firstFew?.(QUEUE_KEPT) ?? firstFewOf(order);
    return threads.length <= QUEUE_KEPT ? threads : NO_ONE;
  } catch {
    return NO_ONE;
  }
}

function firstFewOf(order: Iterable<Thread>): Thread[] {
  const threads: Thread[] = [];
  for (const thread of order) if (threads.push(thread) === QUEUE_KEPT) break;
  return threads;
}
