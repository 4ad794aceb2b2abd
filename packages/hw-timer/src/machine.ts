import { Alarms } from './alarms.js';
import type { Device } from './device.js';
import { bitOf, Pic, type InterruptController } from './interrupt-controller.js';
import { PARTS_PER_TICK, Time, type ReadonlyTime } from './time.js';
import { createTimer, TIMER_LINE, type Timer } from './timer.js';

export interface MachineOptions {
  /** Timer interrupts per second, from 19 to 1000. Default 100. */
  readonly frequency?: number;
}

/** A virtual clock, a timer, an interrupt controller and any devices. Time moves only when it is told to. */
export class Machine {
  private readonly time = new Time();
  private readonly alarms = new Alarms();
  private readonly lineOwners = new Map([[TIMER_LINE, 'timer']]);
  readonly clock: ReadonlyTime = this.time;
  readonly interrupts: InterruptController = new Pic();
  readonly timer: Timer;

  constructor({ frequency = 100 }: MachineOptions = {}) {
    this.timer = createTimer(frequency);
  }

  /** Whether any device but the timer has something left to do. */
  get busy(): boolean {
    return this.alarms.peek() !== undefined;
  }

  /** How many actions were asked for with `after` or `at`, and have yet to happen. */
  get pending(): number {
    return this.alarms.live;
  }

  /** Plugs a device in, and returns its port. */
  attach<Port>(device: Device<Port>): Port {
    const { time, interrupts, lineOwners } = this;
    bitOf(device.line);
    const owner = lineOwners.get(device.line);
    if (owner !== undefined) throw new Error(`device "${device.name}" wants line ${device.line}, which "${owner}" has`);
    lineOwners.set(device.line, device.name);
    return device.attach({
      get now() {
        return time.toNumber();
      },
      frequency: this.timer.frequency,
      raise: () => interrupts.raise(device.line),
      after: (ticks, action) => this.at(later(time, ticks), action),
    });
  }

  /** Calls `action` at an exact instant, which a number cannot always name. Returns a function that cancels it. */
  at(due: ReadonlyTime, action: () => void): () => void {
    if (!(this.time.compare(due) <= 0)) throw new RangeError(`${due.toNumber()} is in the past`);
    const alarm = this.alarms.add(new Time().add(due.ticks, due.parts), action);
    return () => void this.alarms.disarm(alarm);
  }

  /** Lets that many ticks pass, delivering interrupts as they come. */
  run(ticks: number): void {
    const end = later(this.time, ticks);
    do {
      this.interrupts.deliver();
      this.advance(end.ticks > this.time.ticks ? PARTS_PER_TICK : end.parts - this.time.parts);
    } while (this.time.compare(end) < 0);
    this.interrupts.deliver();
  }

  /**
   * Moves to the next instant at which the timer or a device acts, but by at most `limit`, and returns the time that
   * passed. Both are whole parts, not ticks: a part is a billionth of a tick (`PARTS_PER_TICK`). Interrupts are raised
   * and not yet delivered, so that a kernel can first account for the time.
   */
  advance(limit: number = PARTS_PER_TICK): number {
    const { time, alarms } = this;
    const toTick = PARTS_PER_TICK - time.parts;
    const due = alarms.peek()?.due;
    const parts = Math.min(limit, due?.ticks === time.ticks ? due.parts - time.parts : toTick);
    time.add(0, parts);
    if (parts === toTick && this.timer.running) this.interrupts.raise(TIMER_LINE);
    if (due) this.ringAlarms();
    return parts;
  }

  /** Jumps up to `ticks` whole ticks with the timer silent, stopping short of any device. Returns how many. */
  skip(ticks: number): number {
    const due = this.alarms.peek()?.due;
    const skipped = due === undefined ? ticks : Math.min(ticks, due.ticks - this.time.ticks - 1);
    if (skipped <= 0) return 0;
    this.time.ticks += skipped;
    return skipped;
  }

  private ringAlarms(): void {
    for (let alarm = this.alarms.peek(); alarm?.due.compare(this.time) === 0; alarm = this.alarms.peek()) {
      this.alarms.dropFirst();
      this.alarms.disarm(alarm)?.();
    }
  }
}

function later(now: ReadonlyTime, ticks: number): Time {
  if (!Number.isFinite(ticks) || ticks < 0) throw new RangeError(`a delay must be 0 or more ticks, got ${ticks}`);
  return new Time().set(ticks).add(now.ticks, now.parts);
}
