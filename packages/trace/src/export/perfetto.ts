import { History } from '../analyse/history.js';
import { eachSpan } from '../analyse/lane.js';
import { Kind } from '../record/log.js';
import { logsOf, type Trace } from '../record/record.js';
import { onDropped, onInversion } from '../words/findings.js';

/** The Trace Event JSON that Perfetto opens. Each trace is a process. */
export function toPerfetto(traces: Trace | readonly Trace[]): string {
  const lines: string[] = [];
  for (const [index, log] of logsOf(traces).entries()) new Process(new History(log), index + 1, lines).write();
  return `{"traceEvents":[\n${lines.join(',\n')}\n]}\n`;
}

class Process {
  private readonly history: History;
  private readonly pid: number;
  private readonly lines: string[];
  private readonly nanoseconds: Float64Array;

  constructor(history: History, pid: number, lines: string[]) {
    const { events, log } = history;
    this.history = history;
    this.pid = pid;
    this.lines = lines;
    // The events of one instant are set a nanosecond apart, or Perfetto could neither order nor draw them.
    let last = -1;
    this.nanoseconds = new Float64Array(events.length + 1).map(
      (_, index) => (last = Math.max(last + 1, Math.round((events.time(index) * 1e9) / log.frequency))),
    );
  }

  write(): void {
    this.add({ ph: 'M', name: 'process_name', args: { name: this.history.title } });
    this.writeThreads();
    this.writeLocks();
    this.writeRemarks();
    this.writeCounters();
    // Last, because an arrow attaches to slices that were written before it.
    this.writeArrows();
  }

  private writeThreads(): void {
    const { history } = this;
    const { events } = history;
    for (const lane of history.lanes) {
      this.nameTrack(lane.id, history.thread(lane.id));
      eachSpan(events, lane, (state, from, to) => {
        const object = state === 'blocked' ? events.other(from) : 0;
        const args = state === 'running' ? { 'previous thread': events.reason(from) } : undefined;
        this.slice(lane.id, object === 0 ? state : `blocked on ${history.object(object)}`, from, to, args);
      });
    }
  }

  private writeLocks(): void {
    const { history } = this;
    const { events, lanes } = history;
    for (const [lock, changes] of history.holds) {
      const tid = lanes.length + 1 + lock;
      this.nameTrack(tid, history.object(lock));
      changes.forEach((from, position) => {
        if (events.kind(from) !== Kind.Acquire) return;
        this.slice(tid, `held by ${history.thread(events.thread(from))}`, from, changes[position + 1] ?? events.length);
      });
    }
  }

  private writeRemarks(): void {
    const { history } = this;
    const { events, log, lanes } = history;
    const tid = lanes.length + 1;
    const remark = (name: string, event: number): void => this.add({ ph: 'i', s: 't', name, tid, ts: this.at(event) });
    this.nameTrack(tid, 'console and findings');
    for (let index = 0; index < events.length; index++) {
      if (events.kind(index) === Kind.Print) remark(log.lines[events.other(index)] as string, index);
    }
    for (const { text, event = 0 } of history.inversions.map((each) => onInversion(history, each))) remark(text, event);
    for (const text of onDropped(log)) remark(text, events.length);
  }

  private writeCounters(): void {
    const { history } = this;
    for (const [plot, series] of history.plots) {
      for (const [thread, points] of series) {
        const name = thread === 0 ? plot : `${plot}: ${history.thread(thread)}`;
        for (const point of points) {
          this.add({ ph: 'C', name, ts: this.at(point), args: { value: history.events.value(point) } });
        }
      }
    }
  }

  private writeArrows(): void {
    for (const { kind, event, from } of this.history.arrows) {
      const flow = { name: kind, cat: kind, id: this.lines.length, ts: this.at(event) };
      this.add({ ph: 's', ...flow, tid: from });
      this.add({ ph: 'f', bp: 'e', ...flow, tid: this.history.events.thread(event) });
    }
  }

  private nameTrack(tid: number, name: string): void {
    this.add({ ph: 'M', name: 'thread_name', tid, args: { name } });
  }

  private slice(tid: number, name: string, from: number, to: number, args?: object): void {
    const dur = ((this.nanoseconds[to] as number) - (this.nanoseconds[from] as number)) / 1000;
    this.add({ ph: 'X', name, tid, ts: this.at(from), dur, args });
  }

  /** In microseconds. */
  private at(event: number): number {
    return (this.nanoseconds[event] as number) / 1000;
  }

  private add(fields: object): void {
    this.lines.push(JSON.stringify({ pid: this.pid, ...fields }));
  }
}
