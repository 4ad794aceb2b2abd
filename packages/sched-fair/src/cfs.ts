import {
  defineScheduler,
  explained,
  mayRunOn,
  type Scheduler,
  type SchedulerHost,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { Account, type FairThread } from './account.js';
import { balance, isTimeToBalance } from './balance.js';
import { RunQueue } from './run-queue.js';

function fairShares(host: Required<SchedulerHost<Account>>): Scheduler<Account> {
  // A host that was built by hand may know nothing of CPUs.
  const cpus = host.cpus > 1 ? host.cpus : 1;
  const queues = Array.from({ length: cpus }, (_, cpu) => new RunQueue(cpu, cpus === 1));
  const here = (): RunQueue => queues[cpus > 1 ? host.cpu : 0] as RunQueue;
  const homeOf = ({ data }: FairThread): RunQueue => queues[data.cpu] as RunQueue;
  const reason = cpus > 1 ? 'lowest vruntime on this CPU' : 'lowest vruntime';
  let lastPlaced = -1;

  /** New threads go to each CPU in turn. */
  function place(thread: Thread): number {
    do lastPlaced = (lastPlaced + 1) % cpus;
    while (!mayRunOn(thread, lastPlaced));
    return lastPlaced;
  }

  function pick(): FairThread | undefined {
    const queue = here();
    if (cpus > 1 && queue.ready.size === 0) balance(host, queues, queue);
    return queue.startTurn();
  }

  function leave(thread: FairThread): void {
    homeOf(thread).endTurn(thread);
    host.plot('vruntime', thread.data.vruntime, thread);
  }

  return {
    threadCreated: (thread) => new Account(place(thread), thread.nice),
    enqueue(thread, why) {
      const queue = homeOf(thread);
      queue.endTurn(thread);
      if (why === 'created') queue.admit(thread);
      else if (why === 'woken') queue.wake(thread);
      else queue.add(thread);
      host.plot('vruntime', thread.data.vruntime, thread);
    },
    pick: explained(pick, { reason: () => reason, order: () => here().ready }),
    withdraw: (thread) => homeOf(thread).remove(thread),
    threadBlocked: leave,
    threadExited: leave,
    niceChanged: ({ data, nice }) => data.setNice(nice),
    charge: (thread, ticks) => homeOf(thread).charge(thread, ticks),
    // A turn's length changes as threads come and go, so it is no fixed slice: each tick asks whether it is over.
    slice: () => Infinity,
    tick(running) {
      if (running === undefined) return;
      here().renewLoneTurn(running);
      if (cpus > 1 && isTimeToBalance(host)) balance(host, queues, here());
    },
    shouldPreempt(running, cause) {
      const queue = homeOf(running);
      if (cause === 'wake') return queue.isChallenged;
      return cause === 'tick' && queue.ready.size > 0 && (queue.isChallenged || queue.isTurnOver(running));
    },
  };
}

/**
 * The completely fair scheduler: the thread that has had least of its share runs. Shares are by nice, and are fair only
 * among the threads of one CPU. With many threads, each waits long for its turn.
 */
export function cfs(): SchedulerPlugin {
  return defineScheduler<Account>({
    name: 'cfs',
    description: 'completely fair: shares by nice, a queue per CPU, and balancing',
    multiCpu: true,
    create: fairShares,
  });
}
