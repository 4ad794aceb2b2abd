import type { Kernel, Thread, WaitObject } from '@pintos-ts/kernel-core';
import { Kind, REASONS, type Log, type ObjectInfo, type ThreadInfo } from './log.js';
import { Tape } from './tape.js';

/** A record of one run, for the other functions of this package. It grows as the kernel runs. */
export interface Trace {
  readonly scheduler: string;
  /** How many events came after the record was full. */
  readonly dropped: number;
}

/** Starts to record a kernel that has yet to run. It keeps the first `maxEvents`, by default 2,000,000. */
export function record(kernel: Kernel, options: { readonly maxEvents?: number } = {}): Trace {
  const { maxEvents = 2_000_000 } = options;
  if (!Number.isSafeInteger(maxEvents) || maxEvents < 1) {
    throw new RangeError(`maxEvents must be a positive integer, got ${maxEvents}`);
  }
  if (kernel.now > 0 || kernel.result || kernel.threads().length > 0) {
    throw new Error('call record(kernel) before the run starts');
  }
  return new Recorder(kernel, maxEvents);
}

export function logOf(trace: Trace): Log {
  if (typeof (trace as Partial<Recorder>)?.log !== 'function') {
    throw new TypeError('expected a trace, as record(kernel) returns it');
  }
  return (trace as Recorder).log();
}

export function logsOf(traces: Trace | readonly Trace[]): Log[] {
  const logs = [traces].flat().map(logOf);
  if (logs.length === 0) throw new RangeError('expected at least one trace');
  return logs;
}

class Recorder implements Trace {
  readonly scheduler: string;
  private readonly kernel: Kernel;
  private readonly tape: Tape;
  private readonly threads: ThreadInfo[] = [{ name: 'idle', basePriority: 0, nice: 0 }];
  private readonly objects: ObjectInfo[] = [{ kind: 'semaphore', name: '' }];
  private readonly lines: string[] = [];
  private readonly plots: string[] = [];
  /** The indices of objects, and of plots' names. */
  private readonly ids = new Map<WaitObject | string, number>();

  constructor(kernel: Kernel, maxEvents: number) {
    const tape = (this.tape = new Tape(maxEvents));
    this.kernel = kernel;
    this.scheduler = kernel.scheduler.name;
    kernel
      .on('create', ({ time, thread, creator }) => {
        const { id, name, priority, basePriority, nice } = thread;
        tape.keep(this.threads, { name, basePriority, nice }, name);
        tape.add(Kind.Create, time, id, creator?.id ?? 0, priority);
      })
      .on('switch', ({ time, from, to, reason }) =>
        tape.add(Kind.Switch, time, to.id, from.id, REASONS.indexOf(reason)),
      )
      .on('block', ({ time, thread: { id, waitingOn, wakeTick } }) =>
        tape.add(Kind.Block, time, id, waitingOn ? this.objectId(waitingOn) : 0, wakeTick ?? 0),
      )
      .on('wake', ({ time, thread, by }) => tape.add(Kind.Wake, time, thread.id, by?.id ?? 0, 0))
      .on('exit', ({ time, thread }) => {
        this.noteNice(thread);
        tape.add(Kind.Exit, time, thread.id, 0, 0);
      })
      .on('priority', ({ time, thread, to }) => tape.add(Kind.Priority, time, thread.id, thread.basePriority, to))
      .on('acquire', ({ time, thread, lock }) => tape.add(Kind.Acquire, time, thread.id, this.objectId(lock), 0))
      .on('release', ({ time, thread, lock }) => tape.add(Kind.Release, time, thread.id, this.objectId(lock), 0))
      .on('print', ({ time, thread, text }) =>
        tape.add(Kind.Print, time, thread?.id ?? 0, tape.keep(this.lines, text, text), 0),
      )
      .on('plot', ({ time, thread, name, value }) => {
        if (Number.isFinite(value)) tape.add(Kind.Plot, time, thread?.id ?? 0, this.plotId(String(name)), value);
      });
  }

  get dropped(): number {
    return this.tape.dropped;
  }

  log(): Log {
    const { scheduler, threads, objects, lines, plots, kernel, tape } = this;
    const { flags, frequency, now, result } = kernel;
    const { events, dropped, fullAt: end = now } = tape;
    for (const thread of kernel.threads()) this.noteNice(thread);
    const ending = { end, dropped, outcome: result?.outcome, report: result?.report ?? '' };
    return { scheduler, flags, frequency, events, threads, objects, lines, plots, ...ending };
  }

  private noteNice({ id, nice }: Thread): void {
    const info = this.threads[id];
    if (info) info.nice = nice;
  }

  private objectId(object: WaitObject): number {
    return (
      this.ids.get(object) ?? this.list(object, this.objects, { kind: object.kind, name: object.name }, object.name)
    );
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
