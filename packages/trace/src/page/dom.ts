export const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

/** Strings become text nodes, never markup. */
export function element(tag: string, children: string | Node | (string | Node)[], className = ''): HTMLElement {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...[children].flat());
  return node;
}

export function button(text: string, onClick: () => void, className = 'link'): HTMLButtonElement {
  return Object.assign(element('button', text, className) as HTMLButtonElement, { onclick: onClick });
}

export function table(headings: readonly string[], rows: readonly (readonly string[])[]): HTMLElement {
  const row = (cells: readonly string[], tag: string): HTMLElement =>
    element(
      'tr',
      cells.map((cell) => element(tag, cell)),
    );
  return element('table', [row(headings, 'th'), ...rows.map((cells) => row(cells, 'td'))]);
}

export const PAGE_SIZE = 200;

/** Shows a long list a page at a time, since a browser is slow to lay out many thousands of rows. */
export function showPage(
  home: HTMLElement,
  total: number,
  start: number,
  render: (from: number, to: number) => Node,
): void {
  const end = Math.min(total, start + PAGE_SIZE);
  home.replaceChildren(render(start, end));
  if (total <= PAGE_SIZE) return;
  const turners = [start - PAGE_SIZE, end].map((target, index) => {
    const turn = (): void => {
      showPage(home, total, target, render);
      home.querySelectorAll<HTMLElement>('.pager button')[index]?.focus();
    };
    return Object.assign(button(index === 0 ? 'Earlier' : 'Later', turn, ''), {
      disabled: target < 0 || target >= total,
    });
  });
  home.append(element('p', [...turners, ` ${start + 1} to ${end} of ${total}`], 'pager'));
}

/** To two places, or to two digits if it is small, as the terminal has it. */
export const brief = (value: number): string =>
  String(Number(Math.abs(value) < 0.1 ? Number(value.toFixed(9)).toPrecision(2) : value.toFixed(2)));
