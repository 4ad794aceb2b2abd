import { Kind, type Log } from '../record/log.js';
import { NamedLog } from './named-log.js';
import { CpuWatch, type CpuLane, type Migration, type Spin } from './cpus.js';
import { InversionFinder, type Inversion } from './inversions.js';
import { jobsIn, type Job } from './jobs.js';
import { longestWaitIn, type Lane, type Wait } from './lane.js';
import { Replay } from './replay.js';

/** An event by which one thread acts on the event's own. */
export interface Arrow {
  readonly kind: 'wake-up' | 'donation';
  readonly event: number;
  readonly from: number;
}

/** A whole run, sorted by subject. Every list of numbers holds events, in order. */
export class History extends NamedLog {
  /** By id, less one. */
  readonly lanes: Lane[] = [];
  readonly cpus: readonly CpuLane[];
  readonly switches: number[] = [];
  readonly migrations: readonly Migration[];
  /** By thread. */
  readonly spins = new Map<number, Spin[]>();
  /** By thread. */
  readonly jobs: ReadonlyMap<number, readonly Job[]>;
  /** By lock: its acquires and releases. */
  readonly holds = new Map<number, number[]>();
  /** By name and then thread, 0 for the system. */
  readonly plots = new Map<string, Map<number, number[]>>();
  readonly arrows: Arrow[] = [];
  readonly inversions: readonly Inversion[];
  readonly longestWait: Wait | undefined;
  /** Whether priorities are worth showing: the scheduler speaks of them, or it says nothing and they differ. */
  readonly showsPriority: boolean;

  constructor(log: Log) {
    super(log);
    const { events, lanes } = this;
    const finder = new InversionFinder();
    const cpuWatch = new CpuWatch(log.cpus);
    const replay = new Replay(this, ({ id, since }) => {
      if (id > lanes.length) lanes.push({ id, changes: [since] });
      else lanes[id - 1]?.changes.push(since);
    });
    for (let index = 0; index < events.length; index++) {
      replay.advance();
      this.file(index, replay);
      cpuWatch.file(replay);
      const duration = events.time(index + 1) - events.time(index);
      if (duration === 0) continue;
      finder.watch(replay, duration);
      cpuWatch.watch(replay);
    }
    this.cpus = cpuWatch.lanes;
    this.migrations = cpuWatch.migrations;
    for (const spin of this.cpus.flatMap(({ spins }) => spins).sort((a, b) => a.from - b.from))
      append(this.spins, spin.thread, spin);
    this.jobs = jobsIn(events, log);
    this.inversions = finder.inversions;
    this.longestWait = longestWaitIn(events, lanes);
    this.showsPriority =
      log.pickReasons.length > 1 ? log.pickReasons.some((text) => /priorit/i.test(text)) : this.prioritiesDiffer;
  }

  get prioritiesDiffer(): boolean {
    const points = [...(this.plots.get('priority')?.values() ?? [])].flat();
    return points.some((point) => this.events.value(point) !== this.events.value(points[0] as number));
  }

  private file(index: number, replay: Replay): void {
    const { events } = this;
    const thread = events.thread(index);
    const other = events.other(index);
    switch (events.kind(index)) {
      case Kind.Switch:
        return void this.switches.push(index);
      case Kind.Acquire:
      case Kind.Release:
        return append(this.holds, other, index);
      case Kind.Wake:
        if (other !== 0) this.arrows.push({ kind: 'wake-up', event: index, from: other });
        return;
      case Kind.Priority: {
        const donor = replay.donorOf(replay.thread(thread));
        if (donor) this.arrows.push({ kind: 'donation', event: index, from: donor.id });
        return this.plot('priority', thread, index);
      }
      case Kind.Create:
        return this.plot('priority', thread, index);
      case Kind.Plot:
        return this.plot(this.log.plots[other] as string, thread, index);
    }
  }

  private plot(name: string, thread: number, index: number): void {
    if (!this.plots.has(name)) this.plots.set(name, new Map());
    append(this.plots.get(name) as Map<number, number[]>, thread, index);
  }
}

function append<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
