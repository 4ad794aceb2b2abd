import { heapFind, heapInsert, heapRemove } from './heap.js';
import { Node } from './node.js';

/** A second view of a queue, as one heap for each group of its items. A search can then pass over a whole group at once. */
export class Groups<Item extends object> {
  readonly groupOf: (item: Item) => string;
  private readonly heaps = new Map<string, Node[]>();
  /** For each of the queue's nodes, its twin in a heap here. */
  private readonly twins = new Map<Node, Node>();

  constructor(groupOf: (item: Item) => string, nodes: readonly Node[]) {
    this.groupOf = groupOf;
    for (const node of nodes) this.add(node);
  }

  get count(): number {
    return this.heaps.size;
  }

  add(node: Node): void {
    const twin = new Node(node.queuedItem);
    twin.key = node.key;
    twin.turn = node.turn;
    this.twins.set(node, twin);
    const group = this.groupOf(node.queuedItem as Item);
    if (!this.heaps.has(group)) this.heaps.set(group, []);
    heapInsert(this.heaps.get(group) as Node[], twin);
  }

  remove(node: Node): void {
    const group = this.groupOf(node.queuedItem as Item);
    const heap = this.heaps.get(group) as Node[];
    heapRemove(heap, this.twins.get(node) as Node);
    this.twins.delete(node);
    if (heap.length === 0) this.heaps.delete(group);
  }

  /** The first item that passes `test`, in those groups whose first item passes `groupTest`. */
  find(groupTest: (item: Item) => boolean, test: (item: Item) => boolean): Item | undefined {
    const passes = (node: Node): boolean => test(node.queuedItem as Item);
    let best: Node | undefined;
    for (const heap of this.heaps.values()) {
      if (groupTest(heap[0]?.queuedItem as Item)) best = heapFind(heap, 0, passes, best);
    }
    return best?.queuedItem as Item | undefined;
  }
}
