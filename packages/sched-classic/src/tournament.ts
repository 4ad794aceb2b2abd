export interface Rules<Item> {
  /** Whether `a` comes before `b` at that time. */
  beats(a: Item, b: Item, now: number): boolean;
  /** A time up to which the winner is sure to stay ahead of the loser. Too early is safe. */
  leadsUntil(winner: Item, loser: Item): number;
}

/**
 * A priority queue for items whose order changes as time passes: a kinetic tournament. The items form a binary tree in
 * an array, as in a heap. Each slot remembers who won among its own item and all below it, and until when that result
 * holds. Only results that may have changed are played again, which takes O(log² n) an operation on average.
 */
export class Tournament<Item> {
  private readonly items: Item[] = [];
  private readonly winners: Item[] = [];
  private readonly holdsUntil: number[] = [];
  private readonly slots = new Map<Item, number>();

  constructor(private readonly rules: Rules<Item>) {}

  add(item: Item): void {
    const slot = this.items.push(item) - 1;
    this.slots.set(item, slot);
    this.winners.push(item);
    this.voidResultsFrom(slot);
  }

  /** Returns whether the item was there. */
  remove(item: Item): boolean {
    const slot = this.slots.get(item);
    if (slot === undefined) return false;
    // The last item fills the gap, which keeps the tree complete.
    const last = this.items.pop() as Item;
    this.winners.pop();
    this.voidResultsFrom(this.items.length);
    if (last !== item) {
      this.items[slot] = last;
      this.slots.set(last, slot);
      this.voidResultsFrom(slot);
    }
    return this.slots.delete(item);
  }

  /** Removes and returns the best item. `now` must never go back. */
  pop(now: number): Item | undefined {
    if (this.items.length === 0) return undefined;
    const winner = this.winnerAt(0, now);
    this.remove(winner);
    return winner;
  }

  private voidResultsFrom(slot: number): void {
    for (; slot >= 0; slot = (slot - 1) >> 1) this.holdsUntil[slot] = -Infinity;
  }

  private winnerAt(slot: number, now: number): Item {
    const { items, holdsUntil, rules } = this;
    if (now <= (holdsUntil[slot] as number)) return this.winners[slot] as Item;
    let winner = items[slot] as Item;
    let until = Infinity;
    for (let child = 2 * slot + 1; child <= 2 * slot + 2 && child < items.length; child++) {
      const rival = this.winnerAt(child, now);
      const loser = rules.beats(rival, winner, now) ? winner : rival;
      if (loser === winner) winner = rival;
      until = Math.min(until, holdsUntil[child] as number, rules.leadsUntil(winner, loser));
    }
    holdsUntil[slot] = Math.max(now, until);
    return (this.winners[slot] = winner);
  }
}
