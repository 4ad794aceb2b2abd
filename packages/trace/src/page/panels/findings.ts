import { onDropped, remarksOn } from '../../words/findings.js';
import { button, byId, element } from '../dom.js';
import type { View } from '../view.js';

export function showFindings(view: View): void {
  for (const run of view.runs) {
    const { log } = run;
    const prefix = view.runs.length > 1 ? `${run.title}: ` : '';
    const alerts = [...(log.outcome ? [] : ['The run had not ended.']), log.report, ...onDropped(log)].filter(Boolean);
    const remarks = remarksOn(run).map(({ text, event, cpu, isFault }) => {
      const content =
        event === undefined ? prefix + text : button(prefix + text, () => view.select(run, event, undefined, cpu));
      return element('li', content, isFault ? 'alert' : '');
    });
    byId('findings').append(...alerts.map((text) => element('li', prefix + text, 'alert')), ...remarks);
  }
}
