import { Time } from '@pintos-ts/hw-timer';
import type { Core } from '../state/core.js';
import type { Ending, RunResult } from '../types/result.js';
import type { Thread } from '../types/thread.js';
import { describe } from './describe.js';
import { grouped } from './text.js';

// The boot and power-off lines are PintOS's, to the letter, because PintOS's checkers match them.

const PAGE_KB = 4;

/** Characters kept for the result. Without a bound, a loop that prints would exhaust the host's memory. */
const CAPACITY = 2 ** 26;
/** What a line costs besides its text. */
const LINE_OVERHEAD = 32;

export function openConsole(core: Core, flags: readonly string[], programName: string): void {
  const { console } = core;
  console.programName = programName;
  console.opening = [
    `Kernel command line: ${[...flags, 'run', programName].join(' ')}`,
    `Pintos booting with ${grouped(core.options.threadLimit * PAGE_KB)} kB RAM...`,
    'Boot complete.',
    `Executing '${programName}':`,
  ];
  for (const line of console.opening) announce(core, line);
}

export function print(core: Core, text: string, thread: Thread | undefined): void {
  const { console } = core;
  for (const line of text.split('\n')) {
    console.used += line.length + LINE_OVERHEAD;
    if (console.used <= CAPACITY) console.printed.push(line);
    else console.dropped++;
    announce(core, line, thread);
  }
}

/** Warnings stay off the console, which tests compare. */
export function warnOnce(core: Core, message: string): void {
  if (core.console.warnings.has(message)) return;
  core.console.warnings.add(message);
  core.events.warning?.emit({ time: core.now, message });
}

export function closeConsole(core: Core, ending: Ending): RunResult {
  const { programName, opening, printed, dropped, warnings } = core.console;
  const stats = statsOf(core);
  const report = describe(ending, core.now, core.options);
  const closing = [
    ...(ending.outcome === 'finished' ? [`Execution of '${programName}' complete.`] : report),
    `Timer: ${stats.ticks} ticks`,
    `Thread: ${stats.idleTicks} idle ticks, ${stats.kernelTicks} kernel ticks, 0 user ticks`,
    'Powering off...',
  ];
  for (const line of closing) announce(core, line);
  if (dropped > 0) printed.push(`(${grouped(dropped)} more lines went only to listeners)`);
  const output = [...opening, ...printed, ...closing, ''].join('\n');
  return {
    ...ending,
    report: report.join('\n'),
    output,
    printed,
    stats,
    ...(warnings.size > 0 && { warnings: [...warnings] }),
  };
}

function statsOf({ now, ticks, cpus, smp, machine: { clock } }: Core): RunResult['stats'] {
  const idleTicks = cpus.reduce((sum, cpu) => sum + cpu.idle.ticks, 0);
  const stats = { time: now, ticks, idleTicks, kernelTicks: cpus.reduce((sum, cpu) => sum + cpu.ticks, 0) - idleTicks };
  if (!smp) return stats;
  const busy = cpus.map(({ idle: { used } }) => new Time().add(clock.ticks - used.ticks, clock.parts - used.parts));
  return { ...stats, busy: busy.map((time) => time.toNumber()), wasted: smp.wasted.toNumber() };
}

function announce(core: Core, text: string, thread?: Thread): void {
  core.events.print?.emit({ time: core.now, text, thread });
}
