import { button, byId, element } from './dom.js';

export type Topic = 'link' | 'saved' | 'unsaved' | 'files' | 'worker';

export const withdraw = (topic: Topic): void => document.getElementById(`notice-${topic}`)?.remove();

/** A line above the page, in place of the last on that topic. Without actions, it can be dismissed. */
export function notify(topic: Topic, text: string, ...actions: HTMLElement[]): void {
  withdraw(topic);
  const buttons = actions.length > 0 ? actions : [button('Dismiss', () => withdraw(topic))];
  byId('notices').append(element('div', { id: `notice-${topic}` }, element('span', {}, text), ...buttons));
}
