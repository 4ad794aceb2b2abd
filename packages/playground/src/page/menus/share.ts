import { toFragment } from '../../work/link.js';
import { ask } from '../base/dialog.js';
import { button, byId, element, note, paragraph } from '../base/dom.js';
import type { App } from '../running/app.js';
import { withoutFragment } from '../state/opening.js';

export function connectShare({ workspace }: App): void {
  byId('share').onclick = async () => {
    let link: string;
    try {
      link = withoutFragment() + (await toFragment(workspace.work));
    } catch (error) {
      return void ask('No link can be made', [paragraph((error as Error).message)], [], 'Close');
    }

    const field = element('input', {
      value: link,
      readOnly: true,
      ariaLabel: 'The link',
      onfocus: () => field.select(),
    });
    const outcome = element('span', { role: 'status' });
    async function copy(): Promise<void> {
      try {
        await navigator.clipboard.writeText(link);
        outcome.textContent = ' Copied.';
      } catch {
        field.focus();
        outcome.textContent = ' Press Ctrl+C to copy it.';
      }
    }
    const body = [
      paragraph(`The link holds all of your files and settings, in ${link.length.toLocaleString('en')} characters.`),
      field,
      location.protocol === 'file:' &&
        note(
          "This page is a file on your computer. Others can put the link's part from # on after the address of their own copy.",
        ),
      paragraph(
        button('Copy the link', () => void copy(), 'primary'),
        outcome,
      ),
    ];
    await ask('Share this work', body, [], 'Close');
  };
}
