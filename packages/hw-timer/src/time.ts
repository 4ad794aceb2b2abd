/** A nanosecond is a whole number of parts at every timer frequency, and so is any decimal of nine places. */
export const PARTS_PER_TICK = 1_000_000_000;

export interface ReadonlyTime {
  readonly ticks: number;
  /** From 0 up to, but not including, `PARTS_PER_TICK`. */
  readonly parts: number;
  /** In ticks, as the nearest number. */
  toNumber(): number;
}

/** An exact instant or duration. Two integers, because one double of nanoseconds lasts only 104 days. */
export class Time implements ReadonlyTime {
  ticks = 0;
  parts = 0;

  set(ticks: number): this {
    this.ticks = Math.floor(ticks);
    this.parts = 0;
    return ticks === this.ticks ? this : this.add(0, fractionInParts(ticks));
  }

  /** Either amount may be negative. `parts` is at most one tick's worth. */
  add(ticks: number, parts: number): this {
    const sum = this.parts + parts;
    const carry = sum >= PARTS_PER_TICK ? 1 : sum < 0 ? -1 : 0;
    this.ticks += ticks + carry;
    // `| 0` keeps out -0. One such value would make the engine box this field in every Time.
    this.parts = (sum - carry * PARTS_PER_TICK) | 0;
    return this;
  }

  /** Negative if this is less than `other`, 0 if they are equal. */
  compare(other: ReadonlyTime): number {
    return this.ticks - other.ticks || this.parts - other.parts;
  }

  toNumber(): number {
    if (this.parts === 0) return this.ticks;
    // One division rounds once, so 1.14 reads 1.14; 1 + 0.14 does not.
    const allParts = this.ticks * PARTS_PER_TICK + this.parts;
    return Number.isSafeInteger(allParts) ? allParts / PARTS_PER_TICK : this.ticks + this.parts / PARTS_PER_TICK;
  }
}

/** A double holds 15 digits, so from here on the last of nine decimal places are noise. */
const NOISY = 1e6;

function fractionInParts(ticks: number): number {
  const parts = (ticks - Math.floor(ticks)) * PARTS_PER_TICK;
  if (Math.abs(ticks) < NOISY) return Math.floor(parts + 0.5);
  let grain = 1;
  for (let size = Math.abs(ticks); size >= NOISY && grain < PARTS_PER_TICK; size /= 10) grain *= 10;
  return Math.round(parts / grain) * grain;
}

/** Rounds to the clock's resolution, which removes floating-point noise: 0.1 + 0.2 becomes 0.3. */
export function roundTicks(ticks: number): number {
  const whole = Math.floor(ticks);
  if (whole === ticks) return ticks;
  if (Math.abs(ticks) < NOISY) return (whole * PARTS_PER_TICK + fractionInParts(ticks)) / PARTS_PER_TICK;
  return new Time().set(ticks).toNumber();
}

/** `to - from`, without noise. Rounding the difference is not enough: it is as noisy as the later time, however small. */
export function ticksBetween(from: number, to: number): number {
  if (Math.abs(from) < NOISY && Math.abs(to) < NOISY) return roundTicks(to - from);
  const { ticks, parts } = new Time().set(from);
  return roundTicks(
    new Time()
      .set(to)
      .add(0 - ticks, 0 - parts)
      .toNumber(),
  );
}
