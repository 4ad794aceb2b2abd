import { warn } from '../output/terminal.js';
import type { Context } from '../running/context.js';
import type { Input } from '../running/workloads.js';

// What `simulate` and `compare` say of a job table's priorities.

export const TEXTBOOK_PRIORITY = ['priority-np', 'priority-p', 'priority-rr'];

export const pluginNames = ({ modules }: Context): string[] =>
  modules.flatMap(({ plugins }) => plugins.map(({ name }) => name));

export function priorityRemark({ priorityOrder }: Input): string | undefined {
  if (priorityOrder === 'lower-first') return 'Priorities: lower numbers run first (p is read as 63 - p).';
  return priorityOrder && 'Priorities: higher numbers run first; --lower-is-higher reads them the other way.';
}

/** An exam's "priority scheduling" is not PintOS's, and the answers differ as soon as two jobs tie. */
export function warnOfTurns(context: Context, { priorityColumn }: Input, scheduler: string): void {
  if (!priorityColumn || scheduler !== 'priority' || pluginNames(context).includes(scheduler)) return;
  warn(
    "note: under PintOS's priority scheduler, jobs of equal priority take turns every four ticks. The textbook ones " +
      'are -sched=priority-np (no preemption), -sched=priority-p (preemptive) and -sched=priority-rr (with -quantum)',
  );
}

export function warnOfTies(context: Context, { priorityColumn }: Input, schedulers: readonly string[]): void {
  const own = pluginNames(context);
  const inexact = schedulers.filter((name) => !TEXTBOOK_PRIORITY.includes(name) || own.includes(name));
  if (priorityColumn !== 'tied' || inexact.length === 0) return;
  warn(
    `warning: the table has more than 64 different priorities, so some now tie under ${inexact.join(', ')}; ` +
      `${TEXTBOOK_PRIORITY.join(', ')} keep the exact order`,
  );
}
