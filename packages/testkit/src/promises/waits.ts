import { mayRunOn } from '@pintos-ts/kernel-core';
import type { Evidence, Rule, Watcher } from '../rules/rule.js';
import { followStretches, inTicks, rounded, SLACK, type Life, type Stretch } from './stretches.js';

// Three promises of one form: no thread waits for longer than a bound, on end, in some circumstance.

interface WaitLimit {
  readonly bound: number;
  /** A CPU that makes this stretch count against the waiting thread, or -1. */
  culprit(waiter: Life, stretch: Stretch): number;
  /** `span` is such as "from tick 3 to 5". */
  tell(waiter: Life, span: string, cpu: number, rival: Life | undefined): Omit<Evidence, 'threads' | 'time'>;
}

function limitingWaits({ bound, culprit, tell }: WaitLimit): Rule['watch'] {
  return (run): Watcher =>
    followStretches(run, (stretch) => {
      const { start, end, lives, running } = stretch;
      for (const life of lives.values()) {
        const cpu = life.status === 'ready' ? culprit(life, stretch) : -1;
        life.count = cpu < 0 ? 0 : life.count + end - start;
        run.measure(life.count);
        if (life.count <= bound + SLACK) continue;
        const since = rounded(end - life.count);
        const rival = running[cpu];
        run.fail({
          threads: rival ? [life.thread, rival.thread] : [life.thread],
          time: rounded(since + bound),
          ...tell(life, `from tick ${since} to ${end}`, cpu, rival),
        });
      }
    });
}

const forLonger = (bound: number): string => (bound > 0 ? ` for more than ${inTicks(bound)} on end` : '');
const within = (bound: number): string => (bound > 0 ? `within ${inTicks(bound)}` : 'at once');

export const workConserving = (bound: number): Rule => ({
  name: 'work-conserving',
  statement: `No thread waits${forLonger(bound)} while a CPU that it may use is idle.`,
  multiCpu: true,
  watch: limitingWaits({
    bound,
    culprit: ({ thread }, { running }) => running.findIndex((other, cpu) => !other && mayRunOn(thread, cpu)),
    tell: ({ thread }, span, cpu) => ({
      seen: `${thread.name} was ready ${span} while CPU ${cpu}${bound > 0 ? ', or another that it may use,' : ''} was idle.`,
      required: `An idle CPU takes ${thread.name} ${within(bound)}.`,
    }),
  }),
});

export const priorityOrder = (bound: number): Rule => ({
  name: 'priority',
  statement: `No thread waits${forLonger(bound)} while a CPU that it may use runs a thread of lower effective priority.`,
  multiCpu: true,
  watch: limitingWaits({
    bound,
    culprit: ({ thread, priority }, { running }) =>
      running.findIndex((other, cpu) => other && other.priority < priority && mayRunOn(thread, cpu)),
    tell: ({ thread, priority }, span, cpu, rival) => ({
      seen: `${thread.name} (priority ${priority}) was ready ${span} while CPU ${cpu} ran ${rival?.thread.name} (priority ${rival?.priority})${bound > 0 ? ', or a CPU ran another below it' : ''}.`,
      required: `${thread.name} takes a lower thread's place ${within(bound)}.`,
    }),
  }),
});

export const boundedWait = (bound: number): Rule => ({
  name: 'bounded-wait',
  statement: `No thread waits for a CPU for more than ${inTicks(bound)} on end.`,
  multiCpu: true,
  watch: limitingWaits({
    bound,
    culprit: ({ thread }) => thread.affinity?.[0] ?? 0,
    tell: ({ thread }, span) => ({
      seen: `${thread.name} was ready ${span}, and did not run.`,
      required: `${thread.name} runs ${within(bound)}.`,
    }),
  }),
});
