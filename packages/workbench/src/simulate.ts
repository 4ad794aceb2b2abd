import { measureProgram, type RunOptions, type Workload, type WorkloadResult } from '@pintos-ts/workload';
import { ownPlugins, prepareBoots, type Bench } from './bench.js';
import { declares } from './flags.js';
import { loadProgram, refuseBadAffinity } from './programs.js';
import type { UserModule } from './user-module.js';

/** A workload, or a thread program that is measured like one. */
export type Input = Workload | UserModule;

export const workloadOf = (input: Input): Workload | undefined => ('load' in input ? undefined : input);

/** In simulated seconds. A program that polls never ends under a scheduler that does not preempt. */
const PROGRAM_TIME_LIMIT = 600;

/** With a job table's quantum, if the scheduler takes one and none was given. */
export function flagsFor({ build }: Bench, input: Input, flags: readonly string[]): readonly string[] {
  const quantum = workloadOf(input)?.quantum;
  const isGiven = flags.some((flag) => flag.startsWith('-quantum='));
  return quantum && !isGiven && declares(build.schedulerFor(flags), '-quantum')
    ? [...flags, `-quantum=${quantum}`]
    : flags;
}

/** Runs the input once, under the scheduler that `options.flags` choose. */
export async function simulate(bench: Bench, input: Input, options: RunOptions): Promise<WorkloadResult> {
  const { timeLimit } = bench;
  await prepareBoots(bench, options.flags ?? [], 2);
  if (!('load' in input))
    return input.run(bench.build, { ...options, flags: flagsFor(bench, input, options.flags ?? []), timeLimit });
  // Loaded afresh for each run, so that none sees what another left in the program's variables.
  const { program, build } = await loadProgram(bench, input);
  return measureProgram(program, build, {
    ...options,
    timeLimit: timeLimit ?? PROGRAM_TIME_LIMIT,
    onBoot(kernel) {
      kernel.on('halt', ({ result }) => refuseBadAffinity(input.source, result));
      options.onBoot?.(kernel);
    },
  });
}

export const TEXTBOOK_PRIORITY = ['priority-np', 'priority-p', 'priority-rr'];
const REAL_TIME = ['edf', 'rm', 'dm', 'llf'];

/** Which way a job table's priorities were read. */
export function priorityRemark(input: Input): string | undefined {
  const order = workloadOf(input)?.priorityOrder;
  if (order === 'lower-first') return 'Priorities: lower numbers run first (p is read as 63 - p).';
  return order && 'Priorities: higher numbers run first; --lower-is-higher reads them the other way.';
}

/** Where these schedulers would give another answer than the table's author expects. */
export function warningsOn(bench: Bench, input: Input, schedulers: readonly string[]): string[] {
  const column = workloadOf(input)?.priorityColumn;
  const isOwn = (name: string): boolean => ownPlugins(bench).some((plugin) => plugin.name === name);
  const inexact = schedulers.filter((name) => !TEXTBOOK_PRIORITY.includes(name) || isOwn(name));
  const warnings: string[] = [];
  // An exam's "priority scheduling" is not PintOS's, and the answers differ as soon as two jobs tie.
  if (column && schedulers.join() === 'priority' && !isOwn('priority')) {
    warnings.push(
      "note: under PintOS's priority scheduler, jobs of equal priority take turns every four ticks. The textbook ones " +
        'are -sched=priority-np (no preemption), -sched=priority-p (preemptive) and -sched=priority-rr (with -quantum)',
    );
  }
  if (column === 'tied' && inexact.length > 0) {
    warnings.push(
      `warning: the table has more than 64 different priorities, so some now tie under ${inexact.join(', ')}; ` +
        `${TEXTBOOK_PRIORITY.join(', ')} keep the exact order`,
    );
  }
  return [
    ...warnings,
    ...onIgnoredTiming(
      input,
      schedulers.filter((name) => !isOwn(name)),
    ),
  ];
}

/** Only of bundled schedulers: what a user's plugin heeds cannot be known. */
function onIgnoredTiming(input: Input, bundled: readonly string[]): string[] {
  const { hasDeadlines, hasOwnDeadlines } = workloadOf(input)?.features() ?? {};
  const blind = hasDeadlines ? bundled.filter((name) => !REAL_TIME.includes(name)) : [];
  const notes: string[] = [];
  if (blind.length > 0) {
    notes.push(
      `note: the choice of who runs ignores the deadlines and periods under ${blind.join(', ')}; ` +
        `${REAL_TIME.join(', ')} go by them`,
    );
  }
  // A header that was not understood must not leave a schedule that passes for the real-time one.
  const unguided = hasDeadlines === false ? bundled.filter((name) => REAL_TIME.includes(name)) : [];
  if (unguided.length > 0) {
    notes.push(
      `warning: no thread has a period or a deadline for ${unguided.join(', ')} to go by; ` +
        'if a column has them, call it "period", "deadline" or "due" with --columns',
    );
  }
  if (hasOwnDeadlines && bundled.includes('rm'))
    notes.push('note: rm goes by periods alone, and ignores the deadlines; dm and edf go by those');
  return notes;
}
