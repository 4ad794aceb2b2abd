import { MAX_FILE_BYTES, readWorkload, type RunOptions, type Workload, type WorkloadResult } from '@pintos-ts/workload';
import { closeSync, openSync, readSync } from 'node:fs';
import type { Context } from './context.js';
import { withPath } from '../system/files.js';
import { withProgress } from '../output/progress.js';
import { pause, warn } from '../output/terminal.js';

/** The options of every command that reads a workload. */
export interface InputOptions {
  readonly lowerIsHigher?: boolean;
  readonly encoding?: string;
}

export interface OutputOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

const STDIN = 0;

/** `-` is standard input. */
export function loadWorkload(file: string, { lowerIsHigher, encoding }: InputOptions): Workload {
  const filename = file === '-' ? 'standard input' : file;
  const bytes = withPath('read', filename, (path) => readBounded(file === '-' ? STDIN : openSync(path, 'r')));
  const workload = readWorkload(bytes, { filename, lowerIsHigher, encoding });
  for (const note of workload.notes) warn(`note: ${filename}: ${note}`);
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
  workload: Workload,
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

export function priorityRemark({ priorityOrder }: Workload): string | undefined {
  if (priorityOrder === 'lower-first') return 'Priorities: lower numbers run first (p is read as 63 - p).';
  return priorityOrder && 'Priorities: higher numbers run first; --lower-is-higher reads them the other way.';
}

export function warnOfOmissions({ scheduler, omitted }: WorkloadResult): void {
  if (!omitted) return;
  warn(
    `note: ${scheduler}: the last ${omitted.log} log and ${omitted.timeline} timeline entries were not kept; the metrics cover the whole run`,
  );
}

/** A mean, to at most two places. */
export function figure(value: number | null): string {
  return value === null
    ? '-'
    : String(value !== 0 && value < 0.1 ? Number(value.toPrecision(2)) : Number(value.toFixed(2)));
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
