import { workloadOf, type Input } from '@pintos-ts/workbench/simulate';
import type { TraceOptions } from '../running/tracing.js';

export interface ChartOptions extends TraceOptions {
  readonly isMaxEventsGiven?: boolean;
}

const MANY_THREADS = 200_000;

/** A chart of a dozen rows would take more memory than a huge table's whole run, so unasked it shows only the start. */
export function traceOptionsFor(input: Input, options: ChartOptions): TraceOptions {
  const isAsked = options.isMaxEventsGiven || options.explain || options.trace !== undefined;
  return isAsked || (workloadOf(input)?.features().threads ?? 0) <= MANY_THREADS
    ? options
    : { ...options, maxEvents: MANY_THREADS };
}
