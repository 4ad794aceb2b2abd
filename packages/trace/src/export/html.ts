import { logsOf, type Trace } from '../record/record.js';
import { body, script, style } from './page.generated.js';

/** The page may load nothing, so it works offline and a trace stays private. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** An interactive timeline as one HTML file. Several traces are stacked on one axis. */
export function toHtml(traces: Trace | readonly Trace[], options: { readonly title?: string } = {}): string {
  const logs = logsOf(traces).map((log) => ({ ...log, events: Array.from(log.events) }));
  // Users' text enters the page only here. Without "<" it can end no element.
  const data = JSON.stringify({ title: options.title ?? 'Trace', logs }).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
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
