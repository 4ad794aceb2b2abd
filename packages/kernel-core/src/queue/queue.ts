import { Groups } from './groups.js';
import { heapFind, heapInsert, heapNext, heapRemove } from './heap.js';
import { isKey, Node, precedes } from './node.js';

/** A search that passes over fewer items than this is not worth sorting them into groups. */
const LONG_SEARCH = 64;

/**
 * A priority queue of threads, or of any objects: lowest key first, and among equal keys the one that has waited
 * longest. With no keys it is first in, first out. Every change takes O(log n) at most.
 */
export class Queue<Item extends object> implements Iterable<Item> {
  // Items that arrive in order, as in round robin, join a sorted list in O(1). Only the others go to the heap.
  private head: Node | undefined = undefined;
  private tail: Node | undefined = undefined;
  private readonly heap: Node[] = [];
  /** Nodes for items that are not threads, and for threads whose own node is in another queue. */
  private borrowed: Map<object, Node> | undefined = undefined;
  /** Kept from the first long search of `findByGroup` on. */
  private groups: Groups<Item> | undefined = undefined;
  private turns = 0;
  private count = 0;
  private readonly tieOf: ((item: Item) => number) | undefined;

  /** With `tieOf`, equal keys are in the order of that number, which must differ from item to item. */
  constructor(tieOf?: (item: Item) => number) {
    this.tieOf = tieOf;
  }

  get size(): number {
    return this.count;
  }

  push(item: Item, key = 0): void {
    checkKey(key);
    const node = this.newNodeFor(item);
    node.owner = this;
    node.key = key;
    node.turn = this.tieOf?.(item) ?? this.turns++;
    this.count++;
    this.link(node);
    this.groups?.add(node);
  }

  peek(): Item | undefined {
    return this.first()?.queuedItem as Item | undefined;
  }

  pop(): Item | undefined {
    const node = this.first();
    if (node === undefined) return undefined;
    this.discard(node);
    return node.queuedItem as Item;
  }

  has(item: Item): boolean {
    return this.nodeOf(item) !== undefined;
  }

  /** Returns whether the item was in the queue. */
  remove(item: Item): boolean {
    const node = this.nodeOf(item);
    if (node !== undefined) this.discard(node);
    return node !== undefined;
  }

  /** Gives an item a new key; it keeps its waiting time. Returns whether the item is in the queue. */
  rekey(item: Item, key: number): boolean {
    checkKey(key);
    const node = this.nodeOf(item);
    if (node !== undefined && node.key !== key) {
      this.unlink(node);
      this.groups?.remove(node);
      node.key = key;
      this.link(node);
      this.groups?.add(node);
    }
    return node !== undefined;
  }

  /** The first item, in the order of `pop`, that passes a test. It tries every item before that one: to steal, use `firstAllowedOn`. */
  find(test: (item: Item) => boolean): Item | undefined {
    const passes = (node: Node): boolean => test(node.queuedItem as Item);
    let listed = this.head;
    while (listed !== undefined && !passes(listed)) listed = listed.next;
    return heapFind(this.heap, 0, passes, listed)?.queuedItem as Item | undefined;
  }

  /**
   * As `find(test)`, but quick even if many items come first, since it passes over whole groups of them. `groupTest` must
   * give one answer for a whole group, and pass whatever `test` does. Give the same function as `groupOf` each time:
   * another has every item sorted into groups again.
   *
   * @internal Plugins have `firstAllowedOn`.
   */
  findByGroup(groupOf: (item: Item) => string, groupTest: (item: Item) => boolean, test = groupTest): Item | undefined {
    let patience = LONG_SEARCH + (this.groups?.count ?? 0);
    const found = this.find((item) => --patience < 0 || test(item));
    if (patience >= 0) return found;
    if (this.groups?.groupOf !== groupOf) this.groups = new Groups(groupOf, this.nodes());
    return this.groups.find(groupTest, test);
  }

  /** The first `count` items in the order of `pop`, at a cost that does not grow with the queue. */
  firstFew(count: number): Item[] {
    const items: Item[] = [];
    const frontier = this.heap.slice(0, 1);
    for (let listed = this.head; items.length < count;) {
      const node: Node | undefined = heapNext(this.heap, frontier, listed) ?? listed;
      if (node === undefined) break;
      if (node === listed) listed = node.next;
      items.push(node.queuedItem as Item);
    }
    return items;
  }

  /** A snapshot in the order of `pop`. It takes O(n log n). */
  [Symbol.iterator](): Iterator<Item> {
    const nodes = this.nodes().sort((a, b) => (precedes(a, b) ? -1 : 1));
    return nodes.map((node) => node.queuedItem as Item).values();
  }

  toJSON(): Item[] {
    return [...this];
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Item[] {
    return [...this];
  }

  private nodes(): Node[] {
    const nodes = [...this.heap];
    for (let node = this.head; node !== undefined; node = node.next) nodes.push(node);
    return nodes;
  }

  private first(): Node | undefined {
    const { head } = this;
    const top = this.heap[0];
    return top === undefined || (head !== undefined && precedes(head, top)) ? head : top;
  }

  private nodeOf(item: Item): Node | undefined {
    const own = item as unknown as Node;
    return own.queuedItem === item && own.owner === this ? own : this.borrowed?.get(item);
  }

  private newNodeFor(item: Item): Node {
    if (this.has(item)) throw new Error('the item is already in this queue');
    if (isFreeNode(item as unknown as Node)) return item as unknown as Node;
    const node = new Node(item);
    (this.borrowed ??= new Map()).set(item, node);
    return node;
  }

  private discard(node: Node): void {
    this.unlink(node);
    node.owner = undefined;
    this.count--;
    this.borrowed?.delete(node.queuedItem);
    this.groups?.remove(node);
  }

  private link(node: Node): void {
    if (this.tail !== undefined && precedes(node, this.tail) && !this.makeRoomFor(node, this.tail)) {
      return heapInsert(this.heap, node);
    }
    node.previous = this.tail;
    if (this.tail === undefined) this.head = node;
    else this.tail.next = node;
    this.tail = node;
  }

  /** Evicts the tail if it alone is in the way, or one low-priority thread would send all others to the heap. */
  private makeRoomFor(node: Node, tail: Node): boolean {
    if (tail.previous !== undefined && precedes(node, tail.previous)) return false;
    this.unlink(tail);
    heapInsert(this.heap, tail);
    return true;
  }

  private unlink(node: Node): void {
    if (node.slot >= 0) return heapRemove(this.heap, node);
    const { previous, next } = node;
    if (previous === undefined) this.head = next;
    else previous.next = next;
    if (next === undefined) this.tail = previous;
    else next.previous = previous;
    node.previous = node.next = undefined;
  }
}

const isFreeNode = (item: Node): boolean => item.queuedItem === item && item.owner === undefined;

function checkKey(key: number): void {
  if (!isKey(key)) throw new RangeError(`a queue key must be a number, got ${String(key)}`);
}
