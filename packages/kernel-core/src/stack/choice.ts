import { explained, type ExplainedPick } from '../kit/explained.js';
import { show } from '../report/text.js';
import { firstAllowed } from '../smp/placement.js';
import type { PreemptCause } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import type { Level, StackHost } from './level.js';
import { ThreadView, type Member } from './views.js';

// Which class gets a CPU.

/** The first class, from the top, that has a thread for the CPU. */
export function pickByClass(host: StackHost, levels: readonly Level[]): ExplainedPick<Member> {
  function pick(): Thread<Member> | undefined {
    for (const level of levels) {
      const view = (level.scheduler.pick() ?? undefined) as ThreadView | undefined;
      if (view === undefined) {
        level.declined.add(host.cpu);
        continue;
      }
      const thread = admit(level, view);
      if (host.runningOn(host.cpu) === undefined) askAgain(host, levels.slice(level.rank));
      return thread;
    }
    return undefined;
  }
  function reason(thread: Thread<Member>): string {
    const level = levels[thread.data.serving] as Level;
    const { explanation } = level.scheduler.pick as Partial<ExplainedPick<unknown>>;
    return `class ${level.label}${explanation ? `: ${explanation.reason(level.viewOf(thread))}` : ''}`;
  }
  return explained(pick, { reason });
}

function admit(level: Level, view: ThreadView): Thread<Member> {
  if (!level.ready.remove(view))
    throw new Error(`class ${show(level.label)} picked ${show(view.name)}, which it has not queued`);
  if (view.niceKnown !== view.nice) tellOfNice(level, view);
  return ThreadView.realOf(view);
}

/** An idle CPU has been taken. A class that was leaving a thread for it, and so declined others, may now want those. */
function askAgain(host: StackHost, levels: readonly Level[]): void {
  for (const level of levels) {
    const declined = [...level.declined];
    level.declined.clear();
    const isLower = (cpu: number): boolean => (host.runningOn(cpu)?.data.serving ?? -1) > level.rank;
    for (const cpu of declined) if (isLower(cpu) && level.wants(cpu)) host.reschedule(cpu);
  }
}

/** A class hears of a change of nice only while it runs the thread, as a scheduler on its own would. */
export function tellOfNice(level: Level, view: ThreadView): void {
  view.niceKnown = view.nice;
  level.scheduler.niceChanged?.(view);
}

/** A thread gives way to change class, or to a higher class, or as its own class says. */
export function mustGiveWay(
  host: StackHost,
  levels: readonly Level[],
  running: Thread<Member>,
  cause: PreemptCause,
): boolean {
  const { rank, serving } = running.data;
  if (rank !== serving) return true;
  if (levels.some((level) => level.rank < rank && needsThisCpu(host, level, rank))) return true;
  const own = levels[rank] as Level;
  if (own.ready.size === 0) return false;
  own.challenged = own.viewOf(running);
  const answer = own.scheduler.shouldPreempt?.(own.challenged, cause) ?? false;
  own.challenged = undefined;
  return answer;
}

/** Whether a class has a thread for the CPU that asks, which cannot have one that idles or runs a class below `rank`. */
function needsThisCpu(host: StackHost, level: Level, rank: number): boolean {
  function hasBetterPlace(thread: Thread): boolean {
    for (let cpu = 0; cpu < host.cpus; cpu++) {
      if ((host.runningOn(cpu)?.data.serving ?? Infinity) > rank && level.mayPlace(thread, cpu)) return true;
    }
    return false;
  }
  const belongsHere = (thread: Thread): boolean => level.mayPlace(thread, host.cpu) && !hasBetterPlace(thread);
  return firstAllowed(level.ready, belongsHere) !== undefined;
}
