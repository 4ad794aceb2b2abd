/** A place in a queue. A thread is its own node, like PintOS's `elem`, so queueing it allocates nothing. */
export class Node {
  /** What the node stands for. */
  queuedItem: object;
  /** The queue that it is in. */
  owner: object | undefined = undefined;
  key = 0;
  /** Its turn among equal keys. */
  turn = 0;
  previous: Node | undefined = undefined;
  next: Node | undefined = undefined;
  /** Its index in the heap, or -1 while it is in the list. */
  slot = -1;

  constructor(item?: object) {
    this.queuedItem = item ?? this;
  }
}

/** Any number but NaN, which alone differs from itself. */
export const isKey = (key: unknown): key is number => typeof key === 'number' && key === key;

export function precedes(a: Node, b: Node): boolean {
  return a.key < b.key || (a.key === b.key && a.turn < b.turn);
}
