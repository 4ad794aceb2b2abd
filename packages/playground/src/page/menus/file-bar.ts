import { isFileName } from '@pintos-ts/workbench/assignment';
import type { Kind } from '../../work/work.js';
import { ask } from '../base/dialog.js';
import { byId, download, element, paragraph } from '../base/dom.js';
import { showTabs } from '../base/tabs.js';
import type { Workspace } from '../state/workspace.js';

/** The tabs above the editor, and what can be done to the file that is in it. */
export function connectFileBar(workspace: Workspace): void {
  const kind = byId<HTMLSelectElement>('kind');
  workspace.watch(({ files, open }) => {
    const tabs = files.map(({ name }) => ({ id: name, label: name }));
    showTabs(byId('file-tabs'), tabs, open, (name) => workspace.open(name));
    kind.value = workspace.file.kind;
    byId<HTMLButtonElement>('delete').disabled = files.length === 1;
  });

  byId('by-path').hidden = location.protocol !== 'file:';
  kind.onchange = () => workspace.changeFile(workspace.file.name, { kind: kind.value as Kind });
  byId('download').onclick = () => download(workspace.file.name, workspace.file.text);

  byId('rename').onclick = async () => {
    const { name } = workspace.file;
    const field = element('input', { value: name, required: true, ariaLabel: 'New name', spellcheck: false });
    field.oninput = () => {
      const isTaken = field.value !== name && workspace.named(field.value);
      const rule = 'A name has at most 100 characters, no slash, and no space at either end.';
      field.setCustomValidity(isTaken ? 'Another file has this name.' : isFileName(field.value) ? '' : rule);
    };
    if (await ask(`Rename ${name}`, [field], ['Rename'])) workspace.changeFile(name, { name: field.value });
  };

  byId('delete').onclick = async () => {
    const { name } = workspace.file;
    if (!(await ask(`Delete ${name}?`, [paragraph('This cannot be undone.')], ['Delete']))) return;
    const files = workspace.work.files.filter((file) => file.name !== name);
    if (files.length > 0) workspace.change({ files });
  };
}
