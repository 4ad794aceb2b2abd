import { byId } from '../base/dom.js';
import { showTabs } from '../base/tabs.js';
import type { View, Workspace } from '../state/workspace.js';

const VIEWS = [
  { id: 'exercise', label: 'Exercise' },
  { id: 'simulate', label: 'Simulate' },
  { id: 'probe', label: 'Real kernel' },
  { id: 'manual', label: 'Manual' },
];

/** The tabs of the page's right half. */
export function connectViews(workspace: Workspace): void {
  workspace.watch(() => {
    showTabs(byId('view-tabs'), VIEWS, workspace.view, (id) => workspace.showView(id as View));
    for (const { id } of VIEWS) byId(id).hidden = id !== workspace.view;
  });

  addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || document.querySelector('dialog')) return;
    event.preventDefault();
    if (workspace.view === 'manual') workspace.showView('exercise');
    byId(workspace.view).querySelector<HTMLElement>('.toolbar .primary')?.click();
  });
}

/** The script in body.html marks a button that is pressed before the page is ready. */
export function pressWaitingButton(workspace: Workspace): void {
  const button = document.querySelector<HTMLElement>('.waiting');
  if (!button) return;
  button.classList.remove('waiting');
  workspace.showView(button.closest('[role=tabpanel]')?.id as View);
  button.click();
}
