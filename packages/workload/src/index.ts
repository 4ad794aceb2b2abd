export { MAX_FILE_BYTES } from './check/limits.js';
export type { StepData, ThreadData, WorkloadData } from './data.js';
export type { Features } from './features.js';
export { readWorkload, type ReadOptions } from './read/read.js';
export type { JobRecord, Latencies, LogEntry, Stretch, Summary, ThreadMetrics, WorkloadResult } from './run/result.js';
export { measureProgram, type RunOptions } from './run/run.js';
export { defineWorkload, type Workload } from './workload.js';
