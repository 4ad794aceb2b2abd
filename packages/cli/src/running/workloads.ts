import type { KernelBuild } from '@pintos-ts/kernel-core';
import {
  MAX_FILE_BYTES,
  measureProgram,
  readWorkload,
  type RunOptions,
  type Workload,
  type WorkloadResult,
} from '@pintos-ts/workload';
import { closeSync, openSync, readSync } from 'node:fs';
import type { Context } from './context.js';
import { withPath } from '../system/files.js';
import { UsageError } from '../system/usage-error.js';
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

/** What `simulate` and `compare` run: a workload, or a thread program that is measured like one. */
export interface Input extends Partial<Pick<Workload, 'priorityOrder' | 'priorityColumn' | 'features'>> {
  run(build: KernelBuild, options: RunOptions): WorkloadResult | Promise<WorkloadResult>;
}

/** In simulated seconds. A program that polls never ends under a scheduler that does not preempt. */
const PROGRAM_TIME_LIMIT = 600;

export async function loadInput(context: Context, file: string, options: InputOptions): Promise<Input> {
  if (!/\.[cm]?[jt]s$/.test(file)) return loadWorkload(file, options);
  if (options.columns !== undefined || options.until !== undefined || options.lowerIsHigher)
    throw new UsageError(`${file} is a thread program; --columns, --until and --lower-is-higher are not for those`);
  const { refuseBadAffinity, runnableLoader } = await import('./programs.js');
  const load = runnableLoader(context, file);
  return {
    // Loaded afresh for each run, so that none sees what another left in the program's variables.
    async run(_, { timeLimit = PROGRAM_TIME_LIMIT, ...rest }) {
      const { program, build } = await load();
      const onBoot: RunOptions['onBoot'] = (kernel) => {
        kernel.on('halt', ({ result }) => refuseBadAffinity(file, result));
        rest.onBoot?.(kernel);
      };
      return measureProgram(program, build, { ...rest, timeLimit, onBoot });
    },
  };
}

/** `-` is standard input. */
export async function loadWorkload(
  file: string,
  { lowerIsHigher, encoding, columns, until, cpus }: InputOptions,
): Promise<Workload> {
  const filename = file === '-' ? 'standard input' : file;
  const bytes = withPath('read', filename, (path) => readBounded(file === '-' ? STDIN : openSync(path, 'r')));
  const notes: string[] = [];
  const note = (text: string): void => warn(`note: ${filename}: ${text}`);
  const isZip = bytes.length <= MAX_FILE_BYTES && [0x50, 0x4b, 3, 4].every((byte, index) => bytes[index] === byte);
  const input = isZip ? await (await import('./spreadsheet.js')).spreadsheetAsCsv(bytes, filename, notes) : bytes;
  // Said at once, since a sheet that was not read may be why the table is refused.
  notes.forEach(note);
  const workload = readWorkload(input, {
    filename,
    lowerIsHigher,
    encoding,
    until,
    cpus,
    columns: columns?.split(','),
  });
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

export function runWorkload(
  { build, timeLimit }: Context,
  workload: Pick<Input, 'run'>,
  options: RunOptions,
): Promise<WorkloadResult> {
  const { name } = build.schedulerFor(options.flags ?? []);
  return withProgress((show) =>
    workload.run(build, {
      ...options,
      timeLimit,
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

/** A mean, to at most two places. */
export function figure(value: number | null): string {
  return value === null
    ? '-'
    : String(value !== 0 && value < 0.1 ? Number(value.toPrecision(2)) : Number(value.toFixed(2)));
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
