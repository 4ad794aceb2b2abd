import type { Kernel } from '@pintos-ts/kernel-core';
import { chart, explain, findings, record, toHtml, toPerfetto, type Trace } from '@pintos-ts/trace';
import type { Workload } from '@pintos-ts/workload';
import { extname } from 'node:path';
import { checkWritable, isSameFile, save } from '../system/files.js';
import { color, say, terminalWidth, warn } from '../output/terminal.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { DEFAULT_MAX_EVENTS, type Context } from './context.js';

/** The options of every command that can show a schedule. */
export interface TraceOptions {
  readonly trace?: string;
  readonly explain?: boolean;
  readonly maxEvents?: number;
}

const PAINTS = {
  running: color.blue,
  ready: color.yellow,
  blocked: color.magenta,
  asleep: color.dim,
  inverted: color.red,
};

const MANY_THREADS = 200_000;

/** A chart of a dozen rows would take more memory than a huge table's whole run, so unasked it shows only the start. */
export function traceOptionsFor(workload: Workload | undefined, options: TraceOptions): TraceOptions {
  const isAsked = options.maxEvents !== undefined || options.explain || options.trace !== undefined;
  return isAsked || (workload?.features().threads ?? 0) <= MANY_THREADS
    ? options
    : { ...options, maxEvents: MANY_THREADS };
}

/** Records a command's runs, and shows or saves them. */
export class Tracer {
  private readonly traces: Trace[] = [];
  private readonly options: TraceOptions;
  private readonly title: string;
  private readonly runs: number;

  /** Refuses a bad `--trace` at once, so that no run is wasted. `input` is the file or test that will run. */
  constructor({ modules }: Context, options: TraceOptions, input: string, runs = 1) {
    this.options = options;
    this.title = input === '-' ? 'standard input' : input.replace(/^.*[\\/]/, '');
    this.runs = runs;
    const path = options.trace;
    if (path === undefined) return;
    if (!/^\.(html?|json)$/i.test(extname(path)))
      throw new UsageError(`--trace needs a name that ends in .html or .json, got ${path}`);
    if ([input, ...modules.map(({ source }) => source)].some((source) => isSameFile(source, path))) {
      throw new UsageError(`--trace would overwrite ${path}, which is the input`);
    }
    checkWritable(path);
  }

  readonly watch = (kernel: Kernel): void => {
    const { maxEvents = DEFAULT_MAX_EVENTS, explain, trace } = this.options;
    const reasons = explain === true || trace !== undefined;
    this.traces.push(record(kernel, { maxEvents: Math.ceil(maxEvents / this.runs), reasons }));
  };

  /** Call it before printing, which ends the process if the output cannot be written. */
  save(): void {
    const { traces, title, options } = this;
    if (options.trace === undefined) return;
    try {
      save(options.trace, /\.json$/i.test(options.trace) ? toPerfetto(traces) : toHtml(traces, { title }));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new UsageError(`cannot write ${options.trace}: the trace is too large for one file; lower --max-events`);
    }
    warn(`wrote ${options.trace}`);
  }

  sayChart(): void {
    say(chart(this.traces, { width: terminalWidth(), paint: (text, state) => PAINTS[state](text) }));
  }

  sayExplanation(): void {
    for (const trace of this.options.explain ? this.traces : []) {
      say(`\n${color.bold(this.runs > 1 ? `Switches under ${trace.scheduler}` : 'Switches')}`);
      for (const line of explain(trace)) say(line);
    }
  }

  /** For output that has no chart to list them. */
  warnOfFindings(): void {
    for (const trace of this.traces)
      warn(findings(trace).report.replace(/^/gm, this.runs > 1 ? `${trace.scheduler}: ` : ''));
  }

  warnIfFull(): void {
    if (this.traces.some(({ dropped }) => dropped > 0)) warn('note: --max-events makes room for a longer trace');
  }
}
