import { defineScheduler, Queue, type Flag, type Thread } from '@pintos-ts/kernel-core';
import { VirtualClock, weightOf, type Account } from './virtual-clock.js';

type Client = Thread<Account>;

const request: Flag<number> = {
  name: 'request',
  help: 'the CPU time asked for at once, in ticks',
  default: 3,
  min: 0.01,
};

/** Less than this is rounding error. */
const EPSILON = 1e-6;

/**
 * Earliest eligible virtual deadline first, after Stoica and Abdel-Wahab. A thread is eligible if it has not had more
 * than its share, and of those the one whose request is due first runs. Among threads that stay runnable, none is ever
 * more than one request away from its share. It does badly with locks: a nice holder is not hurried.
 */
export default defineScheduler<Account>({
  name: 'eevdf',
  description: 'earliest eligible virtual deadline first, with weights from nice',
  flags: [request],
  create(host) {
    const length = host.flag(request);
    const clock = new VirtualClock(length);
    /** By virtual deadline. */
    const eligible = new Queue<Client>();
    /** By virtual runtime, which is when each becomes eligible. */
    const ahead = new Queue<Client>();

    const deadlineOf = ({ data }: Client): number => data.runtime + data.wanted / data.weight;
    const isEligible = ({ data }: Client): boolean => clock.lagOf(data) > -EPSILON;

    function best(): Client | undefined {
      for (let first = ahead.peek(); first && isEligible(first); first = ahead.peek()) {
        ahead.pop();
        eligible.push(first, deadlineOf(first));
      }
      // Virtual time steps back when a thread that was ahead leaves.
      for (let first = eligible.peek(); first && !isEligible(first); first = eligible.peek()) {
        eligible.pop();
        ahead.push(first, first.data.runtime);
      }
      return eligible.peek();
    }

    return {
      threadCreated: ({ nice }) => ({ weight: weightOf(nice), runtime: 0, wanted: length, savedLag: 0 }),
      enqueue(thread, reason) {
        if (reason === 'created' || reason === 'woken') clock.join(thread.data);
        if (reason === 'yielded') thread.data.wanted = length;
        ahead.push(thread, thread.data.runtime);
        host.plot('lag', clock.lagOf(thread.data), thread);
      },
      // Some ready thread is always eligible, but for rounding.
      pick: () => (best() ? eligible.pop() : ahead.pop()),

      sliceClock: 'cpu',
      slice: ({ data }) => data.wanted,
      charge({ data }, ticks) {
        clock.charge(data, ticks);
        data.wanted -= ticks;
        if (data.wanted < EPSILON) data.wanted = length;
      },
      shouldPreempt(running, cause) {
        const rival = cause === 'tick' ? undefined : best();
        return rival !== undefined && deadlineOf(rival) < deadlineOf(running);
      },

      threadBlocked: ({ data }) => clock.leave(data),
      threadExited: ({ data }) => clock.leave(data),
      niceChanged({ data, nice }) {
        clock.leave(data);
        data.weight = weightOf(nice);
        clock.join(data);
      },
    };
  },
});
