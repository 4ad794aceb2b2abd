import { isFolderName, submissionOf, zipOf } from '../../work/submission.js';
import type { WorkFile } from '../../work/work.js';
import { ask } from '../base/dialog.js';
import { byId, download, element, note, paragraph } from '../base/dom.js';
import type { App } from '../running/app.js';

const namesOf = (files: readonly WorkFile[]): string => files.map(({ name }) => name).join(', ');

/** On an assignment's page, a button downloads the work as a submission. */
export function connectHandIn({ workspace, content }: App): void {
  const field = element('input', { required: true, spellcheck: false });
  field.oninput = () => {
    const rule = 'This names a folder. Use up to 60 characters, none of \\ / < > : " | ? *, and no dot at either end.';
    field.setCustomValidity(isFolderName(field.value.trim()) ? '' : rule);
  };

  byId('hand-in').hidden = !content.assignment;
  byId('hand-in').onclick = async () => {
    const { files, warnings } = submissionOf(workspace.work.files);
    if (files.length === 0) {
      const advice = "None of your files is a scheduler. The Kind menu, below the editor, sets each file's kind.";
      return void ask('There is nothing to hand in', [paragraph(advice)], [], 'Close');
    }
    const others = workspace.work.files.filter((file) => !files.includes(file));
    const body = [
      element('label', {}, 'Your name, as your instructor wants it', field),
      paragraph(`You get a zip file to hand in. It has one folder of that name, with ${namesOf(files)}.`),
      others.length > 0 && note(`Left out, since no scheduler imports them: ${namesOf(others)}.`),
      ...warnings.map((warning) => element('p', { className: 'problem' }, warning)),
    ];
    if (!(await ask('Download my work', body, ['Download']))) return;
    const name = field.value.trim();
    download(`${name}.zip`, zipOf(name, files));
  };
}
