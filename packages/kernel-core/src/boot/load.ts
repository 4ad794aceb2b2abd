import { TIMER_LINE, type Device } from '@pintos-ts/hw-timer';
import { createApi } from '../calls/api.js';
import { ASYNC_BODY, functionKind } from '../calls/checks.js';
import { alarmClock } from '../core/alarms.js';
import { alarmInterrupt, expectArrivals } from '../core/arrivals.js';
import { Mode, type Core } from '../core/core.js';
import { idle } from '../core/cpu.js';
import { timerInterrupt } from '../core/interrupts.js';
import { reservePage, spawn } from '../core/threads.js';
import { messageOf, misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Program } from '../types/program.js';
import { BootError } from './boot-error.js';

export function attachDevices(core: Core, devices: readonly Device[]): void {
  const { machine } = core;
  machine.interrupts.register(TIMER_LINE, () => timerInterrupt(core));
  machine.interrupts.register(alarmClock.line, () => alarmInterrupt(core));
  for (const device of [alarmClock, ...devices]) {
    try {
      core.ports.set(device, machine.attach(device));
    } catch (cause) {
      throw new BootError(`cannot attach ${show(device?.name)}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** Makes the program's first threads ready. The idle thread has the CPU, and gives way at the first step. */
export function load(core: Core, program: Program): void {
  const api = createApi(core);
  core.idle.continueWith(idle, undefined);
  if (typeof program === 'function') {
    if (functionKind(program).startsWith('Async')) misuse(core, ASYNC_BODY);
    reservePage(core, 'main');
    core.main = spawn(core, 'main', () => program(api), {});
  } else if (typeof program?.arrivals === 'function') {
    // There is no thread yet, so the scenario may do what a handler may.
    core.mode = Mode.Handler;
    expectArrivals(core, program.arrivals(api));
  } else {
    misuse(core, `a program is a generator function, or an object with arrivals(); got ${show(program)}`);
  }
}
