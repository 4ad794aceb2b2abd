import { Kind, type Events, type Log } from '../record/log.js';
import { Cast } from './cast.js';
import { InversionFinder, type Inversion } from './inversions.js';
import { eachSpan, type Lane } from './lane.js';
import { Replay } from './replay.js';

/** An event by which one thread acts on the event's own. */
export interface Arrow {
  readonly kind: 'wake-up' | 'donation';
  readonly event: number;
  readonly from: number;
}

export interface Wait {
  readonly thread: number;
  readonly from: number;
  readonly to: number;
  readonly duration: number;
}

/** A whole run, sorted by subject. Every list of numbers holds events, in order. */
export class History extends Cast {
  /** By id, less one. */
  readonly lanes: Lane[] = [];
  readonly switches: number[] = [];
  /** By lock: its acquires and releases. */
  readonly holds = new Map<number, number[]>();
  /** By name and then thread, 0 for the system. */
  readonly plots = new Map<string, Map<number, number[]>>();
  readonly arrows: Arrow[] = [];
  readonly inversions: readonly Inversion[];
  readonly longestWait: Wait | undefined;
  /**
   * The kernel cannot see into a scheduler's queue. This is the order that all of its picks kept to, if any: highest
   * priority and then longest wait, or longest wait alone.
   */
  readonly order: 'priority' | 'wait' | undefined;

  constructor(log: Log) {
    super(log);
    const { events, lanes } = this;
    const finder = new InversionFinder();
    const replay = new Replay(this, true, ({ id, since }) => {
      if (id > lanes.length) lanes.push({ id, changes: [since] });
      else lanes[id - 1]?.changes.push(since);
    });
    let byPriority = true;
    let byWait = true;
    let lastPickedSince = -1;
    for (let index = 0; index < events.length; index++) {
      if (events.kind(index) === Kind.Switch && events.thread(index) !== 0) {
        const picked = replay.thread(events.thread(index));
        const { current, ready } = replay;
        byPriority &&= picked === ready.best && (current.state !== 'running' || current.priority <= picked.priority);
        byWait &&= picked.since > lastPickedSince;
        lastPickedSince = picked.since;
      }
      replay.advance();
      this.file(index, replay);
      const duration = events.time(index + 1) - events.time(index);
      if (duration > 0) finder.watch(replay, duration);
    }
    byWait &&= replay.threads.every(({ state, since }) => state !== 'ready' || since > lastPickedSince);
    this.order = byPriority ? 'priority' : byWait ? 'wait' : undefined;
    this.inversions = finder.inversions;
    this.longestWait = longestWaitIn(events, lanes);
  }

  /** A replay from the start, with the ready threads in the run's own order. */
  replay(): Replay {
    return new Replay(this, this.order === 'priority');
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

function append(lists: Map<number, number[]>, key: number, index: number): void {
  if (lists.get(key)?.push(index) === undefined) lists.set(key, [index]);
}

function longestWaitIn(events: Events, lanes: readonly Lane[]): Wait | undefined {
  let longest: Wait | undefined;
  for (const lane of lanes) {
    eachSpan(events, lane, (state, from, to) => {
      const duration = events.time(to) - events.time(from);
      if (state === 'ready' && duration > (longest?.duration ?? 0)) longest = { thread: lane.id, from, to, duration };
    });
  }
  return longest;
}
