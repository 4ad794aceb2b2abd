import { logsOf, metricsOf, type Trace } from '../record/record.js';
import { body, script, style } from './page.generated.js';

/** The page may load nothing, so it works offline and a trace stays private. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

export interface HtmlOptions {
  readonly title?: string;
  /** The time, in ticks, that is selected and in view when the page opens. */
  readonly at?: number;
  /** In place of `at`, a moment within an instant: the `length` that the first trace had then. */
  readonly after?: number;
  /** By default the page follows the reader's system. */
  readonly theme?: 'light' | 'dark';
}

/** An interactive timeline as one HTML file. Several traces are stacked on one axis. */
export function toHtml(traces: Trace | readonly Trace[], options: HtmlOptions = {}): string {
  const { title = 'Trace', at, after, theme } = options;
  if (at !== undefined && !(Number.isFinite(at) && at >= 0)) {
    throw new RangeError(`at must be a time in ticks, got ${at}`);
  }
  if (after !== undefined && !(Number.isSafeInteger(after) && after >= 0)) {
    throw new RangeError(`after must be a count of events, got ${after}`);
  }
  if (theme !== undefined && theme !== 'light' && theme !== 'dark') {
    throw new RangeError(`theme must be "light" or "dark", got ${String(theme)}`);
  }
  const logs = logsOf(traces);
  const metrics = [traces].flat().map(metricsOf);
  // Users' text enters the page only here. Without "<" it can end no element.
  const data = JSON.stringify({ title, at, after, logs, metrics }).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en"${theme ? ` data-theme="${theme}"` : ''}>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>pintos-ts</title>
<style>${style}</style>
<body>
${body}
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
