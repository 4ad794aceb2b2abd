export const TIMER_LINE = 0;

/** The timer chip. It raises `TIMER_LINE` whenever the clock reaches a whole tick. */
export interface Timer {
  /** Ticks per second. */
  readonly frequency: number;
  /** Set to false to silence the chip. The clock goes on. */
  running: boolean;
}

export function createTimer(frequency: number): Timer {
  // PintOS's range. Below 19 Hz the 8254's 16-bit counter would overflow.
  if (!Number.isInteger(frequency) || frequency < 19 || frequency > 1000) {
    throw new RangeError(`the timer frequency must be an integer from 19 to 1000, got ${frequency}`);
  }
  return { frequency, running: true };
}
