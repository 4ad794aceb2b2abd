const LINES = 16;

/** Sixteen lines. Each remembers one pending interrupt, and further ones are lost, as on the PC's 8259 chips. */
export interface InterruptController {
  /** The CPU's interrupt flag. While it is false nothing is delivered. */
  enabled: boolean;
  /** Whether `deliver` would run a handler. */
  readonly deliverable: boolean;
  /** Gives a line its one handler. A line that has none drops its interrupts when they are delivered. */
  register(line: number, handler: () => void): void;
  raise(line: number): void;
  isPending(line: number): boolean;
  /** Holds back one line, which still remembers an interrupt. */
  mask(line: number): void;
  unmask(line: number): void;
  /** Runs the handlers of the pending lines, lowest line first. Interrupts are off inside a handler. */
  deliver(): void;
}

export function bitOf(line: number): number {
  if (Number.isInteger(line) && line >= 0 && line < LINES) return 1 << line;
  throw new RangeError(`an interrupt line must be an integer from 0 to ${LINES - 1}, got ${line}`);
}

export class Pic implements InterruptController {
  enabled = true;
  private pending = 0;
  private masked = 0;
  private readonly handlers: ((() => void) | undefined)[] = [];

  get deliverable(): boolean {
    return (this.pending & ~this.masked) !== 0 && this.enabled;
  }

  register(line: number, handler: () => void): void {
    bitOf(line);
    if (this.handlers[line]) throw new Error(`interrupt line ${line} already has a handler`);
    this.handlers[line] = handler;
  }

  raise(line: number): void {
    this.pending |= bitOf(line);
  }

  isPending(line: number): boolean {
    return (this.pending & bitOf(line)) !== 0;
  }

  mask(line: number): void {
    this.masked |= bitOf(line);
  }

  unmask(line: number): void {
    this.masked &= ~bitOf(line);
  }

  deliver(): void {
    while (this.deliverable) {
      const waiting = this.pending & ~this.masked;
      const lowestBit = waiting & -waiting;
      const handler = this.handlers[31 - Math.clz32(lowestBit)];
      this.pending &= ~lowestBit;
      this.enabled = false;
      try {
        handler?.();
      } finally {
        this.enabled = true;
      }
    }
  }
}
