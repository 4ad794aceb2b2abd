import { element, fill } from './dom.js';

export interface Tab {
  readonly id: string;
  readonly label: string;
}

/** Draws a tab list. It is one stop for the Tab key, and the arrow keys move within it. */
export function showTabs(home: HTMLElement, tabs: readonly Tab[], current: string, choose: (id: string) => void): void {
  const drawn = JSON.stringify([tabs, current]);
  if (home.dataset.drawn === drawn) return;
  home.dataset.drawn = drawn;

  const index = tabs.findIndex(({ id }) => id === current);
  const buttons = tabs.map(({ id, label }) =>
    element(
      'button',
      { role: 'tab', ariaSelected: `${id === current}`, tabIndex: id === current ? 0 : -1, onclick: () => choose(id) },
      label,
    ),
  );
  const hadFocus = home.contains(document.activeElement);
  fill(home, ...buttons);
  if (hadFocus) buttons[index]?.focus();
  buttons[index]?.scrollIntoView({ block: 'nearest' });

  home.onkeydown = (event) => {
    const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    choose((tabs.at(target) as Tab).id);
  };
}
