import { misuse } from '../report/panic.js';
import type { Core } from '../state/core.js';
import { sleep, sleepUntil } from '../time/sleep.js';
import type { TimerCalls } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { checkInteger, checkTicks } from './checks.js';
import { beginCompute } from './cpu.js';
import { enterToLeave, issue, nothing, query } from './gate.js';

export function timerCalls(core: Core): TimerCalls {
  const { frequency } = core.options;

  /** A sleep call that counts in `unit`s, `perSecond` of them to the second. */
  const sleeper =
    (name: string, unit: string, perSecond: number) =>
    (amount: number): Task => {
      if (!enterToLeave(core, name).interruptsOn) misuse(core, `${name}() was called with interrupts off`);
      checkInteger(core, name, unit, amount);
      const ticks = perSecond === frequency ? amount : (amount * frequency) / perSecond;
      if (ticks >= 1) return issue(core, name, sleep, Math.floor(ticks));
      return issue(core, name, ticks > 0 ? beginCompute : nothing, ticks);
    };

  return {
    frequency,
    ticks() {
      query(core);
      return core.ticks;
    },
    elapsed(since) {
      query(core);
      return core.ticks - since;
    },
    now() {
      query(core);
      return core.now;
    },
    sleep: sleeper('timer.sleep', 'ticks', frequency),
    sleepUntil(time) {
      const name = 'timer.sleepUntil';
      if (!enterToLeave(core, name).interruptsOn) misuse(core, `${name}() was called with interrupts off`);
      checkTicks(core, name, 'the time', time);
      return issue(core, name, sleepUntil, time);
    },
    msleep: sleeper('timer.msleep', 'milliseconds', 1e3),
    usleep: sleeper('timer.usleep', 'microseconds', 1e6),
    nsleep: sleeper('timer.nsleep', 'nanoseconds', 1e9),
  };
}
