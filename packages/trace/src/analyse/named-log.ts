import { Events } from '../record/events.js';
import type { Log, ObjectInfo } from '../record/log.js';
import { printable } from './printable.js';

/** A log, with a name for every thread and object that is safe to print and tells it from its namesakes. */
export class NamedLog {
  readonly events: Events;
  private readonly threadNames: string[];
  private readonly objectNames: string[];

  constructor(readonly log: Log) {
    this.events = new Events(log);
    this.threadNames = distinct(log.threads.map(({ name }) => name || '""'));
    this.objectNames = distinct(log.objects.map(titleOf));
  }

  /** The scheduler, and the flags that do not merely choose it. */
  get title(): string {
    const { scheduler, flags } = this.log;
    return printable([scheduler, ...flags.filter((flag) => !/^-(sched=|mlfqs$|q$)/.test(flag))].join(' '));
  }

  thread(id: number): string {
    return printable(this.threadNames[id] ?? `#${id}`);
  }

  mayRunOn(thread: number, cpu: number): boolean {
    return this.log.threads[thread]?.affinity?.includes(cpu) ?? true;
  }

  /** Such as "lock bus". */
  object(id: number): string {
    return printable(this.objectNames[id] as string);
  }
}

const titleOf = ({ kind, name }: ObjectInfo): string => (name.startsWith(kind) ? name : `${kind} ${name}`);

function distinct(names: readonly string[]): string[] {
  const seen = new Set<string>();
  return names.map((name, id) => (seen.size < seen.add(name).size ? name : `${name} #${id}`));
}
