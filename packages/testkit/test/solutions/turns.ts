// What both solutions share: the ready list, preemption and wait queues. `has` says which quirks to show.

export function turns(host, has) {
  const ready = [];
  /** The priority that each ready thread is filed under. */
  const filed = new Map();
  const joinedWith = new Map();
  const remove = (thread) => ready.splice(ready.indexOf(thread), 1)[0];
  const best = () => ready.reduce((a, b) => (filed.get(b) > filed.get(a) ? b : a), ready[0]);
  const file = (thread, priority) =>
    filed.set(thread, has('the last two priorities share a queue') ? Math.max(1, priority) : priority);
  let last = {};
  let turn = { thread: undefined, since: 0 };
  let joins = 0;

  function setPriority(thread, priority, keepsPlace = false) {
    const changed = priority !== thread.priority;
    host.setPriority(thread, priority);
    if (!ready.includes(thread) || keepsPlace || has('a ready thread keeps its place')) return;
    file(thread, priority);
    if (changed && has('moves to the front')) ready.unshift(remove(thread));
    if ((changed && has('moves to the back')) || has('requeues even if unchanged')) ready.push(remove(thread));
  }

  const ignores = {
    create: (running) =>
      has('create does not give way') ||
      (has('create gives way to the new thread only') && last.thread.priority <= running.priority),
    priority: (running) =>
      has(running.nice === last.nice ? 'set-priority does not give way' : 'set-nice does not give way'),
    wake: (running) =>
      has('wake-ups do not give way') ||
      (has('a wake-up gives way to the last woken only') && last.thread.priority <= running.priority) ||
      has(`no giving way after a ${last.from ?? 'arrival'}`),
    tick: () =>
      has('wake-ups do not give way') ||
      (last.time === host.now
        ? has(`no giving way after a ${last.from ?? 'arrival'}`)
        : has('no giving way after a recomputation')),
  };

  const hooks = {
    threadBlocked(thread) {
      thread.data.from = thread.waitingOn?.kind ?? 'sleep';
    },
    enqueue(thread, reason) {
      file(thread, has('files under the base priority') ? thread.basePriority : thread.priority);
      joinedWith.delete(thread);
      if (has(`${reason} goes to the front`)) ready.unshift(thread);
      else ready.push(thread);
      if (reason === 'created' || reason === 'woken')
        last = { ...last, thread, from: thread.data.from, time: host.now };
    },
    pick() {
      const goesOn =
        has('looks again at every tick') &&
        host.ticks - turn.since < 4 &&
        turn.preempted &&
        ready.includes(turn.thread);
      const thread = goesOn && filed.get(turn.thread) === filed.get(best()) ? turn.thread : best();
      if (!(goesOn && thread === turn.thread)) turn = { thread, since: host.ticks };
      last.nice = thread?.nice;
      return thread && remove(thread);
    },
    shouldPreempt(running, cause) {
      const gap = best().priority - running.priority;
      const ignored = ignores[cause](running);
      last.nice = running.nice;
      if (has('gives way to equals') && gap === 0 && cause !== 'tick') return true;
      return !ignored && gap > (has('gives way only to a thread two above') ? 1 : 0);
    },
    slice: (thread) =>
      has('five-tick slices') || (has('long slices at the top') && thread.priority === 63)
        ? 5
        : has('two-tick slices')
          ? 2
          : has('no slices')
            ? Infinity
            : 4,
    ...(has('slices of CPU time') && { sliceClock: 'cpu' }),
    waitKey(thread) {
      const { kind } = thread.waitingOn;
      if (!joinedWith.has(thread)) joinedWith.set(thread, { priority: thread.priority, order: ++joins });
      const joined = joinedWith.get(thread);
      if (has(`${kind} waiters are first come`) || has('all waiters are first come')) return 0;
      if (has(`${kind} waiters keep their first priority`)) return -joined.priority;
      if (has('waiters go by base priority')) return -thread.basePriority;
      return -thread.priority - (has('the newest equal waiter wakes') ? joined.order / 1e6 : 0);
    },
  };
  if (has('looks again at every tick')) {
    const { enqueue } = hooks;
    hooks.slice = () => 1;
    hooks.enqueue = (thread, reason) => {
      if (thread === turn.thread) turn.preempted = reason === 'slice';
      enqueue(thread, reason);
    };
  }
  return { hooks, setPriority };
}

/** Collects the quirks that were asked about, so that a misspelt one is noticed. */
export function quirky(name, quirks, create) {
  const unasked = new Set(quirks);
  const has = (quirk) => quirks.includes(quirk) && (unasked.delete(quirk), true);
  return { name, unasked, create: (host) => create(host, has) };
}
