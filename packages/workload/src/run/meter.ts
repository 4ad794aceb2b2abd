import { roundTicks } from '@pintos-ts/hw-timer';
import { Meter, type Kernel, type ThreadTimes } from '@pintos-ts/kernel-core';
import { firstBurst } from '../bursts.js';
import type { PlannedThread } from '../plan.js';
import type { JobBook } from './job-book.js';
import { OuterIo } from './outer-io.js';

/** Tells a kernel's meter what the kernel's events cannot: who is to come, and the I/O at either end of a job. */
export class PlanMeter {
  exited = 0;
  /** The run's end, which the last I/O can put after the kernel's. */
  end = 0;

  /** `order` has the indices of the planned threads, in the order in which they will be created. */
  constructor(kernel: Kernel, planned: readonly PlannedThread[], order: readonly number[], jobs: JobBook) {
    const meter = Meter.of(kernel);
    const outerIo = new OuterIo(meter);
    for (const { name, arrival, start, block, timing } of planned) {
      const times = meter.add(name, arrival);
      if (timing) jobs.open(times, timing);
      if (start === arrival || (timing && start === undefined)) continue;
      outerIo.add(times, arrival, start ?? roundTicks(arrival + firstBurst(block).wait), start === undefined);
    }
    meter.expect(order.map((index) => meter.threads[index] as ThreadTimes));
    kernel
      .on('exit', ({ time, thread: { id } }) => {
        const lastIo = meter.lastIo.get(id);
        if (lastIo) outerIo.add(meter.timesOf(id), time, roundTicks(time + lastIo), true);
        this.exited++;
      })
      .on('halt', ({ time, result }) => {
        meter.catchUp();
        this.end = outerIo.close(time, result.outcome);
        jobs.close(this.end);
      });
  }
}
