import { isInstant } from '../analyse/axis.js';
import { remarksOn } from '../words/findings.js';
import type { Axis, Run } from './run.js';
import { lastUpTo } from './search.js';

const NARROWEST: Record<Axis, number> = { time: 1e-4, event: 8 };
const EVENTS_AT_FIRST = 250;

/** What is in sight, and what is selected. */
export class View {
  axis: Axis = 'time';
  left = 0;
  width = 1;
  run: Run;
  /** The selected moment is at `time`, just after this event. */
  event = -1;
  time = 0;
  /** The CPU whose story is told. */
  cpu = 0;
  onMove = (): void => {};
  onSelect = (): void => {};

  constructor(readonly runs: readonly Run[]) {
    this.run = runs[0] as Run;
    const { switches, events, log } = this.run;
    const fault = log.report
      ? { event: events.length - 1, cpu: undefined }
      : remarksOn(this.run).find(({ isFault }) => isFault);
    // With several CPUs, once each has had its first pick.
    const start = switches.slice(0, log.cpus).findLast((event) => events.time(event) === events.time(switches[0] ?? 0));
    this.select(this.run, fault?.event ?? start ?? events.length - 1, undefined, fault?.cpu);
    this.setAxis(runs.every(isInstant) ? 'event' : 'time');
  }

  get extent(): number {
    return Math.max(...this.runs.map(({ positions }) => positions[this.axis].at(-1) as number)) || 1;
  }

  /** Where the selected moment is on the axis. */
  get cursor(): number {
    return this.axis === 'time' ? this.time : (this.run.positions.event[this.event] ?? 0);
  }

  openAt(time: number): void {
    this.selectAt(this.run, Math.min(time, Math.max(...this.runs.map(({ log }) => log.end))), 'time');
    this.closeIn();
  }

  /** Selects the moment after that many events. If the same instant holds many switches, it is spread out. */
  openAfter(count: number): void {
    const { events, switches, log } = this.run;
    this.select(this.run, Math.min(count, events.length) - 1);
    if (switches.filter((event) => events.time(event) === this.time).length > 2 * log.cpus) this.setAxis('event');
    else this.closeIn();
  }

  /** Zooms in on the selected moment until the events around it can be told apart. */
  private closeIn(): void {
    const { run } = this;
    const step = lastUpTo(run.steps, this.event);
    const timeOf = (position: number): number => run.events.time(run.steps[Math.max(0, position)] ?? Infinity);
    const reach = Math.max(
      this.time - timeOf(step - EVENTS_AT_FIRST / 2),
      timeOf(step + EVENTS_AT_FIRST / 2) - this.time,
    );
    if (reach === 0) this.setAxis('event');
    else if (this.axis === 'time') this.show(this.time - reach, 2 * reach);
  }

  setAxis(axis: Axis): void {
    this.axis = axis;
    const width = axis === 'event' ? EVENTS_AT_FIRST : this.extent;
    this.show(this.cursor - width / 2, width);
  }

  show(left: number, width: number): void {
    const { extent } = this;
    this.width = Math.min(extent, width);
    this.left = Math.max(0, Math.min(extent - this.width, left));
    this.onMove();
  }

  pan(share: number): void {
    this.show(this.left + share * this.width, this.width);
  }

  /** `fixed` stays where it is on the screen: by default the cursor, if it is in sight. */
  zoom(factor: number, fixed = this.cursorInSight ? this.cursor : this.left + this.width / 2): void {
    const width = Math.min(this.extent, Math.max(NARROWEST[this.axis], this.width / factor));
    this.show(fixed - ((fixed - this.left) * width) / this.width, width);
  }

  select(run: Run, event: number, time = event < 0 ? 0 : run.events.time(event), cpu?: number): void {
    [this.run, this.event, this.time] = [run, event, time];
    this.cpu = cpu ?? run.placeOf(event) ?? Math.min(this.cpu, run.log.cpus - 1);
    if (!this.cursorInSight) this.show(this.cursor - this.width / 2, this.width);
    this.onSelect();
  }

  selectAt(run: Run, position: number, axis = this.axis): void {
    const at = Math.max(0, position);
    const event = Math.min(lastUpTo(run.positions[axis], at), run.events.length - 1);
    this.select(run, event, axis === 'time' ? at : undefined);
  }

  selectCpu(cpu: number): void {
    this.select(this.run, this.event, this.time, cpu);
  }

  /** Moves to the next or the previous of these events. */
  step(among: readonly number[], direction: 1 | -1): void {
    const position = lastUpTo(among, this.event);
    const isPast = position >= 0 && this.time > this.run.events.time(among[position] as number);
    const target = among[direction < 0 && isPast ? position : position + direction];
    if (target !== undefined) this.select(this.run, target);
  }

  nextRun(): void {
    if (this.runs.length === 1) return;
    this.selectAt(this.runs[(this.runs.indexOf(this.run) + 1) % this.runs.length] as Run, this.time, 'time');
  }

  private get cursorInSight(): boolean {
    return this.cursor >= this.left && this.cursor <= this.left + this.width;
  }
}
