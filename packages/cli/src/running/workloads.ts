import type { Bench } from '@pintos-ts/workbench/bench';
import { simulate, type Input } from '@pintos-ts/workbench/simulate';
import { isCode } from '@pintos-ts/workbench/sources';
import { MAX_FILE_BYTES, readWorkload, type RunOptions, type Workload, type WorkloadResult } from '@pintos-ts/workload';
import { closeSync, openSync, readSync } from 'node:fs';
import { programModule } from '../loading/user-module.js';
import { withPath } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { withProgress } from '../output/progress.js';
import { pause, warn } from '../output/terminal.js';

/** The options of every command that reads a workload. */
export interface InputOptions {
  readonly lowerIsHigher?: boolean;
  readonly encoding?: string;
  readonly columns?: string;
  readonly until?: number;
  /** The machine's, so that an affinity that names another is refused at once. */
  readonly cpus?: number;
}

export interface OutputOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

const STDIN = 0;

export async function loadInput(file: string, options: InputOptions): Promise<Input> {
  if (!isCode(file)) return loadWorkload(file, options);
  if (options.columns !== undefined || options.until !== undefined || options.lowerIsHigher)
    throw new UsageError(`${file} is a thread program; --columns, --until and --lower-is-higher are not for those`);
  return programModule(file);
}

/** `-` is standard input. */
export async function loadWorkload(
  file: string,
  { lowerIsHigher, encoding, columns, until, cpus }: InputOptions,
): Promise<Workload> {
  const filename = file === '-' ? 'standard input' : file;
  const bytes = withPath('read', filename, (path) => readBounded(file === '-' ? STDIN : openSync(path, 'r')));
  const options = { filename, lowerIsHigher, encoding, until, cpus, columns: columns?.split(',') };
  const isZip = bytes.length <= MAX_FILE_BYTES && [0x50, 0x4b, 3, 4].every((byte, index) => bytes[index] === byte);
  const note = (text: string): void => warn(`note: ${filename}: ${text}`);
  const workload = isZip
    ? (await import('./spreadsheet.js')).readSpreadsheet(bytes, options, note)
    : readWorkload(bytes, options);
  workload.notes.forEach(note);
  return workload;
}

/** Stops one byte past the limit, which is enough to be refused: the input may be endless. */
function readBounded(descriptor: number): Uint8Array {
  const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
  let length = 0;
  for (let count = -1; count !== 0 && length < buffer.length;) {
    try {
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
      length += count;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      pause();
    }
  }
  if (descriptor !== STDIN) closeSync(descriptor);
  return buffer.subarray(0, length);
}

export function simulateWithProgress(bench: Bench, input: Input, options: RunOptions): Promise<WorkloadResult> {
  const { name } = bench.build.schedulerFor(options.flags ?? []);
  return withProgress((show) =>
    simulate(bench, input, {
      ...options,
      onProgress: ({ time, exited, threads }) =>
        show(() => `${name}: tick ${Math.floor(time)}, ${exited} of ${threads} threads done`),
    }),
  );
}

export function warnOfOmissions({ scheduler, omitted }: WorkloadResult): void {
  if (!omitted) return;
  const jobs = omitted.jobs ? `, and ${omitted.jobs} jobs,` : '';
  warn(
    `note: ${scheduler}: the last ${omitted.log} log and ${omitted.timeline} timeline entries${jobs} were not kept; the metrics cover the whole run`,
  );
}
