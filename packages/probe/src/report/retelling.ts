import type { KernelEvents, LockState, SwitchReason, Thread, WaitObject } from '@pintos-ts/kernel-core';
import { record, type Recordable, type Trace } from '@pintos-ts/trace';
import { donatedRanges } from '../judge/donation.js';
import { threadOf, type State } from '../judge/state.js';
import { objectName } from '../judge/words.js';
import type { Entry, Run } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import { callOf } from './c-calls.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
type Listeners = { [Name in keyof KernelEvents]?: ((event: KernelEvents[Name]) => void)[] };

/** The judge's course of events as a trace, and how long that is when the entry `until` has been logged. */
export function traceOf(run: Run, last: State, until: Entry | undefined): { trace: Trace; length: number } {
  const states = [last];
  for (let state = last.previous; state; state = state.previous) states.push(state);
  const retelling = new Retelling(run);
  const trace = record(retelling);
  let length: number | undefined;
  for (const state of states.reverse()) {
    retelling.tell(state);
    if (state.logged === until && until) length = trace.length;
    // The probe waits a little longer, but that is no part of the run.
    if (state.threads.every(({ status }) => status === 'exited')) break;
  }
  retelling.result = { outcome: 'finished', report: '' };
  return { trace, length: length ?? trace.length };
}

const viewOf = (id: number, name: string, priority: number): Mutable<Thread> => ({
  ...{ id, name, priority, basePriority: priority, isIdle: id === 0, status: 'ready', nice: 0, params: {} },
  ...{ ticks: 0, cpuTime: 0, waitingOn: undefined, wakeTick: undefined, data: undefined },
});

/** Tells the differences between one state and the next, in the events of a simulated kernel. */
class Retelling implements Recordable {
  readonly scheduler = { name: 'your kernel' };
  readonly cpus = 1;
  readonly flags = [];
  result: Recordable['result'];
  readonly frequency: number;
  now = 0;
  private readonly run: Run;
  private readonly listeners: Listeners = {};
  private readonly idle = viewOf(0, 'idle', 0);
  private readonly views = new Map<number, Mutable<Thread>>();
  private readonly objects = new Map<string, WaitObject>();
  private onCpu: Thread = this.idle;
  private reason: SwitchReason = 'idle';
  /** How many entries of the log have been told. */
  private told = 0;

  constructor(run: Run) {
    this.run = run;
    this.frequency = run.frequency;
  }

  threads(): Thread[] {
    return [];
  }

  on<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this {
    Object.assign(this.listeners, { [name]: [...(this.listeners[name] ?? []), listener] });
    return this;
  }

  tell(state: State): void {
    const { previous, running, logged } = state;
    if (state.tick > this.now && previous?.running === undefined) this.switchTo(this.idle);
    this.now = state.tick;
    for (const id of state.threads.keys()) this.tellStatus(state, id);
    for (let lock = 0; lock < state.holders.length; lock++) {
      const [from, to] = [previous?.holders[lock], state.holders[lock]];
      const object = this.object('lock', lock) as LockState;
      if (from !== to && from !== undefined) this.emit('release', { thread: this.view(from), lock: object });
      if (from !== to && to !== undefined) this.emit('acquire', { thread: this.view(to), lock: object });
    }
    if (running !== undefined) this.switchTo(this.view(running));
    if (this.run.policy === 'priority' && previous) this.tellDonations(previous, state);
    if (!logged) return;
    this.told++;
    this.setPriority(logged.thread, logged.priority);
    const text = `${callOf(logged.step, this.run.workload)}, at priority ${logged.priority}`;
    if (logged.step.call !== 'compute') this.emit('print', { thread: this.view(logged.thread), text });
  }

  private tellStatus(state: State, id: number): void {
    const { status, step, todo, wakeTick, base } = threadOf(state, id);
    const before = state.previous ? threadOf(state.previous, id).status : 'unborn';
    const actor = state.previous?.running;
    const by = actor === undefined || state.tick !== state.previous?.tick ? undefined : this.view(actor);
    if (status === before) return;
    if (before === 'unborn') {
      const first = this.run.policy === 'mlfqs' ? this.run.entries.find(({ thread }) => thread === id) : undefined;
      this.views.set(id, viewOf(this.views.size + 1, nameOf(id), first?.priority ?? base));
      return this.emit('create', { thread: this.view(id), creator: by });
    }
    const thread = this.view(id);
    if (before === 'blocked' || before === 'asleep') return this.emit('wake', { thread, by });
    if (status === 'running') return;
    const leaving = { ready: by ? 'yielded' : 'interrupt', blocked: 'blocked', asleep: 'slept' } as const;
    this.reason = status === 'exited' || status === 'unborn' ? 'exited' : leaving[status];
    if (status === 'ready') return;
    if (status === 'exited') return this.emit('exit', { thread });
    const kind = todo[0] === 'down' ? 'sema' : todo[0] === 'acquire' ? 'lock' : 'cond';
    thread.waitingOn = status === 'blocked' ? this.object(kind, step.arg) : undefined;
    thread.wakeTick = status === 'asleep' ? wakeTick : undefined;
    this.emit('block', { thread });
  }

  /** When a thread's priority should change, it is drawn with the new one, unless it next reads a lower. */
  private tellDonations(previous: State, state: State): void {
    const before = donatedRanges(previous, true);
    for (const [id, [low]] of donatedRanges(state, true).entries()) {
      if (low === before[id]?.[0]) continue;
      const next = this.run.entries.find(({ thread }, index) => thread === id && index >= this.told);
      this.view(id).basePriority = threadOf(state, id).base;
      this.setPriority(id, Math.min(low, next?.priority ?? low));
    }
  }

  private setPriority(id: number, to: number): void {
    const thread = this.view(id);
    const from = thread.priority;
    thread.priority = to;
    if (from !== to) this.emit('priority', { thread, from, to });
  }

  private switchTo(to: Thread): void {
    const from = this.onCpu;
    if (from !== to) this.emit('switch', { from, to, reason: from.isIdle ? 'idle' : this.reason, cpu: 0, overhead: 0 });
    this.onCpu = to;
  }

  private view(id: number): Mutable<Thread> {
    return this.views.get(id) as Mutable<Thread>;
  }

  private object(kind: 'lock' | 'sema' | 'cond', index: number): WaitObject {
    const name = objectName(kind, index);
    const made: WaitObject =
      kind === 'lock'
        ? { kind, name, holder: undefined, firstWaiter: undefined }
        : { kind: kind === 'sema' ? 'semaphore' : 'condition', name };
    return this.objects.get(name) ?? (this.objects.set(name, made), made);
  }

  private emit<Name extends keyof KernelEvents>(name: Name, event: Omit<KernelEvents[Name], 'time'>): void {
    for (const listener of this.listeners[name] ?? []) listener({ ...event, time: this.now } as KernelEvents[Name]);
  }
}
