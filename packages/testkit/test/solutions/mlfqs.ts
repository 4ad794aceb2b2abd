import { quirky, turns } from './turns.js';

const halfAway = (x) => Math.sign(x) * Math.round(Math.abs(x));
const ORDERS = ['c u r', 'u c r', 'c r u', 'u r c', 'r c u', 'r u c'];

/** A 4.4BSD scheduler that shares no code with the bundled one, with quirks to order. */
export const mlfqsWith = (...quirks) =>
  quirky('mlfqs', quirks, (host, has) => {
    const { hooks, setPriority } = turns(host, has);
    const unit = 2 ** (has('16.16') ? 16 : has('eight fraction bits') ? 8 : 14);
    const cut = has('floors products') ? Math.floor : has('rounds products') ? Math.round : Math.trunc;
    const fixed = has('floating point') ? (x) => x : (x) => cut(x * unit) / unit;
    const order = (ORDERS.find((jobs) => has(`order ${jobs}`)) ?? ORDERS[0]).split(' ');
    let load = 0;
    /** What is left of a 17.14 value in 32 bits. */
    const wrapped = (quirk, x) => (has(quirk) ? ((x * unit) | 0) / unit : x);

    function formula({ nice, data }, recent = data.recent, mixed = false) {
      const quarter = fixed(recent / 4);
      const top = 63 - (has('nice counts once') ? 1 : 2) * (has('ignores negative nice') ? Math.max(0, nice) : nice);
      let priority = Math.trunc(top - quarter);
      if (has('rounds the result') || mixed) priority = Math.round(top - quarter);
      if (has('truncates the quarter')) priority = top - cut(quarter);
      if (has('rounds the quarter')) priority = top - halfAway(quarter);
      if (has('wraps below zero') && priority < 0) return priority & 63;
      return Math.max(has('never goes to zero') ? 1 : 0, Math.min(63, priority));
    }
    const recompute = (thread) => setPriority(thread, formula(thread));

    function decay(thread, average = load) {
      const { data, nice } = thread;
      const factor = has('decays by load over load plus one')
        ? average / (average + 1)
        : wrapped('the dividend overflows', 2 * average * unit) / unit / (2 * average + 1);
      const product = has('multiplies before it divides')
        ? wrapped('the product overflows', fixed(2 * average * data.recent)) / (2 * average + 1)
        : fixed(factor) * data.recent;
      data.recent = fixed(product) + (has('the decay forgets nice') ? 0 : nice);
      if (has('recent_cpu stops at zero')) data.recent = Math.max(0, data.recent);
      if (has('recent_cpu stops at 200')) data.recent = Math.min(200, data.recent);
    }

    function update(running) {
      const all = [...host.threads()];
      const waking = all.filter(({ wakeTick }) => wakeTick === host.ticks).length;
      let count =
        host.readyCount + ((running || has('idle counts')) && !has('the running thread does not count') ? 1 : 0);
      if (has('counts waking sleepers') || (has('counts waking sleepers when busy') && running)) count += waking;
      if (has('counts lock waiters')) count += all.filter(({ waitingOn }) => waitingOn?.kind === 'lock').length;
      if (has('skips idle seconds') && !running) return;
      const old = load;
      if (has('rounds the coefficients')) load = fixed(fixed(59 / 60) * load) + fixed(1 / 60) * count;
      else if (has('forgets by 0.98')) load = fixed(0.98 * load + count / 60);
      else load = fixed((59 * load + count) / 60);
      if (has('the load stops at one')) load = Math.min(1, load);
      for (const thread of all) {
        if (has(`${thread.status} threads do not decay`)) continue;
        decay(thread, has('decays by the old load') ? old : load);
      }
    }

    const jobs = {
      c(running) {
        const skips = has('no charge on a whole second') && host.ticks % 100 === 0;
        if (running && !skips) running.data.recent += 1;
      },
      u: (running) =>
        (has('counts ticks in 16 bits') ? host.ticks % 2 ** 16 : host.ticks) %
          (has('a second is 100 ticks') ? 100 : host.frequency) ===
          (has('the second comes a tick late') ? 1 : 0) &&
        host.ticks > 1 &&
        update(running),
      r(running) {
        const isSecond = host.ticks % host.frequency === 0;
        if (running && has('recomputes the runner at every tick')) recompute(running);
        const isDue = host.ticks % (has('recomputes every eighth tick') ? 8 : 4) === 0;
        if (!(isSecond && has('recomputes on every second too')) && !isDue) return;
        if (!running && has('no recomputation while idle')) return;
        for (const thread of host.threads()) {
          if (has('only the runner between seconds') && thread !== running && !isSecond) continue;
          if (!has(`${thread.status} threads are not recomputed`)) recompute(thread);
        }
      },
    };
    const figure = (value, truncates) =>
      (truncates || has('truncates the figures') ? cut : halfAway)(wrapped('a figure overflows', 100 * value));

    return {
      ...hooks,
      tick(running) {
        const changes = has('changes its order') && host.ticks % 200 === 0;
        for (const job of changes ? ['u', 'c', 'r'] : order) jobs[job](running);
      },
      threadCreated(thread, creator, options) {
        const parent = has('inherits') || has('inherits nice only') ? creator : undefined;
        const inherited = has('inherits') || has('inherits recent_cpu only') ? creator?.data.recent : undefined;
        const recent = inherited ?? (has('starts with a tick') ? 1 : 0);
        const given = options.nice === 0 && has('a nice of 0 counts as none') ? undefined : options.nice;
        host.setNice(
          thread,
          has('the inherited nice wins') ? (parent?.nice ?? thread.nice) : (given ?? parent?.nice ?? 0),
        );
        if (has('starts at the top')) setPriority(thread, 63);
        else
          setPriority(
            thread,
            (has('takes the given priority') ? options.priority : undefined) ?? formula(thread, recent),
          );
        return { recent };
      },
      enqueue(thread, reason) {
        if (has(`recomputes when ${reason}`)) recompute(thread);
        if (reason === 'woken' && has('waking clears recent_cpu')) thread.data.recent = 0;
        hooks.enqueue(thread, reason);
      },
      niceChanged(thread) {
        if (has('set-nice stops at 19')) host.setNice(thread, Math.min(19, thread.nice));
        if (has('set-nice decays')) decay(thread);
        if (has('set-nice recomputes all')) [...host.threads()].forEach(recompute);
        if (has('set-nice rounds otherwise')) setPriority(thread, formula(thread, undefined, true));
        else if (!has('set-nice does not recompute')) recompute(thread);
      },
      priorityRequested: (thread) => has('set-priority works') && setPriority(thread, thread.basePriority),
      lockWaited: ({ holder }, waiter) =>
        has('donates') && setPriority(holder, Math.max(holder.priority, waiter.priority)),
      lockReleased: (_, holder) => has('a release restores the base') && setPriority(holder, holder.basePriority),
      loadAvg: () =>
        has('reads a whole load') ? 100 * Math.round(load) : figure(load, has('truncates only the load')),
      recentCpu: ({ data }) =>
        has('a read scales recent_cpu')
          ? (data.recent *= 100)
          : has('rounds negatives upward')
            ? Math.trunc(100 * data.recent + 0.5)
            : figure(has('reads a whole recent_cpu') ? Math.round(data.recent) : data.recent),
    };
  });
