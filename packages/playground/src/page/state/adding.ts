import { MOST_FILES } from '@pintos-ts/workbench/assignment';
import type { NamedText } from '@pintos-ts/workbench/sources';
import { freeName } from '../../work/files.js';
import type { WorkFile } from '../../work/work.js';
import type { Content } from '../base/content.js';
import { ask } from '../base/dialog.js';
import { paragraph } from '../base/dom.js';
import { notify } from '../base/notices.js';
import type { Workspace } from './workspace.js';

/** Adds files and opens the first. It asks before it replaces anything that the user wrote. Returns whether it did. */
export async function addFiles(workspace: Workspace, content: Content, added: readonly WorkFile[]): Promise<boolean> {
  const { starters, guide, examples } = content;
  const stock = [
    ...starters,
    ...[...(guide?.steps ?? []), ...examples].flatMap(({ files }): readonly NamedText[] => files),
  ];
  const successorOf = ({ name }: WorkFile): WorkFile | undefined => added.find((file) => file.name === name);
  const endangered = workspace.work.files.filter((file) => {
    const successor = successorOf(file);
    return successor && ![successor, ...stock].some(({ text }) => text === file.text);
  });

  const choice =
    endangered.length === 0
      ? 'Replace'
      : await ask(
          `Replace your ${endangered.map(({ name }) => name).join(', ')}?`,
          [paragraph('You can keep what you have under another name. A scheduler that you keep is no longer tested.')],
          ['Keep a copy', 'Replace'],
        );
  if (!choice) return false;

  const files = [...new Set([...workspace.work.files.map((file) => successorOf(file) ?? file), ...added])];
  for (const { name, kind, text } of choice === 'Keep a copy' ? endangered : []) {
    files.push({ name: freeName(files, name), kind: kind === 'scheduler' ? 'helper' : kind, text });
  }
  if (files.length > MOST_FILES) {
    notify('files', `The playground holds ${MOST_FILES} files at most. Delete some first.`);
    return false;
  }
  workspace.change({ files });
  workspace.open(added[0]?.name ?? '');
  return true;
}
