import { precedes, type Node } from './node.js';

// A binary heap in an array. Each node knows its slot, so any node can be removed in O(log n).

export function heapInsert(heap: Node[], node: Node): void {
  siftUp(heap, node, heap.length);
}

export function heapRemove(heap: Node[], node: Node): void {
  const last = heap.pop() as Node;
  if (last !== node) siftUp(heap, last, sinkHole(heap, node.slot));
  node.slot = -1;
}

/** The first node at or below `slot` that passes a test, if it comes before `best`; otherwise `best`. */
export function heapFind(heap: Node[], slot: number, test: (node: Node) => boolean, best?: Node): Node | undefined {
  const node = heap[slot];
  if (node === undefined || (best !== undefined && precedes(best, node))) return best;
  return test(node) ? node : heapFind(heap, 2 * slot + 2, test, heapFind(heap, 2 * slot + 1, test, best));
}

/**
 * Walks a heap in order without changing it. `frontier` starts as its top, and holds the children of the nodes that were
 * taken. Returns the next node, unless `rival` comes first.
 */
export function heapNext(heap: Node[], frontier: Node[], rival: Node | undefined): Node | undefined {
  let best = 0;
  for (let at = 1; at < frontier.length; at++) if (precedes(frontier[at] as Node, frontier[best] as Node)) best = at;
  const node = frontier[best];
  if (node === undefined || (rival !== undefined && precedes(rival, node))) return undefined;
  frontier[best] = frontier.at(-1) as Node;
  frontier.pop();
  for (let child = 2 * node.slot + 1; child < Math.min(heap.length, 2 * node.slot + 3); child++) {
    frontier.push(heap[child] as Node);
  }
  return node;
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
