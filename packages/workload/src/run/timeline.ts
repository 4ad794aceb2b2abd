import { BoundedList } from './bounded-list.js';
import type { Mutable, Stretch, ThreadMetrics } from './result.js';

/** Who had each CPU. A stretch is added when it ends. */
export class Timeline {
  private readonly stretches: BoundedList<Stretch>;
  private readonly hasSeveralCpus: boolean;
  /** By CPU. The owner is kept too, because a program's threads may share a name. */
  private readonly latest: { owner?: ThreadMetrics; stretch?: Mutable<Stretch> }[];

  constructor(cpus: number, capacity: number) {
    this.stretches = new BoundedList(capacity);
    this.hasSeveralCpus = cpus > 1;
    this.latest = Array.from({ length: cpus }, () => ({}));
  }

  get omitted(): number {
    return this.stretches.omitted;
  }

  add(owner: ThreadMetrics, cpu: number, start: number, end: number): void {
    const latest = this.latest[cpu] as Timeline['latest'][number];
    if (latest.owner === owner && latest.stretch?.end === start) return void (latest.stretch.end = end);
    const thread = owner.name;
    latest.owner = owner;
    latest.stretch = this.hasSeveralCpus ? { thread, start, end, cpu } : { thread, start, end };
    this.stretches.push(latest.stretch);
  }

  inOrder(): Stretch[] {
    const { entries } = this.stretches;
    return this.hasSeveralCpus ? entries.sort((a, b) => a.start - b.start || Number(a.cpu) - Number(b.cpu)) : entries;
  }
}
