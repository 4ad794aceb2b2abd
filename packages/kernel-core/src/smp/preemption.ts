import { shouldPreempt } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import type { SwitchReason } from '../types/events.js';
import type { PreemptCause } from '../types/scheduler.js';

/**
 * What has happened that could preempt a thread on any CPU. A real kernel would send inter-processor interrupts. Here
 * the question waits until every CPU has had its turn, since one of them may come free at this very instant.
 */
export class PendingPreemptions {
  /** In the order of their coming. */
  private causes: PreemptCause[] = [];
  private count = 0;
  /** By CPU: `count` at its last pick. A CPU need not be asked about what came before that. */
  private readonly countAtPick: number[];
  /** How many of the latest only followed from other preemptions. */
  private followUps = 0;

  constructor(private readonly core: Core) {
    this.countAtPick = core.cpus.map(() => 0);
  }

  add(cause: PreemptCause): void {
    this.followUps = 0;
    this.append(cause);
  }

  /** Has the other CPUs asked again after a switch on this one. */
  addFollowUp(reason: SwitchReason): void {
    // A policy that always says yes would go round for ever. An idle CPU's pick is part of that round, and no new start.
    if (reason !== 'outranked' && reason !== 'idle') this.followUps = 0;
    if (this.followUps < this.core.cpus.length ** 2) this.append('wake');
    if (reason !== 'idle') this.followUps++;
  }

  notePick(): void {
    this.countAtPick[this.core.cpu.number] = this.count;
  }

  get isAny(): boolean {
    return this.causes.length > 0;
  }

  /** Asks the scheduler about each CPU. Returns whether one is to give way; it then has the turn. */
  ask(): boolean {
    const { core, causes } = this;
    let isAnyLate = false;
    for (const cpu of core.readyCount > 0 && core.hooks.shouldPreempt !== undefined ? core.cpus : []) {
      core.cpu = cpu;
      const isToBeAsked = cpu.switchDue === undefined && this.countAtPick[cpu.number] !== this.count;
      if (isToBeAsked && causes.some((cause) => shouldPreempt(core, cause))) cpu.requestSwitch('outranked');
      if (cpu.switchDue === undefined || cpu.isIdle) continue;
      if (cpu.canSwitch) return true;
      isAnyLate = true;
    }
    // The others may answer differently once a CPU that cannot switch yet has done so.
    if (!isAnyLate) this.causes = [];
    return false;
  }

  private append(cause: PreemptCause): void {
    if (!this.causes.includes(cause)) this.causes.push(cause);
    this.count++;
  }
}
