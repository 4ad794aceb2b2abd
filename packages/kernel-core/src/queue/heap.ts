import { precedes, type Node } from './node.js';

// A binary heap in an array. Each node knows its slot, so any node can be removed in O(log n).

export function heapInsert(heap: Node[], node: Node): void {
  siftUp(heap, node, heap.length);
}

export function heapRemove(heap: Node[], node: Node): void {
  const last = heap.pop() as Node;
  if (last !== node) siftUp(heap, last, sinkHole(heap, node.slot));
}

/** The first node at or below `slot` that passes a test, if it comes before `best`; otherwise `best`. */
export function heapFind(heap: Node[], slot: number, test: (node: Node) => boolean, best?: Node): Node | undefined {
  const node = heap[slot];
  if (node === undefined || (best !== undefined && precedes(best, node))) return best;
  return test(node) ? node : heapFind(heap, 2 * slot + 2, test, heapFind(heap, 2 * slot + 1, test, best));
}

/** The first `count` nodes, in order. The next one is always a child of one that came before. */
export function heapFirst(heap: Node[], count: number): Node[] {
  const first: Node[] = [];
  const candidates = heap.slice(0, 1);
  while (first.length < count && candidates.length > 0) {
    const next = candidates.reduce((a, b) => (precedes(b, a) ? b : a));
    const children = heap.slice(2 * next.slot + 1, 2 * next.slot + 3);
    candidates.splice(candidates.indexOf(next), 1, ...children);
    first.push(next);
  }
  return first;
}

/** Moves an empty slot down to a leaf. The node that refills it came from the bottom, and seldom rises far. */
function sinkHole(heap: Node[], slot: number): number {
  for (let child = 2 * slot + 1; child < heap.length; child = 2 * slot + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1] as Node, heap[child] as Node)) child++;
    place(heap, heap[child] as Node, slot);
    slot = child;
  }
  return slot;
}

function siftUp(heap: Node[], node: Node, slot: number): void {
  while (slot > 0) {
    const parent = heap[(slot - 1) >> 1] as Node;
    if (!precedes(node, parent)) break;
    place(heap, parent, slot);
    slot = (slot - 1) >> 1;
  }
  place(heap, node, slot);
}

function place(heap: Node[], node: Node, slot: number): void {
  heap[slot] = node;
  node.slot = slot;
}
