import type { Core } from '../core/core.js';
import type { Ending, RunResult } from '../types/result.js';
import type { Thread } from '../types/thread.js';
import { describe } from './describe.js';
import { grouped } from './text.js';

const PAGE_KB = 4;

/** Characters kept for the result. Without a bound, a loop that prints would exhaust the host's memory. */
const CAPACITY = 2 ** 26;
/** What a line costs besides its text. */
const LINE_OVERHEAD = 32;

/** The console. Its boot and power-off lines are PintOS's, to the letter, because PintOS's checkers match them. */
export class Console {
  private readonly core: Core;
  private readonly printed: string[] = [];
  private opening: string[] = [];
  private programName = '';
  private used = 0;
  private dropped = 0;

  constructor(core: Core) {
    this.core = core;
  }

  open(flags: readonly string[], programName: string): void {
    this.programName = programName;
    this.opening = [
      `Kernel command line: ${[...flags, 'run', programName].join(' ')}`,
      `Pintos booting with ${grouped(this.core.options.threadLimit * PAGE_KB)} kB RAM...`,
      'Boot complete.',
      `Executing '${programName}':`,
    ];
    for (const line of this.opening) this.announce(line);
  }

  print(text: string, thread: Thread | undefined): void {
    for (const line of text.split('\n')) {
      this.used += line.length + LINE_OVERHEAD;
      if (this.used <= CAPACITY) this.printed.push(line);
      else this.dropped++;
      this.announce(line, thread);
    }
  }

  close(ending: Ending): RunResult {
    const { now, ticks, idle, options, warnings } = this.core;
    const stats = { time: now, ticks, idleTicks: idle.ticks, kernelTicks: ticks - idle.ticks };
    const report = describe(ending, now, options);
    const closing = [
      ...(ending.outcome === 'finished' ? [`Execution of '${this.programName}' complete.`] : report),
      `Timer: ${ticks} ticks`,
      `Thread: ${stats.idleTicks} idle ticks, ${stats.kernelTicks} kernel ticks, 0 user ticks`,
      'Powering off...',
    ];
    for (const line of closing) this.announce(line);
    if (this.dropped > 0) this.printed.push(`(${grouped(this.dropped)} more lines went only to listeners)`);
    const output = [...this.opening, ...this.printed, ...closing, ''].join('\n');
    return {
      ...ending,
      report: report.join('\n'),
      output,
      printed: this.printed,
      stats,
      ...(warnings.size > 0 && { warnings: [...warnings] }),
    };
  }

  private announce(text: string, thread?: Thread): void {
    const { events, now } = this.core;
    events.print?.emit({ time: now, text, thread });
  }
}
