/** Keeps its first entries and counts the rest. A billion steps are allowed, and their record would not fit in memory. */
export class BoundedList<Entry> {
  readonly entries: Entry[] = [];
  omitted = 0;
  private readonly capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  push(entry: Entry): void {
    if (this.entries.length < this.capacity) this.entries.push(entry);
    else this.omitted++;
  }
}
