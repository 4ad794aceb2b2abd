import type { Kernel, Program } from '@pintos-ts/kernel-core';
import type { RuleBreach } from '@pintos-ts/testkit';
import { record, toHtml, type HtmlOptions, type Trace } from '@pintos-ts/trace';
import { dataOf } from '../../jobs/timeline-data.js';

/** More would make the page slow to show. The timeline says so when it is cut short. */
const MOST_EVENTS = 400_000;

/** Records the runs of one timeline. */
export class Recording {
  readonly kernels: Kernel[] = [];
  private readonly traces: Trace[] = [];

  constructor(private readonly runs = 1) {}

  readonly watch = (kernel: Kernel): Kernel => {
    this.kernels.push(kernel);
    this.traces.push(record(kernel, { maxEvents: Math.ceil(MOST_EVENTS / this.runs) }));
    return kernel;
  };

  timeline(title: string, moment: Moment = {}): string {
    return dataOf(toHtml(this.traces, { title, ...moment }));
  }
}

type Moment = Pick<HtmlOptions, 'at' | 'after'>;

/** The events that `RuleBreach.events` counts. A trace has others too. */
const COUNTED = ['create', 'switch', 'block', 'wake', 'exit', 'priority', 'acquire', 'release'] as const;

/** Many events may share a breach's time, so a new kernel runs as far as the offending one. */
export function momentOf({ time, events }: RuleBreach, kernel: Kernel, program: Program, name?: string): Moment {
  const trace = record(kernel, { maxEvents: MOST_EVENTS });
  let moment: Moment = { at: time };
  let left = events;
  function count(): void {
    if (--left === 0 && kernel.now === time) moment = { after: trace.length };
  }
  for (const event of COUNTED) kernel.on(event, count);
  kernel.start(program, name);
  while (left > 0 && !kernel.result && kernel.now <= time) kernel.step(1);
  return moment;
}
