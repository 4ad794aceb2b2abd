export { probeSource } from './c/source.js';
export { probeLines, withoutProbe, withProbe } from './c/test-table.js';
export type { Exhibits, Finding } from './report/finding.js';
export type { ProbeResult, SetResult } from './report/result.js';
export { probeKernel, type ProbeOptions } from './search/from-kernel.js';
export { judgeLog, type LogOptions } from './search/from-log.js';
export type { BootOutput, BootRequest, Emulator } from './search/real-kernel.js';
