import { byId, element, fill } from '../base/dom.js';
import type { App } from '../running/app.js';

/** A box for each of the user's scheduler files and each bundled scheduler, and the flags of those that are ticked. */
export function connectSchedulerList({ workspace, greeting }: App): void {
  const home = byId('schedulers');
  const boxes = (): HTMLInputElement[] => [...home.querySelectorAll('input')];
  const box = (value: string, title: string, className = ''): HTMLElement =>
    element('label', { title, className }, element('input', { type: 'checkbox', value }), value);
  home.onchange = () =>
    workspace.changeSimulation({ schedulers: boxes().flatMap(({ checked, value }) => (checked ? value : [])) });

  let listed: string | undefined;
  workspace.watch(({ files, simulation: { schedulers } }) => {
    const own = files.flatMap(({ kind, name }) => (kind === 'scheduler' ? name : []));
    if (listed !== own.join('/')) {
      listed = own.join('/');
      const bundled = greeting.schedulers.map(({ name, description }) => box(name, description));
      fill(home, ...own.map((name) => box(name, 'Your own', 'own')), ...bundled);
    }
    for (const each of boxes()) each.checked = schedulers.includes(each.value);

    const help = greeting.schedulers
      .filter(({ name }) => schedulers.includes(name))
      .flatMap(({ name, flags }) =>
        flags.flatMap((flag) => [
          element('dt', {}, `-${flag.name}${typeof flag.default === 'boolean' ? '' : `=${flag.default}`}`),
          element('dd', {}, `${name}: ${flag.help}`),
        ]),
      );
    fill(byId('flag-help'), ...help);
  });
}
