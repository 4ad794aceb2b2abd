export type Child = string | Node | false | undefined;

export const byId = <Type extends HTMLElement = HTMLElement>(id: string): Type => document.getElementById(id) as Type;

const present = (children: readonly Child[]): (string | Node)[] =>
  children.filter((child) => child !== false && child !== undefined);

/** Strings become text nodes, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...present(children));
  return node;
}

export const fill = (home: Element, ...children: Child[]): void => home.replaceChildren(...present(children));

export const button = (text: string, onclick: () => void, className = ''): HTMLButtonElement =>
  element('button', { type: 'button', className, onclick }, text);

export const paragraph = (...children: Child[]): HTMLElement => element('p', {}, ...children);

export const note = (text: string): HTMLElement => element('p', { className: 'note' }, text);

/** A report in a fixed font. It can be focused, so that keys can scroll it. */
export const listing = (...lines: Child[]): HTMLElement => element('pre', { tabIndex: 0 }, ...lines);

export const folded = (summary: string, ...children: Child[]): HTMLElement =>
  element('details', {}, element('summary', {}, summary), ...children);

export function table(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement {
  const row = (cells: readonly Child[], tag: 'th' | 'td'): HTMLElement =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element('table', {}, row(headings, 'th'), ...rows.map((cells) => row(cells, 'td')));
  return element('div', { className: 'table' }, body);
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
