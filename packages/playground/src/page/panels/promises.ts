import { byId, element, fill } from '../base/dom.js';
import type { App } from '../running/app.js';
import type { Results } from '../running/results.js';
import { judge } from './rulings.js';

/** A box and a bound for each promise, and the button that holds the ticked schedulers to them. */
export function connectPromises(app: App, results: Results): void {
  const { workspace, greeting } = app;
  const rows = greeting.promises.map(({ name, bound, statement }) => ({
    name,
    box: element('input', { type: 'checkbox' }),
    field: element('input', { placeholder: `${bound}`, size: 4, inputMode: 'decimal', ariaLabel: `Bound of ${name}` }),
    statement,
  }));
  fill(
    byId('promise-list'),
    ...rows.flatMap(({ name, box, field, statement }) => [
      element('label', {}, box, ` ${name}`),
      field,
      element('span', { className: 'note' }, statement),
    ]),
  );

  // They are kept as the command takes them: `fair`, or `fair=100`.
  const save = (): void =>
    workspace.changeSimulation({
      promises: rows.flatMap(({ name, box, field: { value } }) =>
        box.checked ? name + (value.trim() && `=${value.trim()}`) : [],
      ),
    });
  for (const { box, field } of rows) {
    box.oninput = save;
    field.oninput = () => ((box.checked = true), save());
  }
  workspace.watch(({ simulation: { promises } }) => {
    for (const { name, box, field } of rows) {
      const stated = promises.find((each) => each.split('=')[0] === name);
      box.checked = stated !== undefined;
      if (stated && document.activeElement !== field) field.value = stated.slice(name.length + 1);
    }
  });

  byId('promise-form').onsubmit = (event) => {
    event.preventDefault();
    judge(app, { task: 'promise', files: workspace.work.files, settings: workspace.work.simulation }, results);
  };
}
