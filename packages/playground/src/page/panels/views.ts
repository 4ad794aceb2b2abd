import type { Work } from '../../work/work.js';
import { byId } from '../base/dom.js';
import { showTabs } from '../base/tabs.js';
import type { App } from '../running/app.js';
import { connectExercise } from './exercise.js';
import { connectManual } from './manual.js';
import { connectSimulate } from './simulate.js';

const VIEWS = [
  { id: 'exercise', label: 'Exercise' },
  { id: 'simulate', label: 'Simulate' },
  { id: 'manual', label: 'Manual' },
];

/** The right half of the page. */
export function connectViews(app: App): void {
  const { workspace } = app;
  for (const connect of [connectExercise, connectSimulate, connectManual]) connect(app);
  workspace.watch(({ view }) => {
    showTabs(byId('view-tabs'), VIEWS, view, (id) => workspace.change({ view: id as Work['view'] }));
    for (const { id } of VIEWS) byId(id).hidden = id !== view;
  });

  addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || document.querySelector('dialog')) return;
    event.preventDefault();
    if (workspace.work.view === 'manual') workspace.change({ view: 'exercise' });
    byId(workspace.work.view === 'simulate' ? 'run' : 'check').click();
  });
}
