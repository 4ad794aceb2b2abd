import { pathsMeant } from '@pintos-ts/workbench/modules/resolve';
import type { Kind, WorkFile } from './work.js';

export type NamedText = Pick<WorkFile, 'name' | 'text'>;

export const isCode = (name: string): boolean => /\.[cm]?[jt]s$/i.test(name);

const PROGRAM = /(export\s+default|module\.exports\s*=)\s*function\s*\*|\bfunction\s*\*\s*main\b|\barrivals\s*[(:]/;
const SCHEDULER = /\b(defineScheduler|export\s+(\{[^{}]*)?default|module\.exports|enqueue)\b|@pintos-ts\/sched-/;

/** A guess from the text alone, since code may not run until the user asks. The user can correct it. */
function withKind({ name, text }: NamedText): WorkFile {
  const ofCode = (): Kind =>
    PROGRAM.test(text) && !text.includes('defineScheduler') ? 'program' : SCHEDULER.test(text) ? 'scheduler' : 'helper';
  return { name, kind: isCode(name) ? ofCode() : 'workload', text };
}

/** Files that arrive together. What another of them imports is no plugin of its own. */
export function withKinds(files: readonly NamedText[]): WorkFile[] {
  const idsIn = (text: string): string[] =>
    [...text.matchAll(/(?:from|require\(|import\(?)\s*['"](\.[^'"]*)['"]/g)].map(([, id = '']) => id);
  const imported = new Set(files.flatMap(({ name, text }) => idsIn(text).map((id) => importedFile(files, id, name))));
  return files.map((file) => (imported.has(file) ? { ...file, kind: 'helper' } : withKind(file)));
}

/** The file that a relative import means. The page has no folders, so only the last part of the path counts. */
export function importedFile<File extends NamedText>(
  files: readonly File[],
  id: string,
  importer: string,
): File | undefined {
  const lastPart = (path: string): string => path.replace(/^.*\//, '');
  const names = pathsMeant(id, importer)
    .map(lastPart)
    .filter((name) => name !== importer || id.includes(name.replace(/\..*/, '')));
  return names.map((name) => files.find((file) => lastPart(file.name) === name)).find(Boolean);
}

/** That name if no file has it, or else the same with a number. */
export function freeName(files: readonly NamedText[], wanted: string): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : wanted.slice(-90).replace(/(\.[^.]*)?$/, `-${count}$1`);
    if (!files.some((file) => file.name === name)) return name;
  }
}
