import { Groups } from './groups.js';
import { heapFind, heapFirst, heapInsert, heapRemove } from './heap.js';
import { isKey, Node, precedes } from './node.js';

/** A search that passes over fewer items than this is not worth sorting them into groups. */
const LONG_SEARCH = 64;

/**
 * A priority queue of threads, or of any objects: lowest key first, and among equal keys the one that has waited
 * longest. With no keys it is first in, first out. Every change takes O(log n) at most.
 */
export class Queue<Item extends object> implements Iterable<Item> {
  private readonly heap: Node[] = [];
  /** Nodes for items that are not threads, and for threads whose own node is in another queue. */
  private borrowed: Map<object, Node> | undefined = undefined;
  /** Kept from the first long search of `findByGroup` on. */
  private groups: Groups<Item> | undefined = undefined;
  private turns = 0;
  private readonly tieOf: ((item: Item) => number) | undefined;

  /** With `tieOf`, equal keys are in the order of that number, which must differ from item to item. */
  constructor(tieOf?: (item: Item) => number) {
    this.tieOf = tieOf;
  }

  get size(): number {
    return this.heap.length;
  }

  push(item: Item, key = 0): void {
    checkKey(key);
    const node = this.newNodeFor(item);
    node.owner = this;
    node.key = key;
    node.turn = this.tieOf?.(item) ?? this.turns++;
    this.link(node);
  }

  peek(): Item | undefined {
    return this.heap[0]?.queuedItem as Item | undefined;
  }

  pop(): Item | undefined {
    const node = this.heap[0];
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
      node.key = key;
      this.link(node);
    }
    return node !== undefined;
  }

  /** The first item, in the order of `pop`, that passes a test. It tries every item before that one: to steal, use `firstAllowedOn`. */
  find(test: (item: Item) => boolean): Item | undefined {
    const passes = (node: Node): boolean => test(node.queuedItem as Item);
    return heapFind(this.heap, 0, passes)?.queuedItem as Item | undefined;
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
    if (this.groups?.groupOf !== groupOf) this.groups = new Groups(groupOf, this.heap);
    return this.groups.find(groupTest, test);
  }

  /** The first `count` items in the order of `pop`, at a cost that does not grow with the queue. */
  firstFew(count: number): Item[] {
    return heapFirst(this.heap, count).map((node) => node.queuedItem as Item);
  }

  /** A snapshot in the order of `pop`. It takes O(n log n). */
  [Symbol.iterator](): Iterator<Item> {
    const nodes = [...this.heap].sort((a, b) => (precedes(a, b) ? -1 : 1));
    return nodes.map((node) => node.queuedItem as Item).values();
  }

  toJSON(): Item[] {
    return [...this];
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Item[] {
    return [...this];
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
    this.borrowed?.delete(node.queuedItem);
  }

  private link(node: Node): void {
    heapInsert(this.heap, node);
    this.groups?.add(node);
  }

  private unlink(node: Node): void {
    heapRemove(this.heap, node);
    this.groups?.remove(node);
  }
}

const isFreeNode = (item: Node): boolean => item.queuedItem === item && item.owner === undefined;

function checkKey(key: number): void {
  if (!isKey(key)) throw new RangeError(`a queue key must be a number, got ${String(key)}`);
}
