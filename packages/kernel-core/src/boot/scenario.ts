import { Time } from '@pintos-ts/hw-timer';
import { ARRIVAL_KEYS, checkThread } from '../calls/checks.js';
import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Core, PendingArrival } from '../state/core.js';
import type { Arrival } from '../types/program.js';

// Two ways to get a scenario's arrivals, checked and in the order of their times.

export function* sorted(core: Core, arrivals: Iterable<Arrival>): Generator<PendingArrival, undefined> {
  // The sort is stable, so the threads of one instant keep their order.
  const pending = Array.from(arrivals, (arrival) => checked(core, arrival)).sort((a, b) => a.due.compare(b.due));
  // Popped, so that each can be let go when it has arrived.
  for (pending.reverse(); pending.length > 0;) yield pending.pop() as PendingArrival;
}

export function* asTheyCome(core: Core, arrivals: Iterable<Arrival>): Generator<PendingArrival, undefined> {
  let latest = new Time();
  for (const arrival of arrivals) {
    const pending = checked(core, arrival);
    if (pending.due.compare(latest) < 0) {
      misuse(core, `the arrivals say inOrder, but ${show(arrival.name)} comes after one at ${latest.toNumber()}`, null);
    }
    latest = pending.due;
    yield pending;
  }
}

function checked(core: Core, arrival: Arrival): PendingArrival {
  const { name, body, at = 0 } = arrival;
  checkThread(core, 'arrivals', name, body, arrival, ARRIVAL_KEYS);
  if (!Number.isFinite(at) || at < 0) misuse(core, `${show(name)} must arrive at 0 or later, got ${show(at)}`);
  return { due: new Time().set(at), arrival };
}
