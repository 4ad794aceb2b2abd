import { pathsMeant } from './modules/resolve.js';

// What can be known of a user's files from their text alone, before any of them may run.

export interface NamedText {
  readonly name: string;
  readonly text: string;
}

export const isCode = (name: string): boolean => /\.[cm]?[jt]s$/i.test(name);

/** A file's text: by its byte-order mark, else as UTF-8, else as Windows-1252. Nothing, if it is not text. */
export function decode(bytes: Uint8Array): { readonly text: string; readonly isGuess: boolean } | undefined {
  const mark = String([bytes[0], bytes[1]]);
  const encoding = mark === '255,254' ? 'utf-16le' : mark === '254,255' ? 'utf-16be' : 'utf-8';
  if (encoding === 'utf-8' && bytes.includes(0)) return undefined;
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isGuess: false };
  } catch {
    if (encoding !== 'utf-8') return undefined;
    // Unless it is streamed, Node 20 reads this as Latin-1.
    return { text: new TextDecoder('windows-1252').decode(bytes, { stream: true }), isGuess: true };
  }
}

/** Comments and other strings are matched too, so that nothing inside them is taken for an import. */
const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /(?<quote>['"`])(?<content>(?:\\.|[^\\\n])*?)\k<quote>/;
const LEAD =
  /(?<types>\b(?:import|export)\s+type\b\s*[\w{*$][\w\s{},*$]*?)?(?<lead>\bfrom|(?<![.\w])(?:import|require)\s*\(?)\s*/;
const PARTS = new RegExp(`${COMMENT.source}|(?:${LEAD.source})?${STRING.source}`, 'g');

/** The modules that a file names. An `import type` is gone before it runs. */
export function importsIn(text: string): { readonly id: string; readonly isForTypes: boolean }[] {
  return [...text.matchAll(PARTS)].flatMap(({ groups: { lead, types, content = '' } = {} }) =>
    lead === undefined || content.includes('${') ? [] : { id: content, isForTypes: types !== undefined },
  );
}

/** The file that an import means, among files that have no folders. Only the last part of its path counts. */
export function importedFile<File extends NamedText>(
  files: readonly File[],
  id: string,
  importer: string,
): File | undefined {
  if (!id.startsWith('.')) return undefined;
  const lastPart = (path: string): string => path.replace(/^.*\//, '');
  const names = pathsMeant(id, importer)
    .map(lastPart)
    .filter((name) => name !== importer || id.includes(name.replace(/\..*/, '')));
  return names.map((name) => files.find((file) => lastPart(file.name) === name)).find(Boolean);
}

/** The files that another of them imports. */
export function helpersAmong(files: readonly NamedText[]): Set<NamedText> {
  const importers = files.filter(({ name }) => isCode(name));
  return new Set(
    importers.flatMap(({ name, text }) => importsIn(text).flatMap(({ id }) => importedFile(files, id, name) ?? [])),
  );
}

/** Whether an import would also work in a folder that has all of the files side by side. */
export const isBeside = (id: string): boolean => /^\.\/[^/]*$/.test(id);
