import { quirky, turns } from './turns.js';

/** A priority scheduler that shares no code with the bundled one, with quirks to order. */
export const priorityWith = (...quirks) =>
  quirky('priority', quirks, (host, has) => {
    const { hooks, setPriority } = turns(host, has);
    const depth = [1, 2, 7, 8].find((limit) => has(`donates through ${limit}`)) ?? Infinity;
    const holderFor = ({ waitingOn }) => waitingOn?.holder;

    function gifts(holder) {
      const locks = holder.data.locks.slice(0, has('remembers three locks') ? 3 : Infinity);
      const waiters = [...host.threads()].filter(({ waitingOn, data }) => locks.includes(waitingOn) && !data.forgotten);
      const counted = has('only the newest lock counts')
        ? waiters.filter(({ waitingOn }) => waitingOn === holder.data.locks.at(-1))
        : waiters.slice(0, has('remembers two donors') ? 2 : Infinity);
      return counted.map((waiter) => (has('counts base priorities') ? waiter.basePriority : waiter.priority));
    }
    const refresh = (thread) => setPriority(thread, Math.max(thread.basePriority, ...gifts(thread)));

    const donation = {
      priorityRequested(thread) {
        const { basePriority, priority } = thread;
        const donated = gifts(thread).length > 0;
        if (has('ignores a raise') && basePriority > priority) return;
        if (has('ignores a lowering') && basePriority < priority) return;
        if (has('a change waits while donated to') && donated) return;
        if (has('a lowering waits while a lock is held') && thread.data.locks.length && basePriority < priority) return;
        if (has('set-priority overrides a donation')) setPriority(thread, basePriority);
        else refresh(thread);
      },
      lockWaited(lock, waiter) {
        waiter.data.forgotten = false;
        const gift = has('donates its base') ? waiter.basePriority : waiter.priority;
        for (let holder = lock.holder, count = 0; holder && count < depth; holder = holderFor(holder), count++) {
          if (has('skips a sleeping holder') && holder.wakeTick !== undefined) return;
          if (gift <= holder.priority && !has('a lower waiter donates too')) return;
          setPriority(holder, gift, count > 0 && has('only the first holder moves in the queue'));
        }
      },
      lockAcquired(lock, holder) {
        holder.data.locks.push(lock);
        if (!has('the next holder is not refreshed')) refresh(holder);
      },
      lockReleased(lock, holder) {
        if (has('a release forgets the newest lock')) holder.data.locks.pop();
        else holder.data.locks = holder.data.locks.filter((other) => other !== lock);
        const left = gifts(holder);
        if (has('the remaining waiters are forgotten')) {
          for (const other of host.threads()) other.data.forgotten ||= other.waitingOn === lock;
        }
        if (has('a release keeps the donation')) return;
        if (has('the donation stays until the last lock goes') && holder.data.locks.length > 0) return;
        if (has('a release drops every donation')) setPriority(holder, holder.basePriority);
        else if (has('the best donor counts even below the base') && left.length > 0)
          setPriority(holder, Math.max(...left));
        else refresh(holder);
      },
    };

    return {
      ...hooks,
      threadCreated(thread, creator) {
        if (creator && has("starts at its creator's priority")) setPriority(thread, creator.priority);
        if (creator?.priority > creator?.basePriority && has("takes its creator's donation"))
          setPriority(thread, Math.max(thread.priority, creator.priority));
        return { locks: [] };
      },
      ...(has('nice lowers the priority') && { niceChanged: (t) => setPriority(t, Math.max(0, t.priority - 1)) }),
      ...(!has('no donation') && donation),
    };
  });
