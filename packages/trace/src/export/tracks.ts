import type { History } from '../analyse/history.js';

/** Writes one process of a Trace Event file. Times are whole nanoseconds, and a track is known by its `tid`. */
export class Tracks {
  private readonly frequency: number;
  private readonly nanoseconds: Float64Array;
  private count = 0;

  constructor(
    { events, log, title }: History,
    private readonly pid: number,
    private readonly lines: string[],
  ) {
    this.frequency = log.frequency;
    // The events of one instant are set a nanosecond apart, or Perfetto could neither order nor draw them.
    let last = -1;
    this.nanoseconds = new Float64Array(events.length + 1).map(
      (_, index) => (last = Math.max(last + 1, this.atTime(events.time(index)))),
    );
    this.add({ ph: 'M', name: 'process_name', args: { name: title } });
    this.add({ ph: 'M', name: 'process_sort_index', args: { sort_index: pid } });
  }

  at(event: number): number {
    return this.nanoseconds[event] as number;
  }

  atTime(ticks: number): number {
    return Math.max(0, Math.round((ticks * 1e9) / this.frequency));
  }

  /** Tracks are shown in the order in which they are opened. */
  open(name: string): number {
    const tid = ++this.count;
    this.add({ ph: 'M', name: 'thread_name', tid, args: { name } });
    this.add({ ph: 'M', name: 'thread_sort_index', tid, args: { sort_index: tid } });
    return tid;
  }

  slice(tid: number, name: string, start: number, end: number, args?: object): void {
    if (end > start) this.add({ ph: 'X', name, tid, ts: start / 1000, dur: (end - start) / 1000, args });
  }

  instant(tid: number, name: string, at: number): void {
    this.add({ ph: 'i', s: 't', name, tid, ts: at / 1000 });
  }

  counter(name: string, at: number, value: number): void {
    this.add({ ph: 'C', name, ts: at / 1000, args: { value } });
  }

  /**
   * Joins two slices that were written before. Perfetto points an arrow away from the slice that began first, whichever
   * is called its start, so the one at `to` must begin no earlier than the one at `from`.
   */
  arrow(name: string, from: [tid: number, at: number], to: [tid: number, at: number]): void {
    const flow = { name, cat: name, id: this.lines.length };
    this.add({ ph: 's', ...flow, tid: from[0], ts: from[1] / 1000 });
    this.add({ ph: 'f', bp: 'e', ...flow, tid: to[0], ts: to[1] / 1000 });
  }

  private add(fields: object): void {
    this.lines.push(JSON.stringify({ pid: this.pid, ...fields }));
  }
}
