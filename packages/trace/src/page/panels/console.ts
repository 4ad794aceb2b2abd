import { printable } from '../../analyse/printable.js';
import { button, byId, element, PAGE_SIZE, showPage } from '../dom.js';
import type { Run } from '../run.js';
import { lastUpTo } from '../search.js';
import type { View } from '../view.js';

/** Returns a function that brings the console to the selected moment. A line selects the moment of its printing. */
export function consolePanel(view: View): () => void {
  const home = byId('console');
  let shown: { run: Run; from: number; to: number; list: HTMLElement } | undefined;

  function render(from: number, to: number): HTMLElement {
    const { run } = view;
    const lines = run.prints.slice(from, to).map((event) => {
      const text = run.log.lines[run.events.other(event)] as string;
      // The keys reach every line, so Tab need not.
      return Object.assign(
        button(text.split('\t').map(printable).join('\t'), () => view.select(run, event)),
        { tabIndex: -1 },
      );
    });
    shown = { run, from, to, list: Object.assign(element('div', lines, 'lines'), { tabIndex: 0 }) };
    return shown.list;
  }

  return () => {
    const { run, event } = view;
    const last = lastUpTo(run.prints, event);
    if (shown?.run !== run || last < shown.from || last >= shown.to) {
      showPage(home, run.prints.length, Math.max(0, last - (last % PAGE_SIZE)), render);
    }
    const { list, from } = shown as NonNullable<typeof shown>;
    list.querySelector('[aria-current]')?.removeAttribute('aria-current');
    const line = list.children[last - from] as HTMLElement | undefined;
    if (!line) return;
    line.ariaCurrent = 'true';
    if (!list.matches(':hover')) list.scrollTop = line.offsetTop - list.clientHeight / 2;
  };
}
