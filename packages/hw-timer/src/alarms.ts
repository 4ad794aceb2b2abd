import type { Time } from './time.js';

interface Alarm {
  readonly due: Time;
  readonly order: number;
  /** Cleared when the alarm rings or is cancelled. */
  action: (() => void) | undefined;
}

const before = (a: Alarm, b: Alarm): boolean => (a.due.compare(b.due) || a.order - b.order) < 0;

/**
 * What the devices have asked to do later: a binary heap, soonest first, ties in the order of asking. The kernel's
 * `Queue` will not do. It is a floor above, and its key is one number, which cannot hold a late `Time` exactly.
 */
export class Alarms {
  private readonly heap: Alarm[] = [];
  private added = 0;
  /** Those that have neither rung nor been cancelled. */
  live = 0;

  add(due: Time, action: () => void): Alarm {
    const alarm: Alarm = { due, order: this.added++, action };
    this.live++;
    let slot = this.heap.length;
    while (slot > 0) {
      const parent = this.heap[(slot - 1) >> 1] as Alarm;
      if (!before(alarm, parent)) break;
      this.heap[slot] = parent;
      slot = (slot - 1) >> 1;
    }
    this.heap[slot] = alarm;
    return alarm;
  }

  /** Puts an alarm out of use, and returns its action if it still had one. */
  disarm(alarm: Alarm): Alarm['action'] {
    const { action } = alarm;
    if (action) this.live--;
    alarm.action = undefined;
    return action;
  }

  /** The soonest alarm that is not cancelled. */
  peek(): Alarm | undefined {
    while (this.heap.length > 0) {
      const first = this.heap[0] as Alarm;
      if (first.action) return first;
      this.dropFirst();
    }
    return undefined;
  }

  dropFirst(): void {
    const { heap } = this;
    const last = heap.pop();
    if (!last || heap.length === 0) return;
    let slot = 0;
    for (let child = 1; child < heap.length; child = 2 * slot + 1) {
      if (child + 1 < heap.length && before(heap[child + 1] as Alarm, heap[child] as Alarm)) child++;
      if (!before(heap[child] as Alarm, last)) break;
      heap[slot] = heap[child] as Alarm;
      slot = child;
    }
    heap[slot] = last;
  }
}
