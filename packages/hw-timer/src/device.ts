/** A device's connection to one machine. */
export interface Bus {
  /** The time, in ticks. */
  readonly now: number;
  /** Ticks per second. */
  readonly frequency: number;
  /** Requests an interrupt on the device's line. */
  raise(): void;
  /** Calls `action` after that many ticks, fractions allowed. Returns a function that cancels it. */
  after(ticks: number, action: () => void): () => void;
}

/** A piece of hardware. `Port` is what its driver sees of it: its registers and commands. */
export interface Device<Port = unknown> {
  readonly name: string;
  /** From 1 to 15; line 0 is the timer's. */
  readonly line: number;
  /** Called once per machine. State made here is never shared between machines. */
  attach(bus: Bus): Port;
}
