import { defineScheduler, isOutranked, mayRunOn, pickFrom, Queue } from '@pintos-ts/kernel-core';

// Policies for several CPUs, each with bugs to order.

const policy = (name, create) => (bug) =>
  defineScheduler({ name, multiCpu: true, create: (host) => create(host, bug) });
const everyCpu = (host) => Array.from({ length: host.cpus }, (_, cpu) => cpu);

/** A queue for each CPU. One that runs dry steals. */
export const stealing = policy('stealing', (host, bug) => {
  const queues = everyCpu(host).map(() => []);
  function take(queue, isOwn) {
    const index = queue.findIndex(
      (thread, place) =>
        mayRunOn(thread, host.cpu) &&
        (isOwn ||
          !(
            (bug === 'looks only at the head' && place > 0) ||
            (bug === 'gives up after 32 threads' && place >= 32) ||
            (bug === 'leaves pinned threads' && thread.affinity) ||
            (bug === 'leaves a late, pinned lock holder' && thread.affinity && thread.data.locks && thread.data.isLate)
          )),
    );
    return index < 0 ? undefined : queue.splice(index, 1)[0];
  }
  return {
    threadCreated: () => ({ locks: 0, isLate: host.now > 20 }),
    lockAcquired: (_, { data }) => data.locks++,
    lockReleased: (_, { data }) => data.locks--,
    enqueue: (thread) => queues[thread.cpu ?? thread.affinity?.[0] ?? thread.id % host.cpus].push(thread),
    pick() {
      const reach = bug === 'steals from four neighbours' ? 5 : host.cpus;
      for (let step = 0; step < Math.min(reach, host.cpus); step++) {
        const thread = take(queues[(host.cpu + step) % host.cpus], step === 0);
        if (thread) return thread;
      }
    },
  };
});

/** Strict priorities with one level of donation, by plain lists and none of the kit. */
export const ranked = policy('ranked', (host, bug) => {
  const ready = [];
  const filed = new Map();
  const bestFor = (cpu) =>
    ready.reduce((a, b) => (mayRunOn(b, cpu) && (!a || filed.get(b) > filed.get(a)) ? b : a), undefined);
  function kick() {
    for (const cpu of everyCpu(host)) {
      const running = host.runningOn(cpu);
      const best = bestFor(cpu);
      if (bug === 'preempts only its last CPU' && (best?.cpu ?? cpu) !== cpu) continue;
      if (running && best?.priority > running.priority) host.reschedule(cpu);
    }
  }
  return {
    enqueue(thread, reason) {
      filed.set(thread, thread.priority);
      ready.push(thread);
      if (!(bug === 'forgets the thread that it displaced' && reason === 'outranked')) kick();
    },
    pick() {
      const thread = bestFor(host.cpu);
      if (thread) ready.splice(ready.indexOf(thread), 1);
      return thread;
    },
    priorityRequested: (thread) => (host.setPriority(thread, thread.basePriority), kick()),
    lockWaited({ holder }, waiter) {
      host.setPriority(holder, Math.max(holder.priority, waiter.priority));
      if (!(bug === 'does not refile a pinned holder for a late donor' && holder.affinity && host.now > 20))
        filed.set(holder, holder.priority);
      kick();
    },
    lockReleased: (_, holder) => (host.setPriority(holder, holder.basePriority), kick()),
  };
});

/** Priorities that rise by one for each tick of waiting. */
export const ageing = policy('ageing', (host, bug) => {
  const ready = new Queue();
  const keyOf = (thread) =>
    bug === 'pinned threads go last' && thread.affinity
      ? Infinity
      : (bug === 'priority 0 does not age' && thread.priority === 0 ? 1e6 : host.now) - thread.priority;
  return { enqueue: (thread) => ready.push(thread, keyOf(thread)), pick: pickFrom(host, ready) };
});

/** Least virtual time first. No thread may lag far behind those that have been picked. */
export const virtualTime = policy('virtual-time', (host, bug) => {
  const ready = new Queue();
  let floor = 0;
  const pick = pickFrom(host, ready);
  return {
    threadCreated: () => ({ time: 0 }),
    charge: ({ data, nice }, ticks) => (data.time += ticks * 1.25 ** (bug === 'weights upside down' ? -nice : nice)),
    enqueue(thread, reason) {
      thread.data.hoards ||= bug === `a ${reason} thread hoards`;
      if (!thread.data.hoards) thread.data.time = Math.max(thread.data.time, floor - 30);
      ready.push(thread, thread.data.time);
    },
    pick() {
      const thread = pick();
      floor = Math.max(floor, thread?.data.time ?? 0);
      return thread;
    },
  };
});

export const earliestDeadline = policy('earliest-deadline', (host, bug) => {
  const ready = new Queue();
  const keyOf = ({ params }) => (bug === 'goes by relative deadlines' ? params.period : params.due) ?? Infinity;
  return {
    enqueue: (thread) => ready.push(thread, keyOf(thread)),
    pick: pickFrom(host, ready),
    slice: () => Infinity,
    shouldPreempt: (running) =>
      !(bug === 'preempts only CPU 0' && host.cpu > 0) && isOutranked(host, ready, running, keyOf),
  };
});
