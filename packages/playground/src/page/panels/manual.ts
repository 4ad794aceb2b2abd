import { byId, element, fill } from '../base/dom.js';
import { prose } from '../base/markdown.js';
import type { App } from '../running/app.js';

export function connectManual({ content, workspace }: App): void {
  const { manual } = content;
  const chooser = byId<HTMLSelectElement>('manual-page');
  const article = byId('manual').querySelector('article') as HTMLElement;
  function show(): void {
    fill(article, prose(manual[chooser.selectedIndex]?.markdown ?? '', content));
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
    workspace.showView('manual');
    show();
    article.focus();
  });
}
