interface Entry<Item> {
  readonly item: Item;
  readonly weight: number;
}

/** Weighted draws without replacement, in O(log n). The entries form a binary tree in an array, as in a heap. */
export class Urn<Item> {
  private readonly entries: Entry<Item>[] = [];
  /** For each slot, the weight of its entry and of all below it. */
  private readonly totals: number[] = [];
  private readonly slots = new Map<Item, number>();

  add(item: Item, weight: number): void {
    this.slots.set(item, this.entries.length);
    this.sumUpFrom(this.entries.push({ item, weight }) - 1);
  }

  draw(random: () => number): Item | undefined {
    return this.entries.length === 0 ? undefined : this.take(this.slotOf(Math.floor(random() * this.total(0))));
  }

  /** Returns whether the item was there. */
  remove(item: Item): boolean {
    const slot = this.slots.get(item);
    if (slot !== undefined) this.take(slot);
    return slot !== undefined;
  }

  private take(slot: number): Item {
    const { entries } = this;
    const { item } = entries[slot] as Entry<Item>;
    // The last entry fills the gap, which keeps the tree complete.
    const last = (entries[slot] = entries.at(-1) as Entry<Item>);
    entries.pop();
    this.slots.set(last.item, slot).delete(item);
    this.sumUpFrom(entries.length);
    this.sumUpFrom(slot);
    return item;
  }

  private slotOf(ticket: number): number {
    let slot = 0;
    for (let left = 1; left < this.entries.length; left = 2 * slot + 1) {
      const below = this.total(left) + this.total(left + 1);
      if (ticket >= below) break;
      slot = ticket < this.total(left) ? left : left + 1;
      if (slot !== left) ticket -= this.total(left);
    }
    return slot;
  }

  private sumUpFrom(slot: number): void {
    for (; slot >= 0; slot = (slot - 1) >> 1) {
      this.totals[slot] = (this.entries[slot]?.weight ?? 0) + this.total(2 * slot + 1) + this.total(2 * slot + 2);
    }
  }

  private total(slot: number): number {
    return slot < this.entries.length ? (this.totals[slot] as number) : 0;
  }
}
