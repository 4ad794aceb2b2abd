import { roundTicks } from '@pintos-ts/hw-timer';
import { breach, messageOf } from '../report/panic.js';
import { grouped, show } from '../report/text.js';
import type { Core } from '../state/core.js';
import { fromNow, setAlarm } from './alarms.js';
import { checkCrawl } from './crawl.js';
import { requestPreemption } from './preempt.js';

/** A policy may well set one such timer for each thread. Far more than that is a loop. */
const SPARE_TIMERS = 100_000;

/** `host.after`: an alarm on the scheduler's behalf. */
export function setTimer(core: Core, ticks: number, action: () => void): () => void {
  if (!Number.isFinite(ticks) || ticks < 0)
    throw new RangeError(`host.after() needs 0 or more ticks, got ${show(ticks)}`);
  if (typeof action !== 'function') throw new TypeError(`host.after() needs a function to call, got ${show(action)}`);
  if (roundTicks(ticks) === 0 && ++core.timersAtThisInstant > SPARE_TIMERS + core.threads.size) {
    throw new RangeError(
      `host.after() has set ${grouped(SPARE_TIMERS)} timers with no time passing: one that sets itself again needs a delay above 0`,
    );
  }
  let isSet = true;
  function unset(): void {
    if (isSet) core.timersSet--;
    isSet = false;
    cancel();
  }
  const cancel = setAlarm(core, fromNow(core, ticks), () => {
    unset();
    checkCrawl(core, 'after', ticks);
    act(core, action);
  });
  core.timersSet++;
  return unset;
}

function act(core: Core, action: () => void): void {
  try {
    action();
  } catch (error) {
    breach(core, 'after', `ran an action that threw: ${messageOf(error)}`, error);
  }
  core.changes++;
  requestPreemption(core, 'wake');
}
