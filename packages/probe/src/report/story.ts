import type { Fault } from '../judge/fault.js';
import { counted } from '../judge/words.js';
import type { Entry, Run } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import { callOf } from './c-calls.js';

/** The calls that led up to a fault, one to a line, with what each thread read of itself just before. */
export function storyOf(run: Run, fault: Fault): string[] {
  const entries = run.entries.slice(0, fault.entry + 1);
  const rows = entries.flatMap((entry, index) => {
    if (continues(entries, index) && index < fault.entry) return [];
    const figures = run.policy === 'mlfqs' ? [entry.nice, entry.recentCpu, entry.loadAvg] : [];
    return [[entry.tick, nameOf(entry.thread), entry.priority, ...figures, deedOf(run, entries, index)].map(String)];
  });
  if (rows.length === 0) return [];
  const heads = ['tick', 'thread', 'priority', ...(run.policy === 'mlfqs' ? ['nice', 'recent_cpu', 'load_avg'] : [])];
  const line = (cells: readonly string[]): string =>
    cells.map((cell, column) => cell.padStart(heads[column]?.length ?? 0)).join('  ');
  return [line([...heads, 'then']), ...rows.map(line)];
}

/** Whether the entry is just one more tick of the computing before it. */
function continues(entries: readonly Entry[], index: number): boolean {
  const [before, entry] = [entries[index - 1], entries[index]];
  return entry !== undefined && before?.thread === entry.thread && before.place === entry.place;
}

function deedOf({ workload, entries: all }: Run, entries: readonly Entry[], index: number): string {
  const { step, thread } = entries[index] as Entry;
  if (step.call === 'look') return 'reads these';
  if (step.call === 'exit') return 'exits';
  if (step.call === 'compute') {
    if (index === entries.length - 1) return 'computes';
    let ticks = 1;
    while (continues(entries.slice(0, -1), index + ticks)) ticks++;
    return `computes for ${counted(ticks, 'tick')}`;
  }
  const next = step.call === 'try' ? all.find((other, at) => at > index && other.thread === thread) : undefined;
  return `${callOf(step, workload)}${next ? `, which returns ${next.gotLock}` : ''}`;
}
