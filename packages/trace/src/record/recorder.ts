import {
  Meter,
  type Kernel,
  type KernelEvents,
  type RunResult,
  type Thread,
  type WaitObject,
} from '@pintos-ts/kernel-core';
import { Dispatches } from './dispatches.js';
import { JobWatch } from './jobs.js';
import { Kind, REASONS, STAYS_READY, type Log, type ObjectInfo, type ThreadInfo } from './log.js';
import { EventBuffer } from './event-buffer.js';

/** A kernel, or something that tells of a run in a kernel's events. An event may be given several listeners. */
export interface Recordable extends Pick<Kernel, 'flags' | 'frequency' | 'cpus' | 'now' | 'explanation' | 'threads'> {
  readonly scheduler: Pick<Kernel['scheduler'], 'name'>;
  readonly result: Pick<RunResult, 'outcome' | 'report'> | undefined;
  on<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this;
}

/** Listens to a kernel, and writes its events in a buffer. */
export class Recorder {
  readonly scheduler: string;
  readonly meter: Meter;
  private readonly buffer: EventBuffer;
  private readonly dispatches: Dispatches;
  private readonly threads: ThreadInfo[] = [{ name: 'idle', basePriority: 0, nice: 0 }];
  private readonly objects: ObjectInfo[] = [{ kind: 'semaphore', name: '' }];
  private readonly lines: string[] = [];
  private readonly plots: string[] = [];
  /** The indices of objects, and of plots' names. */
  private readonly ids = new Map<WaitObject | string, number>();
  private readyCount = 0;

  constructor(
    private readonly kernel: Recordable,
    maxEvents: number,
    asksReasons: boolean,
  ) {
    const buffer = (this.buffer = new EventBuffer(maxEvents));
    this.meter = Meter.of(kernel);
    const jobs = new JobWatch(buffer, this.meter.lastIo);
    this.dispatches = new Dispatches(buffer, asksReasons ? kernel.explanation : undefined);
    this.scheduler = kernel.scheduler.name;
    kernel
      .on('create', ({ time, thread, creator }) => {
        const { id, name, priority, basePriority, nice, affinity } = thread;
        buffer.keep(this.threads, { name, basePriority, nice, affinity }, name);
        buffer.add(Kind.Create, time, id, creator?.id ?? 0, priority);
        this.readyCount++;
        jobs.look(time, thread);
      })
      .on('params', ({ time, thread }) => jobs.look(time, thread))
      .on('switch', (event) => this.addSwitch(event))
      .on('block', ({ time, thread: { id, waitingOn, wakeTick } }) =>
        buffer.add(Kind.Block, time, id, waitingOn ? this.objectId(waitingOn) : 0, wakeTick ?? 0),
      )
      .on('wake', ({ time, thread, by }) => {
        this.readyCount++;
        buffer.add(Kind.Wake, time, thread.id, by?.id ?? 0, 0);
      })
      .on('exit', ({ time, thread }) => {
        this.noteNice(thread);
        jobs.exit(time, thread);
        buffer.add(Kind.Exit, time, thread.id, 0, 0);
      })
      .on('priority', ({ time, thread, to }) => buffer.add(Kind.Priority, time, thread.id, thread.basePriority, to))
      .on('acquire', ({ time, thread, lock }) => buffer.add(Kind.Acquire, time, thread.id, this.objectId(lock), 0))
      .on('release', ({ time, thread, lock }) => buffer.add(Kind.Release, time, thread.id, this.objectId(lock), 0))
      .on('spin', ({ time, thread, lock }) => buffer.add(Kind.Spin, time, thread.id, this.objectId(lock), 0))
      .on('print', ({ time, thread, text }) =>
        buffer.add(Kind.Print, time, thread?.id ?? 0, buffer.keep(this.lines, text, text), 0),
      )
      .on('plot', ({ time, thread, name, value }) => {
        if (Number.isFinite(value)) buffer.add(Kind.Plot, time, thread?.id ?? 0, this.plotId(String(name)), value);
      });
  }

  get length(): number {
    return this.buffer.length;
  }

  get dropped(): number {
    return this.buffer.dropped;
  }

  log(): Log {
    const { scheduler, threads, objects, lines, plots, kernel, buffer } = this;
    const { flags, frequency, cpus, now, result } = kernel;
    const { events, dropped, fullAt: end = now } = buffer;
    for (const thread of kernel.threads()) this.noteNice(thread);
    const missed = (result && dropped === 0 && this.meter.tally('missed').total) || undefined;
    const ending = { end, dropped, missed, outcome: result?.outcome, report: result?.report ?? '' };
    const switches = { dispatches: this.dispatches.numbers, pickReasons: this.dispatches.pickReasons };
    return { scheduler, flags, frequency, cpus, events, ...switches, threads, objects, lines, plots, ...ending };
  }

  private addSwitch({ time, from, to, reason, cpu, overhead }: KernelEvents['switch']): void {
    const why = REASONS.indexOf(reason);
    if (why < STAYS_READY) this.readyCount++;
    if (to.id !== 0) this.readyCount--;
    if (!this.buffer.isFull) this.dispatches.add(cpu, overhead, to, this.readyCount > 0);
    this.buffer.add(Kind.Switch, time, to.id, from.id, why);
  }

  private noteNice({ id, nice }: Thread): void {
    const info = this.threads[id];
    if (info) info.nice = nice;
  }

  private objectId(object: WaitObject): number {
    return this.ids.get(object) ?? this.list(object, this.objects, infoOf(object), object.name);
  }

  private plotId(name: string): number {
    return this.ids.get(name) ?? this.list(name, this.plots, name, name);
  }

  private list<Entry>(key: WaitObject | string, table: Entry[], entry: Entry, text: string): number {
    const id = this.buffer.keep(table, entry, text);
    if (!this.buffer.isFull) this.ids.set(key, id);
    return id;
  }
}

const infoOf = (object: WaitObject): ObjectInfo => ({
  kind: object.kind === 'lock' && object.spins ? 'spinlock' : object.kind,
  name: object.name,
});
