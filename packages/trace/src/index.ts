export { toHtml, type HtmlOptions } from './export/html.js';
export { toPerfetto } from './export/perfetto.js';
export { record, type Trace } from './record/record.js';
export type { Recordable } from './record/recorder.js';
export { chart, type ChartOptions } from './terminal/chart.js';
export { explain } from './terminal/explain.js';
export { findings, type Findings } from './terminal/findings.js';
