import type { Log } from '../record/log.js';
import type { MetricsTable } from '../record/metrics.js';
import { connectControls } from './controls.js';
import { byId, element } from './dom.js';
import { Timeline } from './draw/timeline.js';
import { consolePanel } from './panels/console.js';
import { showFindings } from './panels/findings.js';
import { showLegend } from './panels/legend.js';
import { showMetrics } from './panels/metrics.js';
import { showMoment } from './panels/moment.js';
import { Run } from './run.js';
import { View } from './view.js';

interface Data {
  readonly title: string;
  readonly at?: number;
  readonly after?: number;
  readonly logs: Log[];
  /** One for each log. */
  readonly metrics: MetricsTable[];
}

const { title, at, after, logs, metrics } = JSON.parse(byId('data').textContent) as Data;
const view = new View(logs.map((log, index) => new Run(log, metrics[index] as MetricsTable)));
if (after !== undefined) view.openAfter(after);
else if (at !== undefined) view.openAt(at);
const timeline = new Timeline(view);
const showConsole = consolePanel(view);

document.title = title;
byId('title').append(
  title,
  element(
    'span',
    logs.length > 1 ? '' : ` under ${view.run.title}${view.run.log.cpus > 1 ? `, on ${view.run.log.cpus} CPUs` : ''}`,
    'quiet',
  ),
);
showFindings(view);
showLegend(view.runs);
connectControls(view, timeline);

let shownRun: Run | undefined;
view.onMove = () => timeline.redraw();
view.onSelect = () => {
  if (view.run !== shownRun) showMetrics(view);
  shownRun = view.run;
  showMoment(view);
  showConsole();
  timeline.redraw();
};
view.onSelect();
