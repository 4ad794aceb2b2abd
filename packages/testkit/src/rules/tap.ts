import type { Scheduler, SchedulerHost, SchedulerPlugin, Thread } from '@pintos-ts/kernel-core';
import type { Watcher } from './rule.js';

export type Listener = Required<Omit<Watcher, 'settled' | 'ended'>>;

const askedNices = new WeakMap<Thread, number>();

/** The nice that a thread last set, whatever the scheduler has made of it. */
export const askedNiceOf = (thread: Thread): number => askedNices.get(thread) ?? thread.nice;

/** The same scheduler, with a listener on the line. The methods that this adds do what the kernel's defaults do. */
export function tap(
  plugin: SchedulerPlugin,
  listener: Listener,
  onBoot: (scheduler: Scheduler, host: SchedulerHost) => void,
): SchedulerPlugin {
  const { name, aliases, flags, multiCpu } = plugin;
  function create(host: SchedulerHost): Scheduler {
    const scheduler = plugin.create(host);
    onBoot(scheduler, host);
    return Object.assign(boundMembers(scheduler), listening(scheduler, listener));
  }
  return { name, aliases, flags, multiCpu, create };
}

function listening(scheduler: Scheduler, listener: Listener): Scheduler {
  return {
    threadCreated(thread, creator, options) {
      const data = scheduler.threadCreated?.(thread, creator, options);
      listener.created(thread, creator, options);
      return data;
    },
    enqueue(thread, reason) {
      scheduler.enqueue(thread, reason);
      listener.enqueued(thread, reason);
    },
    pick() {
      const thread = scheduler.pick();
      // Any other answer breaks the contract, which the kernel is about to say.
      if (thread?.status === 'ready') listener.picked(thread as Thread);
      return thread;
    },
    shouldPreempt(running, cause) {
      const answer = Boolean(scheduler.shouldPreempt?.(running, cause));
      listener.asked(running, cause, answer);
      return answer;
    },
    tick(running) {
      scheduler.tick?.(running);
      listener.ticked(running);
    },
    charge(thread, ticks) {
      scheduler.charge?.(thread, ticks);
      listener.charged(thread, ticks);
    },
    niceChanged(thread) {
      askedNices.set(thread, thread.nice);
      scheduler.niceChanged?.(thread);
      listener.niceChanged(thread);
    },
  };
}

/** A scheduler may be a class, whose methods are inherited and need their `this`. */
function boundMembers(scheduler: object): object {
  const members: Record<string, unknown> = {};
  for (let owner = scheduler; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const key of Object.getOwnPropertyNames(owner)) {
      const value: unknown = Reflect.get(scheduler, key);
      members[key] = typeof value === 'function' ? value.bind(scheduler) : value;
    }
  }
  return members;
}
