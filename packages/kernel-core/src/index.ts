export { defineKernel } from './boot/define-kernel.js';
export { flagsForEach } from './boot/flags.js';
export { explained, type ExplainedPick } from './kit/explained.js';
export { Meter, type Metered, type ThreadTimes } from './kit/meter.js';
export { firstAllowedOn } from './kit/stealing.js';
export { mayRunOn } from './state/affinity.js';
export { isOutranked, pickFrom } from './kit/shared-queue.js';
export { stackSchedulers } from './stack/stack.js';
export { NICE_MAX, NICE_MIN, PRI_DEFAULT, PRI_MAX, PRI_MIN } from './types/constants.js';
export { Queue } from './queue/queue.js';
export { defineScheduler } from './boot/plugins.js';

export type { Bus, Device } from '@pintos-ts/hw-timer';
export type { BootOptions, Kernel, KernelBuild, KernelParts } from './types/kernel.js';
export type { KernelEvents, SwitchReason } from './types/events.js';
export type {
  Arrival,
  BlockOptions,
  Condition,
  CpuCalls,
  CustomLock,
  InterruptCalls,
  InterruptLevel,
  KernelApi,
  Lock,
  Main,
  Program,
  Scenario,
  Semaphore,
  Spinlock,
  SyncCalls,
  ThreadCalls,
  TimerCalls,
} from './types/program.js';
export type { Ending, RunResult, ThreadReport } from './types/result.js';
export type {
  EnqueueReason,
  Flag,
  PickExplanation,
  PluginDefinition,
  PreemptCause,
  Scheduler,
  SchedulerHooks,
  SchedulerHost,
  SchedulerPlugin,
} from './types/scheduler.js';
export type { SchedulerClass, StackDefinition } from './types/stack.js';
export type { LockState, Task, Thread, ThreadOptions, WaitObject } from './types/thread.js';
