import { breach } from '../report/panic.js';
import { grouped } from '../report/text.js';
import type { Core } from '../state/core.js';

/** Slices and delays of this many to a tick, or more, would keep the clock from ever reaching a time limit. */
const MOST_IN_A_TICK = 1_000_000;

/** Hears of each slice and timer. A tiny one now and then is only what was left of a budget, but a million are a loop. */
export function checkCrawl(core: Core, method: 'slice' | 'after', ticks: number): void {
  if (ticks * MOST_IN_A_TICK >= 1) return;
  const { tinySteps } = core.cpu;
  const tick = core.machine.clock.ticks;
  tinySteps.count = tinySteps.tick === tick ? tinySteps.count + 1 : 1;
  tinySteps.tick = tick;
  if (tinySteps.count <= MOST_IN_A_TICK + core.lastId) return;
  const what = `${grouped(MOST_IN_A_TICK)} ${method === 'slice' ? 'slices' : 'timers'}`;
  breach(core, method, `has made ${what} within one tick, the last of ${ticks} ticks: the clock hardly moves`);
}
