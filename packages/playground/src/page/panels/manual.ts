import { byId, element, fill } from '../base/dom.js';
import type { App } from '../running/app.js';

export function connectManual({ content: { manual }, workspace }: App): void {
  const chooser = byId<HTMLSelectElement>('manual-page');
  const article = byId('manual').querySelector('article') as HTMLElement;
  function show(): void {
    article.innerHTML = manual[chooser.selectedIndex]?.html ?? '';
    article.scrollTop = 0;
  }
  fill(chooser, ...manual.map(({ name, title }) => element('option', { value: name }, title)));
  chooser.onchange = show;
  show();

  // The guide and the manual both have such links.
  addEventListener('click', ({ target }) => {
    const page = (target as Element).closest<HTMLElement>('[data-page]')?.dataset.page;
    if (page === undefined) return;
    chooser.value = page;
    workspace.change({ view: 'manual' });
    show();
    article.focus();
  });
}
