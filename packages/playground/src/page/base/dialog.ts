import { button, element, type Child } from './dom.js';

/** Asks a question, and gives the choice made. Enter in a field makes the first, and Escape none. */
export function ask<const Choice extends string>(
  title: string,
  body: readonly Child[],
  choices: readonly Choice[],
  leave = 'Cancel',
): Promise<Choice | undefined> {
  const buttons = choices.map((value, index) => element('button', { value, className: index ? '' : 'primary' }, value));
  const footer = element(
    'footer',
    {},
    ...buttons,
    button(leave, () => dialog.close()),
  );
  const form = element('form', { method: 'dialog' }, element('h2', {}, title), ...body, footer);
  const dialog = element('dialog', { ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(choices.find((choice) => choice === dialog.returnValue));
    };
  });
}
