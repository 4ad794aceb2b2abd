import { TIMER_LINE, type Device } from '@pintos-ts/hw-timer';
import { createApi } from '../calls/api.js';
import { ASYNC_BODY, functionKind } from '../calls/checks.js';
import { messageOf, misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { reservePage, spawn } from '../sched/threads.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import { alarmInterrupt, expectArrivals } from '../time/arrivals.js';
import { timerInterrupt } from '../time/interrupts.js';
import { idle } from '../time/waiting.js';
import { ALARM_LINE } from '../types/constants.js';
import type { Program } from '../types/program.js';
import { BootError } from './boot-error.js';
import { asTheyCome, sorted } from './scenario.js';

export function attachDevices(core: Core, devices: readonly Device[]): void {
  const { machine } = core;
  machine.interrupts.register(TIMER_LINE, () => timerInterrupt(core));
  machine.interrupts.register(ALARM_LINE, () => alarmInterrupt(core));
  for (const device of devices) {
    try {
      core.ports.set(device, machine.attach(device));
    } catch (cause) {
      throw new BootError(`cannot attach ${show(device?.name)}: ${messageOf(cause)}`, { cause });
    }
  }
}

/** Makes the program's first threads ready. Each CPU has its idle thread, which gives way at its first step. */
export function load(core: Core, program: Program): void {
  // If the set grew old while a million jobs were listed, V8 would make every later copy of it among its old objects.
  core.threads = new Set();
  const api = createApi(core);
  for (const cpu of core.cpus) cpu.idle.continueWith(idle, undefined);
  if (typeof program === 'function') {
    if (functionKind(program).startsWith('Async')) misuse(core, ASYNC_BODY);
    reservePage(core, 'main');
    core.main = spawn(core, 'main', () => program(api), {});
  } else if (typeof program?.arrivals === 'function') {
    // There is no thread yet, so the scenario may do what a handler may.
    core.mode = Mode.Handler;
    expectArrivals(core, (program.inOrder === true ? asTheyCome : sorted)(core, program.arrivals(api)));
  } else {
    misuse(core, `a program is a generator function, or an object with arrivals(); got ${show(program)}`);
  }
}
