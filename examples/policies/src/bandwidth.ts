import { defineScheduler, pickFrom, Queue, type Flag, type Thread } from '@pintos-ts/kernel-core';

interface Budget {
  /** CPU time that it may still use before `windowEnd`. */
  left: number;
  windowEnd: number;
}

const window: Flag<number> = { name: 'window', help: 'the ticks in which a quota may be used', default: 10, min: 0.01 };

const QUANTUM = 4;
/** Less than this is rounding error. */
const EPSILON = 1e-6;

/** Round robin, but a thread gets at most its param `quota` in each window, even if the CPU must idle: a cgroup's limit. */
export default defineScheduler<Budget>({
  name: 'bandwidth',
  description: 'round robin, with at most the param "quota" of CPU time in each window',
  flags: [window],
  multiCpu: true,
  create(host) {
    const ready = new Queue<Thread<Budget>>();
    const length = host.flag(window);

    function budgetOf({ data, params }: Thread<Budget>): Budget {
      if (host.now < data.windowEnd - EPSILON) return data;
      data.left = Number(params.quota ?? Infinity);
      data.windowEnd = (Math.floor((host.now + EPSILON) / length) + 1) * length;
      return data;
    }

    function enqueue(thread: Thread<Budget>): void {
      const { left, windowEnd } = budgetOf(thread);
      // The thread is ready, but in no queue. The timer tells the kernel that it is not lost.
      if (left < EPSILON) host.after(windowEnd - host.now, () => enqueue(thread));
      else ready.push(thread);
    }

    return {
      threadCreated: () => ({ left: 0, windowEnd: 0 }),
      enqueue,
      pick: pickFrom(host, ready, () => 'ready longest of those within their quotas'),
      sliceClock: 'cpu',
      slice(thread) {
        const { left, windowEnd } = budgetOf(thread);
        return left === Infinity ? QUANTUM : Math.min(QUANTUM, left, windowEnd - host.now);
      },
      charge: ({ data }, ticks) => void (data.left -= ticks),
    };
  },
});
