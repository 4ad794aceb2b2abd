import { withKinds } from '../../work/files.js';
import { fromFragment, withoutPunctuation } from '../../work/link.js';
import { Slot } from '../../work/slot.js';
import { newWork, type Work } from '../../work/work.js';
import type { Content } from '../base/content.js';
import { ask } from '../base/dialog.js';
import { button, download, paragraph } from '../base/dom.js';
import { notify, withdraw } from '../base/notices.js';
import { addFiles } from './adding.js';
import { Workspace } from './workspace.js';

/** Opens the work in the address if there is any, else the saved work, else the starters. It runs none of it. */
export async function openWorkspace(content: Content): Promise<Workspace> {
  const fragment = withoutPunctuation(location.hash);
  addEventListener('hashchange', () => location.reload());
  const shared = fragment === '' ? undefined : await readLink(fragment);
  // Changes to a link's work are kept apart from the user's own, and are there when that link is opened again.
  const slot = new Slot(() => localStorage, shared && fragment, content.assignment);
  const saved = slot.load();
  if (slot.unreadable) {
    const { reason, text } = slot.unreadable;
    notify(
      'saved',
      `The saved work ${reason}. It has been left as it is.`,
      button('Download it', () => download('saved-work.json', text)),
      button('Dismiss', () => withdraw('saved')),
    );
  }
  const workspace = new Workspace(saved ?? shared ?? firstWork(content), slot);
  if (shared) announceLink(workspace, content, slot, saved !== undefined);
  return workspace;
}

function firstWork({ starters, assignment }: Content): Work {
  const work = newWork(withKinds(starters));
  if (!assignment) return work;
  // Its page has no bundled scheduler to tick.
  const schedulers = work.files.flatMap(({ kind, name }) => (kind === 'scheduler' ? name : [])).slice(0, 1);
  return { ...work, open: schedulers[0] ?? '', simulation: { ...work.simulation, schedulers } };
}

async function readLink(fragment: string): Promise<Work | undefined> {
  try {
    return await fromFragment(fragment);
  } catch (error) {
    notify('link', `This link ${(error as Error).message}. Your own work is shown instead.`);
    history.replaceState(null, '', withoutFragment());
    return undefined;
  }
}

export const withoutFragment = (): string => location.href.replace(/#.*/s, '');

function announceLink(workspace: Workspace, content: Content, slot: Slot, isChanged: boolean): void {
  const leave = (): void => location.assign(withoutFragment());
  async function copy(): Promise<void> {
    const own = new Slot(() => localStorage, undefined, content.assignment);
    if (await addFiles(new Workspace(own.load() ?? firstWork(content), own), content, workspace.work.files)) leave();
  }
  async function reset(): Promise<void> {
    const warning = paragraph('The files will be as the link has them. Your own work is not affected.');
    if (!(await ask('Discard your changes to this link?', [warning], ['Discard']))) return;
    slot.clear();
    location.reload();
  }
  notify(
    'link',
    `This work came from a link${isChanged ? ', and is as you left it' : ''}. It runs only when you ask, and is kept apart from your own.`,
    button('My own work', leave),
    button('Copy these files there', () => void copy()),
    button('Reset…', () => void reset()),
  );
}
