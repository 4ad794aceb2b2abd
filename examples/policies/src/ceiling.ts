import { defineScheduler, PRI_MAX, Queue, type LockState, type Thread } from '@pintos-ts/kernel-core';

interface Holdings {
  locks: Set<LockState<Holdings>>;
}

const ceilingOf = ({ params }: LockState<Holdings>): number => Number(params?.ceiling ?? PRI_MAX);

/**
 * Immediate priority ceilings. A lock's param `ceiling` is the priority of the highest thread that ever takes it, and
 * its holder runs at that at once. So no rival starts while it is held, and locks cannot deadlock, unless a holder
 * blocks. The argument needs one CPU.
 */
export default defineScheduler<Holdings>({
  name: 'ceiling',
  description: 'priorities, with a holder raised to the param "ceiling" of its lock',
  create(host) {
    const ready = new Queue<Thread<Holdings>>();

    function refresh(thread: Thread<Holdings>): void {
      host.setPriority(thread, Math.max(thread.basePriority, ...[...thread.data.locks].map(ceilingOf)));
      ready.rekey(thread, -thread.priority);
    }

    return {
      threadCreated: () => ({ locks: new Set() }),
      // A preempted thread goes back ahead of its equals, which may be the rivals for its locks.
      enqueue: (thread, reason) => ready.push(thread, -thread.priority - (reason === 'outranked' ? 0.5 : 0)),
      pick: () => ready.pop(),
      slice: () => Infinity,
      shouldPreempt: (running) => (ready.peek() ?? running).priority > running.priority,
      waitKey: (thread) => -thread.priority,
      priorityRequested: refresh,
      lockAcquired(lock, holder) {
        holder.data.locks.add(lock);
        refresh(holder);
      },
      lockReleased(lock, holder) {
        holder.data.locks.delete(lock);
        refresh(holder);
      },
    };
  },
});
