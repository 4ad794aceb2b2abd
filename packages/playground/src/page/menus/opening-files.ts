import { isFileName } from '@pintos-ts/workbench/assignment';
import { decode, isCode, type NamedText } from '@pintos-ts/workbench/sources';
import { withKinds } from '../../work/files.js';
import { byId } from '../base/dom.js';
import { notify, withdraw } from '../base/notices.js';
import type { App } from '../running/app.js';
import { addFiles } from '../state/adding.js';

/** Browsers keep about this much for a page. */
const MOST_FILE_BYTES = 5_000_000;
const PROBE_LINE = /@probe .* #[0-9a-f]{4}/;

/** Files from the user's disk: chosen, or dropped on the page. A probe's log is judged, and is not kept. */
export function connectOpening({ workspace, content }: App, judgeLogs: (logs: readonly NamedText[]) => void): void {
  async function open(chosen: readonly File[]): Promise<void> {
    const remarks: string[] = [];
    const texts = new Map<string, NamedText>();
    for (const file of chosen) {
      const { text, remark } = await read(file);
      if (text !== undefined) texts.set(file.name, { name: file.name, text });
      if (remark) remarks.push(`${file.name} ${remark}.`);
    }
    if (remarks.length > 0) notify('files', remarks.join(' '));
    else withdraw('files');
    // On the Real kernel tab, a log with no line of the probe's must be told so.
    const isLog = ({ name, text }: NamedText): boolean =>
      !isCode(name) && (workspace.view === 'probe' || PROBE_LINE.test(text));
    const [logs, others] = [[...texts.values()].filter(isLog), [...texts.values()].filter((file) => !isLog(file))];
    const files = withKinds(others).sort((a, b) => Number(a.kind === 'helper') - Number(b.kind === 'helper'));
    if (files.length > 0) await addFiles(workspace, content, files);
    if (logs.length > 0) judgeLogs(logs);
  }

  const chooser = byId<HTMLInputElement>('chooser');
  byId('open').onclick = () => chooser.click();
  chooser.onchange = () => {
    void open([...(chooser.files ?? [])]);
    chooser.value = '';
  };

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'drop') void open([...event.dataTransfer.files]);
  }
  for (const type of ['dragover', 'drop'] as const) addEventListener(type, onDrag, { capture: true });
}

async function read(file: File): Promise<{ text?: string; remark?: string }> {
  if (!isFileName(file.name)) return { remark: 'has a name that is too long or odd. Rename it' };
  if (file.size > MOST_FILE_BYTES) return { remark: 'is over 5 MB, which is too large here. The command can read it' };
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return { remark: 'cannot be read' };
  // A serial line can add stray zeros to a log, which would mark it as no text.
  const ascii = new TextDecoder('latin1').decode(new Uint8Array(bytes).filter((byte) => byte !== 0));
  if (!isCode(file.name) && PROBE_LINE.test(ascii)) return { text: ascii };
  const decoded = decode(new Uint8Array(bytes));
  if (!decoded) return { remark: 'is not text. If it is a spreadsheet, copy its cells into a new job table' };
  return { text: decoded.text, remark: decoded.isGuess ? 'is not UTF-8, so it was read as Windows-1252' : undefined };
}
