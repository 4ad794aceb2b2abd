import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { Mode } from '../state/mode.js';
import { charge } from './charge.js';
import { countTicks, timerInterrupt } from './interrupts.js';

// Short cuts through ticks at which no device acts. They change no schedule: going event by event gives the same.

/** Passes whole ticks, if it can, and returns how many. */
export function passQuietTicks(core: Core): number {
  const limit = quietTicksOf(core.cpu);
  if (limit <= 0) return 0;
  const { hooks } = core;
  const isHeard = hooks.tick !== undefined || (hooks.shouldPreempt !== undefined && core.readyCount > 0);
  return isHeard ? takeQuietTicks(core, limit) : skipTicks(core) || takeQuietTicks(core, 1);
}

/** The whole ticks that can pass before a CPU's thread needs looking at. */
function quietTicksOf({ running, inOverhead, awaitsInterrupt }: Cpu): number {
  if (!running.interruptsOn || inOverhead || awaitsInterrupt) return 0;
  return running.computing ? running.work.ticks - 1 : Infinity;
}

/** On one CPU: calls the timer's handler directly, tick after tick, until it wakes a thread or asks for a switch. */
export function takeQuietTicks(core: Core, limit: number): number {
  const { machine, cpu, readyCount } = core;
  const { clock } = machine;
  // A stalled scheduler is asked to pick after every tick that it hears.
  if (core.smp || core.stalledSince !== undefined || clock.parts !== 0 || cpu.sliceClock === 'cpu') return 0;
  let ticks = 0;
  // Each tick is a step, so that a count of steps bounds the work. The caller has counted the first.
  while (ticks < limit && clock.ticks < core.deadline && (ticks === 0 || core.countStep()) && machine.skip(1) > 0) {
    ticks++;
    charge(core, 1, 0);
    core.mode = Mode.Handler;
    timerInterrupt(core);
    core.mode = Mode.Kernel;
    if (cpu.switchDue !== undefined || core.readyCount !== readyCount) break;
  }
  return ticks;
}

/** Jumps over ticks whose interrupts would only count themselves. */
function skipTicks(core: Core): number {
  const untilEvent = Math.min(
    core.nextWakeTick - core.ticks,
    Math.min(core.deadline, core.pauseTick) - core.machine.clock.ticks,
    (core.stalledSince ?? Infinity) + core.options.idleLimit - core.machine.clock.ticks,
  );
  let limit = untilEvent - 1;
  for (const cpu of core.cpus) {
    limit = Math.min(limit, quietTicksOf(cpu), cpu.sliceClock === 'none' ? Infinity : cpu.slice.ticks - 1);
  }
  const ticks = limit > 0 ? core.machine.skip(limit) : 0;
  if (ticks === 0) return 0;
  core.ticks += ticks;
  for (const cpu of core.cpus) countTicks(cpu, ticks);
  charge(core, ticks, 0);
  return ticks;
}
