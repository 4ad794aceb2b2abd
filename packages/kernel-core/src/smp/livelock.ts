import { breach } from '../report/panic.js';
import { grouped } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { SwitchReason } from '../types/events.js';

// CPUs that only pick, over and over, make no calls and take no time, so no other limit would end the run.

/** Makes a function that counts its own calls since time last passed or a thread last made a call. */
export function standstillCounter(core: Core): () => number {
  let since = { time: 0, calls: 0, count: 0 };
  return () => {
    const { now: time, callsAtThisInstant: calls } = core;
    if (since.time !== time || since.calls !== calls) since = { time, calls, count: 0 };
    return ++since.count;
  };
}

/** Timers and reschedules have limits of their own, but each of them can set off a round of picks on every CPU. */
const SPARE_PICKS = 1_000_000;

export function pickLimiter(core: Core): (reason: SwitchReason) => void {
  const count = standstillCounter(core);
  return (reason) => {
    if (reason !== 'outranked' && reason !== 'idle') return;
    if (count() <= SPARE_PICKS + core.lastId * core.cpus.length ** 2) return;
    const cause = 'shouldPreempt(), host.reschedule() or host.after() keeps the CPUs picking';
    breach(core, 'pick', `was called ${grouped(SPARE_PICKS)} times with no thread getting to run: ${cause}`);
  };
}
