import { FIELDS, type Kind } from './log.js';

/** Text takes room too: this many characters count as one event. */
const CHARACTERS_PER_EVENT = 32;

/** Keeps a run's first events, and counts the rest. With the start whole, every kept moment can be rebuilt exactly. */
export class EventBuffer {
  dropped = 0;
  /** The time of the first event that was dropped. */
  fullAt: number | undefined = undefined;
  readonly events: number[] = [];

  /** `room` is counted in events. */
  constructor(private room: number) {}

  get length(): number {
    return this.events.length / FIELDS;
  }

  get isFull(): boolean {
    return this.room <= 0;
  }

  add(kind: Kind, time: number, thread: number, other: number, value: number): void {
    if (this.isFull) {
      this.fullAt ??= time;
      this.dropped++;
      return;
    }
    this.events.push(kind, time, thread, other, value);
    this.room--;
  }

  /** Puts what the next event refers to in a table, if there is room for it and its text. Returns its index. */
  keep<Entry>(table: Entry[], entry: Entry, text: string): number {
    this.room -= Math.floor(text.length / CHARACTERS_PER_EVENT);
    return this.isFull ? 0 : table.push(entry) - 1;
  }
}
