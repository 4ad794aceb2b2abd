import type { Kernel, KernelEvents, RunResult, Thread, WaitObject } from '@pintos-ts/kernel-core';
import { Dispatches } from './dispatches.js';
import { JobWatch } from './jobs.js';
import { Kind, REASONS, STAYS_READY, type Log, type ObjectInfo, type ThreadInfo } from './log.js';
import { Tape } from './tape.js';

/** A kernel, or something that tells of a run in a kernel's events. */
export interface Recordable extends Pick<Kernel, 'flags' | 'frequency' | 'cpus' | 'now' | 'explanation' | 'threads'> {
  readonly scheduler: Pick<Kernel['scheduler'], 'name'>;
  readonly result: Pick<RunResult, 'outcome' | 'report'> | undefined;
  on<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this;
}

/** Listens to a kernel, and writes its events on a tape. */
export class Recorder {
  readonly scheduler: string;
  private readonly kernel: Recordable;
  private readonly tape: Tape;
  private readonly dispatches: Dispatches;
  private readonly threads: ThreadInfo[] = [{ name: 'idle', basePriority: 0, nice: 0 }];
  private readonly objects: ObjectInfo[] = [{ kind: 'semaphore', name: '' }];
  private readonly lines: string[] = [];
  private readonly plots: string[] = [];
  /** The indices of objects, and of plots' names. */
  private readonly ids = new Map<WaitObject | string, number>();
  private readyCount = 0;

  constructor(kernel: Recordable, maxEvents: number, asksReasons: boolean) {
    const tape = (this.tape = new Tape(maxEvents));
    const jobs = new JobWatch(tape);
    this.dispatches = new Dispatches(tape, asksReasons ? kernel.explanation : undefined);
    this.kernel = kernel;
    this.scheduler = kernel.scheduler.name;
    kernel
      .on('create', ({ time, thread, creator }) => {
        const { id, name, priority, basePriority, nice, affinity } = thread;
        tape.keep(this.threads, { name, basePriority, nice, affinity }, name);
        tape.add(Kind.Create, time, id, creator?.id ?? 0, priority);
        this.readyCount++;
        jobs.look(time, thread);
      })
      .on('params', ({ time, thread }) => jobs.look(time, thread))
      .on('switch', (event) => this.addSwitch(event))
      .on('block', ({ time, thread: { id, waitingOn, wakeTick } }) =>
        tape.add(Kind.Block, time, id, waitingOn ? this.objectId(waitingOn) : 0, wakeTick ?? 0),
      )
      .on('wake', ({ time, thread, by }) => {
        this.readyCount++;
        tape.add(Kind.Wake, time, thread.id, by?.id ?? 0, 0);
      })
      .on('exit', ({ time, thread }) => {
        this.noteNice(thread);
        jobs.forget(thread);
        tape.add(Kind.Exit, time, thread.id, 0, 0);
      })
      .on('priority', ({ time, thread, to }) => tape.add(Kind.Priority, time, thread.id, thread.basePriority, to))
      .on('acquire', ({ time, thread, lock }) => tape.add(Kind.Acquire, time, thread.id, this.objectId(lock), 0))
      .on('release', ({ time, thread, lock }) => tape.add(Kind.Release, time, thread.id, this.objectId(lock), 0))
      .on('spin', ({ time, thread, lock }) => tape.add(Kind.Spin, time, thread.id, this.objectId(lock), 0))
      .on('print', ({ time, thread, text }) =>
        tape.add(Kind.Print, time, thread?.id ?? 0, tape.keep(this.lines, text, text), 0),
      )
      .on('plot', ({ time, thread, name, value }) => {
        if (Number.isFinite(value)) tape.add(Kind.Plot, time, thread?.id ?? 0, this.plotId(String(name)), value);
      });
  }

  get length(): number {
    return this.tape.length;
  }

  get dropped(): number {
    return this.tape.dropped;
  }

  log(): Log {
    const { scheduler, threads, objects, lines, plots, kernel, tape } = this;
    const { flags, frequency, cpus, now, result } = kernel;
    const { events, dropped, fullAt: end = now } = tape;
    for (const thread of kernel.threads()) this.noteNice(thread);
    const ending = { end, dropped, outcome: result?.outcome, report: result?.report ?? '' };
    const switches = { dispatches: this.dispatches.numbers.unpack(), merits: this.dispatches.merits };
    return { scheduler, flags, frequency, cpus, events, ...switches, threads, objects, lines, plots, ...ending };
  }

  private addSwitch({ time, from, to, reason, cpu, overhead }: KernelEvents['switch']): void {
    const why = REASONS.indexOf(reason);
    if (why < STAYS_READY) this.readyCount++;
    if (to.id !== 0) this.readyCount--;
    if (!this.tape.isFull) this.dispatches.add(cpu, overhead, to, this.readyCount > 0);
    this.tape.add(Kind.Switch, time, to.id, from.id, why);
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
    const id = this.tape.keep(table, entry, text);
    if (!this.tape.isFull) this.ids.set(key, id);
    return id;
  }
}

const infoOf = (object: WaitObject): ObjectInfo => ({
  kind: object.kind === 'lock' && object.spins ? 'spinlock' : object.kind,
  name: object.name,
});
