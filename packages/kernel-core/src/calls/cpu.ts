import { misuse } from '../report/panic.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { spin, wantCpu } from '../time/waiting.js';
import type { CpuCalls } from '../types/program.js';
import { checkTicks } from './checks.js';
import { enterFromThread, issue } from './gate.js';

export function cpuCalls(core: Core): CpuCalls {
  return {
    count: core.cpus.length,
    compute(ticks) {
      enterFromThread(core, 'cpu.compute');
      checkTicks(core, 'cpu.compute', 'ticks', ticks);
      return issue(core, 'cpu.compute', beginCompute, ticks);
    },
    spin() {
      if (!enterFromThread(core, 'cpu.spin').interruptsOn) {
        misuse(core, 'cpu.spin() waits for an interrupt, so with interrupts off it would never return');
      }
      return issue(core, 'cpu.spin', spin, undefined);
    },
  };
}

export function beginCompute(_core: Core, thread: Tcb, ticks: number): void {
  wantCpu(thread, ticks);
}
