import type { Time } from '@pintos-ts/hw-timer';
import type { SwitchReason } from '../types/events.js';
import type { PreemptCause } from '../types/scheduler.js';
import type { Tcb } from './tcb.js';

/** Where several CPUs add to what one does. smp/ has the code, and a first reading can skip every `core.smp`. */
export interface Smp {
  /** CPU time spent idle while a thread that could use it was ready. */
  readonly wasted: Time;
  /** Whether the tick that a CPU is hearing of is the last of its instant. */
  readonly closesTick: boolean;
  threadReadied(thread: Tcb): void;
  threadPicked(from: Tcb, to: Tcb, reason: SwitchReason): void;
  timePassed(ticks: number, parts: number): void;
  /** Has every CPU ask the scheduler whether to preempt, once each has had its turn. */
  askEveryCpu(cause: PreemptCause): void;
  /** Has the idle CPUs pick again before a thread is given up for lost. Returns false once that cannot help. */
  retryIdleCpus(): boolean;
  /** Lets the next CPU act. Time passes only when none can. */
  endTurn(): void;
  isInterruptDue(): boolean;
  deliverInterrupts(): void;
  tickEveryCpu(): void;
}
