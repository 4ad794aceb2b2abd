import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import { charge } from './charge.js';
import { countTicks, timerInterrupt } from './interrupts.js';

// Short cuts through ticks at which no device acts. They change no schedule: going event by event gives the same.

/** Passes at most `limit` whole ticks, and returns how many. */
export function passQuietTicks(core: Core, limit: number): number {
  if (limit <= 0 || !core.cpu.running.interruptsOn) return 0;
  const { hooks } = core;
  const isHeard = hooks.tick !== undefined || (hooks.shouldPreempt !== undefined && core.readyCount > 0);
  return isHeard ? takeQuietTicks(core, limit) : skipTicks(core, limit);
}

/** Calls the timer's handler directly, tick after tick, until it wakes a thread or asks for a switch. */
export function takeQuietTicks(core: Core, limit: number): number {
  const { machine, readyCount } = core;
  const { clock } = machine;
  if (clock.parts !== 0 || core.cpu.sliceClock === 'cpu') return 0;
  let ticks = 0;
  // Each tick is a step, so that a count of steps bounds the work. The caller has counted the first.
  while (ticks < limit && clock.ticks < core.deadline && (ticks === 0 || core.countStep()) && machine.skip(1) > 0) {
    ticks++;
    charge(core, 1, 0);
    core.mode = Mode.Handler;
    timerInterrupt(core);
    core.mode = Mode.Kernel;
    if (core.cpu.switchDue !== undefined || core.readyCount !== readyCount) break;
  }
  return ticks;
}

/** Jumps over ticks whose interrupts would only count themselves. */
function skipTicks(core: Core, limit: number): number {
  const untilEvent = Math.min(
    core.cpu.sliceClock === undefined ? Infinity : core.cpu.slice.ticks,
    core.nextWakeTick - core.ticks,
    Math.min(core.deadline, core.pauseTick) - core.machine.clock.ticks,
  );
  const ticks = core.machine.skip(Math.min(limit, untilEvent - 1));
  if (ticks === 0) return 0;
  countTicks(core, ticks);
  if (core.cpu.sliceClock === 'cpu') core.cpu.slice.ticks -= ticks;
  charge(core, ticks, 0);
  return ticks;
}
