import { roundTicks } from '@pintos-ts/hw-timer';
import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { burstsOf, firstBurst } from '../bursts.js';
import type { PlannedThread, Recipe, Step, Timing } from '../plan.js';
import { jobCount, releaseOf } from '../releases.js';
import type { Observer } from './observer.js';

/** Begins a step, and returns what is left of it to wait for. */
type TaskOf = (step: Step) => Task<unknown> | undefined;

/** Takes threads through their jobs and bursts, and tells the scheduler of each one before the thread waits for it. */
export class Lives {
  private readonly api: KernelApi;
  private readonly taskOf: TaskOf;
  private readonly until: number;
  private readonly observer: Observer | undefined;

  constructor(api: KernelApi, taskOf: TaskOf, until: number, observer: Observer | undefined) {
    this.api = api;
    this.taskOf = taskOf;
    this.until = until;
    this.observer = observer;
  }

  /** Any I/O that it begins with is over by the time that it is created. */
  planned(thread: PlannedThread): Task {
    if (thread.timing) return this.jobs(thread, thread.timing);
    return thread.block.hasIo ? this.once(thread, true) : this.perform(thread.block.steps);
  }

  created(recipe: Recipe): Task {
    return recipe.block.hasIo ? this.once(recipe, false) : this.perform(recipe.block.steps);
  }

  perform(steps: readonly Step[], times = 1): Task {
    // Most jobs are one `run`, which needs no generator of its own.
    const isLoneRun = times === 1 && steps.length === 1 && steps[0]?.kind === 'run';
    return isLoneRun ? (this.taskOf(steps[0] as Step) as Task) : this.inTurn(steps, times);
  }

  private *inTurn(steps: readonly Step[], times: number): Task {
    for (let round = 0; round < times; round++) {
      for (const step of steps) {
        const task = this.taskOf(step);
        if (task) yield* task;
      }
    }
  }

  private *once(recipe: Recipe, hasWaited: boolean): Task {
    const lastIo = yield* this.bursts(recipe, hasWaited);
    this.observer?.leftToIo(this.api.thread.current(), lastIo);
  }

  /** Returns the ticks of I/O that the steps end with, which need no thread. */
  private *bursts({ block, fixesBurst }: Recipe, hasWaited: boolean): Task<number> {
    const { thread, timer } = this.api;
    for (const { wait, steps, cpu: burst } of burstsOf(block)) {
      if (steps.length === 0) return wait;
      if (wait > 0 && !hasWaited) {
        const burstStart = thread.current().cpuTime;
        thread.setParams(fixesBurst ? { burstStart } : { burst, burstStart });
        yield* timer.sleepUntil(roundTicks(timer.now() + wait));
      }
      hasWaited = false;
      yield* this.perform(steps);
    }
    return 0;
  }

  private *jobs(planned: PlannedThread, timing: Timing): Task {
    const { thread, timer } = this.api;
    const { arrival, block } = planned;
    const self = thread.current();
    const count = jobCount(this.until, arrival, timing);
    const firstIo = firstBurst(block).wait;
    for (let next = 1; ; next++) {
      let lastIo = 0;
      if (block.hasIo) lastIo = yield* this.bursts(planned, true);
      else yield* this.perform(block.steps);
      const now = timer.now();
      const finish = roundTicks(now + lastIo);
      this.observer?.finishedJob(self, finish);
      if (block.hasIo) this.observer?.leftToIo(self, lastIo);
      if (next === count) return;

      const release = releaseOf(arrival, timing, next);
      thread.setParams({
        ...planned.params,
        release,
        due: roundTicks(release + timing.deadline),
        burstStart: self.cpuTime,
      });
      const start = roundTicks(Math.max(release, finish) + firstIo);
      // Either way it is enqueued anew, under the next job's deadline.
      yield* start > now ? timer.sleepUntil(start) : thread.yield();
    }
  }
}
