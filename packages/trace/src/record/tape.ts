import { FIELDS, type Kind } from './log.js';

/** Text takes room too: this many characters count as one event. */
const CHARACTERS_PER_EVENT = 32;

/** Keeps a run's first events, and counts the rest. With the start whole, every kept moment can be rebuilt exactly. */
export class Tape {
  dropped = 0;
  /** The time of the first event that was dropped. */
  fullAt: number | undefined = undefined;
  // Numbers in a typed array, because an object for each event would keep the garbage collector busy.
  private numbers = new Float64Array(256 * FIELDS);
  private used = 0;
  private room: number;

  constructor(maxEvents: number) {
    this.room = maxEvents;
  }

  get isFull(): boolean {
    return this.room <= 0;
  }

  get events(): Float64Array {
    return this.numbers.subarray(0, this.used);
  }

  add(kind: Kind, time: number, thread: number, other: number, value: number): void {
    if (this.isFull) {
      this.fullAt ??= time;
      this.dropped++;
      return;
    }
    if (this.used === this.numbers.length) this.grow();
    const { numbers, used } = this;
    numbers[used] = kind;
    numbers[used + 1] = time;
    numbers[used + 2] = thread;
    numbers[used + 3] = other;
    numbers[used + 4] = value;
    this.used += FIELDS;
    this.room--;
  }

  /** Puts what the next event refers to in a table, if there is room for it and its text. Returns its index. */
  keep<Entry>(table: Entry[], entry: Entry, text: string): number {
    this.room -= Math.floor(text.length / CHARACTERS_PER_EVENT);
    return this.isFull ? 0 : table.push(entry) - 1;
  }

  private grow(): void {
    const larger = new Float64Array(this.used + Math.min(3 * this.used, this.room * FIELDS));
    larger.set(this.numbers);
    this.numbers = larger;
  }
}
