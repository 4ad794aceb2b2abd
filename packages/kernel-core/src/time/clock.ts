import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { deadlock, threadHeldBack, threadLost, timeOut } from '../report/stall.js';
import type { Core } from '../state/core.js';
import { charge } from './charge.js';
import { serveInterrupts } from './interrupts.js';
import { passQuietTicks } from './quiet.js';

/** Moves the clock to the earliest thing that any CPU or device waits for, and serves the interrupts that come then. */
export function letTimePass(core: Core): void {
  if (core.cpus.every((cpu) => cpu.isIdle) && isStuck(core)) return;
  if (passQuietTicks(core) > 0) return;
  const { machine, cpus } = core;
  if (machine.clock.ticks >= core.deadline) timeOut(core, 'time');
  const parts = machine.advance(cpus.reduce((least, cpu) => Math.min(least, cpu.partsUntilChange()), PARTS_PER_TICK));
  if (parts > 0) charge(core, 0, parts);
  serveInterrupts(core);
}

/** With every CPU idle: ends the run if nothing more can happen. Returns whether the clock is to stay where it is. */
function isStuck(core: Core): boolean {
  if (core.readyCount > 0) return checkStall(core);
  if (core.threads.size === 0 && core.nextArrival === undefined) core.halt({ outcome: 'finished' });
  // The scheduler's timers can wake no one.
  else if (core.sleepers.size === 0 && core.machine.pending === core.timersSet) deadlock(core);
  return core.ending !== undefined;
}

/** No CPU is given a thread, though one is ready. Returns whether the scheduler is to be asked again at once. */
function checkStall(core: Core): boolean {
  const { clock } = core.machine;
  const { idleLimit } = core.options;
  const willBeCalled = core.sleepers.size > 0 || core.machine.busy || core.hooks.tick !== undefined;
  if (!willBeCalled) return core.smp?.retryIdleCpus() || threadLost(core);
  core.stalledSince ??= clock.parts === 0 ? clock.ticks : clock.ticks + 1;
  if (clock.ticks - core.stalledSince >= idleLimit) threadHeldBack(core);
  return false;
}
