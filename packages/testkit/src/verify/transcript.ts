import type { Kernel, Thread } from '@pintos-ts/kernel-core';
import type { WatchedRun, Watcher } from '../rules/rule.js';

/** The first moment at which two runs of one workload differ. */
export interface Difference {
  /** In ticks. */
  readonly time: number;
  /** What happens then under the scheduler, and under the other. */
  readonly seen: string;
  readonly otherSeen: string;
}

interface Entry {
  readonly time: number;
  readonly text: string;
  /** What to say of a run in which this does not happen then. */
  readonly otherwise: string;
}

/** What can be seen of a run from outside. Turns that take no time show only in what they log, or in an exit. */
export class Transcript {
  readonly breakdowns: Entry[] = [];
  /** For each CPU, each change of who has it. */
  readonly turns: Entry[][] = [];
  readonly logs: Entry[] = [];
  readonly exits: Entry[] = [];

  follow(run: WatchedRun): Watcher {
    const { kernel } = run;
    for (let cpu = 0; cpu < kernel.cpus; cpu++) this.turns.push(turnsOn(kernel, cpu));
    kernel
      .on('exit', ({ time, thread }) =>
        this.exits.push({ time, text: `${thread.name} finishes`, otherwise: `${thread.name} does not finish yet` }),
      )
      .on('print', ({ time, thread, text }) => {
        if (!thread) return;
        const figures = kernel.hasLoadAvg
          ? `, recent_cpu ${run.recentCpu(thread) / 100}, load_avg ${run.loadAvg() / 100}`
          : '';
        this.logs.push({
          time,
          text: `${thread.name} logs "${text}" with priority ${thread.priority}${figures}`,
          otherwise: `${thread.name} does not log that yet`,
        });
      });
    return { ended: () => this.exits.sort((a, b) => a.time - b.time || (a.text < b.text ? -1 : 1)) };
  }

  breakDown(time: number, text: string): void {
    this.breakdowns.push({ time, text, otherwise: 'the run goes on' });
  }
}

/** A list that fills as the kernel runs. */
function turnsOn(kernel: Kernel, cpu: number): Entry[] {
  const [subject, place] = kernel.cpus === 1 ? ['the CPU', ''] : [`CPU ${cpu}`, ` on CPU ${cpu}`];
  const turns: Entry[] = [];
  let turn: { thread?: Thread; time: number } = { time: 0 };
  function endTurn(time: number): void {
    const text = turn.thread?.isIdle === false ? `${turn.thread.name} runs${place}` : `${subject} idles`;
    const otherwise = turns.at(-1)?.text ?? `no thread runs${place}`;
    if (time > turn.time && text !== otherwise) turns.push({ time: turn.time, text, otherwise });
  }
  kernel
    .on('switch', (event) => {
      if (event.cpu !== cpu) return;
      endTurn(event.time);
      turn = { thread: event.to, time: event.time };
    })
    .on('halt', ({ time }) => endTurn(time));
  return turns;
}

export function firstDifference(one: Transcript, other: Transcript): Difference | undefined {
  const aspectsOf = ({ breakdowns, turns, logs, exits }: Transcript): Entry[][] => [breakdowns, ...turns, logs, exits];
  const others = aspectsOf(other);
  return aspectsOf(one)
    .flatMap((entries, index) => firstMismatch(entries, others[index] ?? []) ?? [])
    .sort((a, b) => a.time - b.time)[0];
}

function firstMismatch(one: readonly Entry[], other: readonly Entry[]): Difference | undefined {
  for (let index = 0; index < Math.max(one.length, other.length); index++) {
    const [mine, theirs] = [one[index], other[index]];
    if (mine?.time === theirs?.time && mine?.text === theirs?.text) continue;
    const { time, otherwise } = ((mine?.time ?? Infinity) <= (theirs?.time ?? Infinity) ? mine : theirs) as Entry;
    const tell = (entry: Entry | undefined): string => (entry?.time === time ? entry.text : otherwise);
    return { time, seen: tell(mine), otherSeen: tell(theirs) };
  }
  return undefined;
}
