import { checkCpus } from '../check/affinity.js';
import { check } from '../check/check.js';
import { conform } from '../check/conform.js';
import { MAX_FILE_BYTES } from '../check/limits.js';
import { CELL_SHAPES } from '../check/shapes.js';
import type { WorkloadData } from '../data.js';
import { WorkloadError } from '../error.js';
import { createWorkload, type Workload } from '../workload.js';
import { decode } from './decode.js';
import { parseJson } from './json.js';
import { listIn } from '../table/grid.js';
import { readTable } from '../table/table.js';
import { parseYaml } from './yaml.js';

export interface ReadOptions {
  /** Named in errors. Its ending gives the format; failing that, the content does. */
  readonly filename?: string;
  /** For a job table whose 1 is the highest priority: reads p as 63 - p. */
  readonly lowerIsHigher?: boolean;
  /** For a job table: what its columns hold, in order, in place of any header. `-` skips one. */
  readonly columns?: readonly string[];
  /** Periodic jobs are released before this time, whatever the file says. */
  readonly until?: number;
  /** The machine's CPUs, if known, so that an affinity that names another is refused now and not by `run`. */
  readonly cpus?: number;
  /** For bytes with no byte-order mark, such as `windows-1251`. */
  readonly encoding?: string;
}

/** Reads a JSON or YAML workload, or a job table. Bad input throws an error named `WorkloadError`. */
export function readWorkload(input: string | Uint8Array, options: ReadOptions = {}): Workload {
  try {
    return read(input, options);
  } catch (error) {
    if (error instanceof WorkloadError && options.filename !== undefined)
      error.message = `${options.filename}: ${error.message}`;
    throw error;
  }
}

function read(input: string | Uint8Array, options: ReadOptions): Workload {
  if (input.length > MAX_FILE_BYTES) throw new WorkloadError('', 'the file is too large; expected at most 64 MB');
  if (options.until !== undefined) conform(CELL_SHAPES.ticks, options.until, ['until']);
  const notes: string[] = [];
  const text = tidy(typeof input === 'string' ? input : decode(input, options.encoding, notes));
  const format = formatOf(options.filename ?? '', text);
  const parse = format === 'json' ? parseJson : parseYaml;
  const data = format === 'table' ? undefined : parse(text);
  const table = format === 'table' ? text : listIn(data);
  // Parsed again if asked for, since the data takes many times the memory of the text.
  if (table === undefined) return readFile(data, parse.bind(undefined, text), options, notes);
  return readTable(table, options, notes);
}

function readFile(data: unknown, parseAgain: () => unknown, options: ReadOptions, notes: string[]): Workload {
  const { lowerIsHigher, columns, until, cpus = Infinity } = options;
  if (lowerIsHigher)
    throw new WorkloadError('', 'lower-is-higher is for job tables; in a workload file, higher always runs first');
  if (columns) throw new WorkloadError('', '--columns is for job tables, and this is a workload file');
  const plan = check(data, until);
  checkCpus(plan, cpus);
  return createWorkload(
    plan,
    () => ({ ...(parseAgain() as WorkloadData), ...(until !== undefined && { until }) }),
    notes,
  );
}

/** Drops byte-order marks and DOS's end-of-file mark, and makes every line end in LF. */
function tidy(raw: string): string {
  const text = (raw.endsWith('\x1a') ? raw.slice(0, -1) : raw).replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
  if (text.trim() === '') throw new WorkloadError('', 'the file is empty; expected a workload or a job table');
  if (text.includes('\0'))
    throw new WorkloadError('', 'the file has zero bytes in it; expected text. If it is a table, save it as CSV');
  return text;
}

function formatOf(filename: string, text: string): 'json' | 'yaml' | 'table' {
  const isMarkup =
    /^\s*<\?xml/.test(text) ||
    (/^\s*<[a-z!]/i.test(text) && /<\/\w+>\s*$/.test(text.slice(-200)) && !text.includes('|'));
  if (isMarkup) throw new WorkloadError('', 'this is XML or HTML; expected a table as CSV or JSON');
  if (/\.jsonc?$/i.test(filename)) return 'json';
  if (/\.ya?ml$/i.test(filename)) return 'yaml';
  if (/\.(csv|tsv|tab|xlsx)$/i.test(filename)) return 'table';
  // A table's header may stand behind // too.
  if (/^\s*(\{\s*["}]|\[)/.test(text) || (/^\s*\/[/*]/.test(text) && text.includes('{'))) return 'json';
  return /^\s*\{/.test(text) || /^ *["']?(threads|semaphores|steps)["']? *:/m.test(text) ? 'yaml' : 'table';
}
