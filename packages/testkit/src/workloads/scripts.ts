import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { numbered } from '../search/steps.js';

/**
 * A workload in the notation that the probe gives to a real kernel. A line is a thread: its priority, then its calls, as
 * in `acquire:1`. An argument that is left out is 0. The first thread starts, and `create:N` starts that of line N.
 */
export type Scripts = readonly string[];

export const threads = (...lines: string[]): Scripts => lines;

/** The same workloads as data, but for those that `try` a lock, which no step does. They start at that tick. */
export const fromScripts = (workloads: readonly Scripts[], arrival?: number): WorkloadData[] =>
  workloads.filter((lines) => !/\btry\b/.test(lines.join())).map((lines) => dataOf(lines, arrival));

function dataOf(lines: Scripts, arrival: number | undefined): WorkloadData {
  const semaphores: Record<string, number> = {};

  function threadOf(line: number): { priority: number; steps: StepData[] } {
    const [priority, ...words] = (lines[line] as string).split(' ');
    return { priority: Number(priority), steps: words.map(stepOf) };
  }

  function stepOf(word: string): StepData {
    const [call = '', text = '0'] = word.split(':');
    const [arg, lock] = [Number(text), `k${text}`];
    switch (call) {
      case 'yield':
        return call;
      case 'look':
        return { log: 'here' };
      case 'create':
        return { create: { name: '', ...threadOf(arg) } };
      case 'compute':
        return { run: arg };
      case 'sleep':
        return { sleep: Math.max(0, arg) };
      case 'priority':
        return { setPriority: arg };
      case 'nice':
        return { setNice: arg };
      case 'down':
      case 'up':
        semaphores[`s${text}`] = 0;
        return { [call]: `s${text}` } as StepData;
      case 'acquire':
      case 'release':
        return { [call]: lock } as StepData;
      default:
        // What is left are the three calls on a condition.
        return { [call]: `c${text}`, lock } as StepData;
    }
  }

  return numbered({ semaphores, threads: [{ arrival, ...threadOf(0) }] });
}
