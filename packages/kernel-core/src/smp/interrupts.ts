import { requestPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { deliverInterrupts, tickCpu } from '../time/interrupts.js';

const hasInterruptsOn = (cpu: Cpu): boolean => cpu.running.interruptsOn;

/** A device's interrupt goes to the first CPU that has interrupts on. The timer's goes to every CPU. */
export class CpuInterrupts {
  closesTick = true;
  /** By CPU: whether it had interrupts off when the last tick came. */
  private readonly missedTick: boolean[];

  constructor(private readonly core: Core) {
    this.missedTick = core.cpus.map(() => false);
  }

  isDue(): boolean {
    const { machine, cpus } = this.core;
    return this.isLateTickDue() || (machine.interrupts.deliverable && cpus.some(hasInterruptsOn));
  }

  deliver(): void {
    const { core } = this;
    const turn = core.cpu;
    if (this.isLateTickDue()) this.deliverLateTick();
    if (!core.machine.interrupts.deliverable) return;
    core.cpu = core.cpus.find(hasInterruptsOn) as Cpu;
    deliverInterrupts(core);
    core.cpu = turn;
  }

  tickEveryCpu(): void {
    const { core } = this;
    const timekeeper = core.cpu;
    const last = core.cpus.findLast(hasInterruptsOn);
    for (const cpu of core.cpus) {
      this.missedTick[cpu.number] = !hasInterruptsOn(cpu);
      this.closesTick = cpu === last;
      core.cpu = cpu;
      if (hasInterruptsOn(cpu)) tickCpu(core);
    }
    core.cpu = timekeeper;
  }

  private isLateTickDue(): boolean {
    const { cpu } = this.core;
    return this.missedTick[cpu.number] === true && hasInterruptsOn(cpu);
  }

  /** The rest of the machine has dealt with this tick already. */
  private deliverLateTick(): void {
    this.missedTick[this.core.cpu.number] = this.closesTick = false;
    tickCpu(this.core);
    requestPreemption(this.core, 'tick');
  }
}
