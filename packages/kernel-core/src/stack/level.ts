import { BootError } from '../boot/boot-error.js';
import { startScheduler } from '../boot/hooks.js';
import { firstAllowedOn } from '../kit/stealing.js';
import { Queue } from '../queue/queue.js';
import { mayRunOn } from '../state/affinity.js';
import { show } from '../report/text.js';
import type { Flag, Scheduler, SchedulerHost } from '../types/scheduler.js';
import type { SchedulerClass } from '../types/stack.js';
import type { Thread } from '../types/thread.js';
import { LockViews, ThreadView, type Member } from './views.js';

export type StackHost = Required<SchedulerHost<Member>>;

export const flagOfClass = (label: string, flag: Flag): Flag => ({ ...flag, name: `${label}.${flag.name}` });

/** One class of a stack, at one boot: its scheduler, and the host through which that sees only its own share. */
export class Level {
  readonly rank: number;
  readonly label: string;
  readonly takes: SchedulerClass['takes'];
  readonly lockViews: LockViews;
  readonly ready = new Queue<Thread>();
  /** The CPUs to which it has given nothing since its queue last changed: it may be holding its threads back. */
  readonly declined = new Set<number>();
  /** The thread about which `shouldPreempt` is being asked. */
  challenged: Thread | undefined = undefined;
  readonly scheduler: Scheduler;

  constructor(host: StackHost, rank: number, { plugin, label, takes }: SchedulerClass & { label: string }) {
    this.rank = rank;
    this.label = label;
    this.takes = takes;
    this.lockViews = new LockViews(rank);
    this.scheduler = startScheduler(plugin, hostFor(this, host));
    if (this.scheduler.withdraw === undefined) {
      throw new BootError(
        `class ${show(label)} cannot give up a thread: add withdraw: (thread) => ready.remove(thread)`,
      );
    }
  }

  viewOf({ data }: Thread<Member>): ThreadView {
    return data.views[this.rank] as ThreadView;
  }

  /** Whether it would have a thread for that CPU. */
  wants(cpu: number): boolean {
    return !this.declined.has(cpu) && firstAllowedOn(this.ready, cpu) !== undefined;
  }

  mayPlace(thread: Thread, cpu: number): boolean {
    return !this.declined.has(cpu) && mayRunOn(thread, cpu);
  }
}

function hostFor(level: Level, host: StackHost): Required<SchedulerHost> {
  const { realOf } = ThreadView;
  return {
    frequency: host.frequency,
    cpus: host.cpus,
    get ticks() {
      return host.ticks;
    },
    get now() {
      return host.now;
    },
    get cpu() {
      return host.cpu;
    },
    get closesTick() {
      return host.closesTick;
    },
    get readyCount() {
      return level.ready.size;
    },
    threads: () => Array.from(host.threads(), (thread) => level.viewOf(thread)),
    flag: ((flag: Flag) => host.flag(flagOfClass(level.label, flag) as Flag<number>)) as SchedulerHost['flag'],
    random: () => host.random(),
    setNice(thread, nice) {
      host.setNice(realOf(thread), nice);
      (thread as ThreadView).niceKnown = nice;
    },
    reorder: (thread) => host.reorder(realOf(thread)),
    plot: (name, value, thread) => host.plot(name, value, thread && realOf(thread)),
    setPriority(thread, priority) {
      const view = thread as ThreadView;
      view.priority = priority;
      if (view.isServed) host.setPriority(realOf(view), priority);
    },
    after: (ticks, action) =>
      host.after(ticks, () => {
        level.declined.clear();
        action();
      }),
    runningOn(cpu) {
      const thread = host.runningOn(cpu);
      if (thread === undefined) return undefined;
      const { serving } = thread.data;
      if (level.challenged === undefined || serving === level.rank) return level.viewOf(thread);
      // The class is weighing a preemption. A CPU that a lower class must give up to it is as good as idle, and any
      // other is no better a place than the one in question.
      return serving > level.rank && level.wants(cpu) ? undefined : level.challenged;
    },
    reschedule(cpu) {
      level.declined.delete(cpu);
      if ((host.runningOn(cpu)?.data.serving ?? Infinity) >= level.rank) host.reschedule(cpu);
    },
  };
}
