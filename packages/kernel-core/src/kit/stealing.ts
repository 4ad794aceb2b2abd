import type { Queue } from '../queue/queue.js';
import { firstAllowed } from '../smp/placement.js';
import { mayRunOn } from '../state/affinity.js';
import type { Thread } from '../types/thread.js';

/**
 * The first thread of a queue that may run on a CPU, and that passes `test` if there is one. It stays in the queue.
 * Unlike `queue.find`, this is quick however many threads that are pinned elsewhere come before it.
 */
export function firstAllowedOn<Data>(
  queue: Queue<Thread<Data>>,
  cpu: number,
  test?: (thread: Thread<Data>) => boolean,
): Thread<Data> | undefined {
  return firstAllowed(queue, (thread) => mayRunOn(thread, cpu), test);
}
