import type { EnqueueReason, Thread } from '@pintos-ts/kernel-core';
import { withPriority } from '../rules/history.js';
import type { Rule, WatchedRun, Watcher } from '../rules/rule.js';
import { highestFirst, highestOf } from './order.js';

export const SLICE = 4;
/** The clock's resolution is finer, but its times are rounded decimals. */
const SLACK = 1e-6;

export const roundRobin: Rule = {
  number: 2,
  multiCpu: false,
  name: 'Round robin',
  statement:
    'Equals take turns in the order in which they became ready, and a turn lasts at most four ticks while an equal or higher thread waits.',
  restsOn: [highestFirst],
  watch: watchTurns,
};

/** A thread's stay in the ready queue. Moments are counted, since many share a time. */
interface Stay {
  readonly joined: number;
  readonly time: number;
  readonly reason: EnqueueReason;
  /** When its priority last changed there. It may then go anywhere among its new equals. */
  moved: number | undefined;
}

/** A stretch in which one thread has had the CPU, and a rival has been ready. */
interface Contest {
  readonly thread: Thread;
  readonly time: number;
  readonly ticks: number;
}

function watchTurns(run: WatchedRun): Watcher {
  const { kernel } = run;
  const stays = new Map<Thread, Stay>();
  let moment = 0;
  let contest: Contest | undefined;
  /** The scheduler has had its chance to end an overlong turn, and has let it go on. */
  let overdue = false;
  let dispatchTick = 0;

  kernel.on('priority', ({ thread }) => {
    const stay = stays.get(thread);
    if (stay) stay.moved = ++moment;
  });

  function rivalOf(thread: Thread): Thread | undefined {
    const best = highestOf(run.ready);
    return best && best.priority >= thread.priority ? best : undefined;
  }

  // By both clocks, since a slice may be counted by either, and interrupts that are off hold the ticks back.
  const isUsedUp = (): boolean =>
    contest !== undefined && kernel.now - contest.time > SLICE - SLACK && run.ticks - contest.ticks >= SLICE;

  function checkOrder(thread: Thread, stay: Stay): void {
    for (const [other, { joined, moved = joined, time }] of stays) {
      if (other.priority !== thread.priority || joined > stay.joined) continue;
      if (stay.moved !== undefined || moved > stay.joined) {
        run.note('A ready thread whose priority changes does not keep its waiting time.');
        continue;
      }
      const when =
        time === stay.time ? `earlier in tick ${time}` : `at tick ${time}, and ${thread.name} at ${stay.time}`;
      return run.fail({
        threads: [thread, other],
        seen: `${withPriority(thread)} was picked ahead of its equal ${other.name}, which became ready ${when}.`,
        required: `${other.name} runs first${stay.reason === 'created' || stay.reason === 'woken' ? '' : ': a thread that leaves the CPU goes behind its equals'}.`,
      });
    }
  }

  function noteIfEarly(running: Thread, next: Thread | undefined): void {
    if (next?.priority !== running.priority || run.ticks - dispatchTick >= SLICE) return;
    run.note('A thread may give way to an equal before its four ticks are over.');
  }

  return {
    enqueued: (thread, reason) =>
      void stays.set(thread, { joined: ++moment, time: kernel.now, reason, moved: undefined }),
    picked(thread) {
      const stay = stays.get(thread) as Stay;
      stays.delete(thread);
      const { running } = kernel;
      const reason = (thread === running ? stay : stays.get(running))?.reason;
      const preempted = reason === 'slice' || reason === 'outranked';
      // A scheduler may take a fresh look in the middle of a turn, and let the thread go on.
      if (thread === running && preempted && !isUsedUp()) return;
      checkOrder(thread, stay);
      if (reason === 'slice' && thread !== running) noteIfEarly(running, thread);
      dispatchTick = run.ticks;
      // It goes on, if it is picked again only because its priority has moved it in the queue.
      if (thread !== running) contest = undefined;
      overdue = isUsedUp();
    },
    asked(running, _cause, answer) {
      if (answer) noteIfEarly(running, highestOf(run.ready));
      overdue = !answer && isUsedUp();
    },
    charged(thread) {
      const rival = overdue && contest && rivalOf(thread);
      if (!rival || !contest) return;
      run.fail({
        threads: [thread, rival],
        seen: `${withPriority(thread)} is still running, and has kept ${withPriority(rival)} or another as high waiting since tick ${contest.time}.`,
        required: `${thread.name} leaves the CPU by tick ${contest.time + SLICE}.`,
      });
    },
    settled() {
      const { running, now } = kernel;
      if (running.isIdle || !rivalOf(running)) contest = undefined;
      else if (contest?.thread !== running) contest = { thread: running, time: now, ticks: run.ticks };
      overdue &&= isUsedUp();
    },
  };
}
