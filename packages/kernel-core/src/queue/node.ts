/** A place in a queue. A thread is its own node, like PintOS's `elem`, so queueing it allocates nothing. */
export class Node {
  /** What the node stands for. */
  queuedItem: object;
  /** The queue that it is in. */
  owner: object | undefined = undefined;
  key = 0;
  /** Its turn among equal keys. */
  turn = 0;
  /** Its index in that queue's heap. */
  slot = 0;

  constructor(item?: object) {
    this.queuedItem = item ?? this;
  }
}

export const isKey = (key: unknown): key is number => typeof key === 'number' && !Number.isNaN(key);

export function precedes(a: Node, b: Node): boolean {
  return a.key < b.key || (a.key === b.key && a.turn < b.turn);
}
