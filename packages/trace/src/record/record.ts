import type { Log } from './log.js';
import { metricsTable, type MetricsTable } from './metrics.js';
import { Recorder, type Recordable } from './recorder.js';

/** A record of one run, for the other functions of this package. It grows as the kernel runs. */
export interface Trace {
  readonly scheduler: string;
  /** How many events it has kept so far. */
  readonly length: number;
  /** How many events came after the record was full. */
  readonly dropped: number;
}

/**
 * Starts to record a kernel that has yet to run. It keeps the first `maxEvents`, by default 2,000,000. Asking the
 * scheduler for its reasons is half the cost, and a chart needs none: `reasons: false` leaves them out.
 */
export function record(
  kernel: Recordable,
  options: { readonly maxEvents?: number; readonly reasons?: boolean } = {},
): Trace {
  const { maxEvents = 2_000_000, reasons = true } = options;
  if (!Number.isSafeInteger(maxEvents) || maxEvents < 1) {
    throw new RangeError(`maxEvents must be a positive integer, got ${maxEvents}`);
  }
  if (kernel.now > 0 || kernel.result || kernel.threads().length > 0) {
    throw new Error('call record(kernel) before the run starts');
  }
  return new Recorder(kernel, maxEvents, reasons);
}

export function logOf(trace: Trace): Log {
  if (typeof (trace as Partial<Recorder>)?.log !== 'function') {
    throw new TypeError('expected a trace, as record(kernel) returns it');
  }
  return (trace as Recorder).log();
}

export function metricsOf(trace: Trace): MetricsTable {
  return metricsTable((trace as Recorder).meter, logOf(trace));
}

export function logsOf(traces: Trace | readonly Trace[]): Log[] {
  const logs = [traces].flat().map(logOf);
  if (logs.length === 0) throw new RangeError('expected at least one trace');
  return logs;
}
