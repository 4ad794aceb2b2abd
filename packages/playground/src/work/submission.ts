import { importedFile, importsIn, isBeside } from '@pintos-ts/workbench/sources';
import { zipSync } from 'fflate';
import type { WorkFile } from './work.js';

// A submission is one folder, named after the student, with their files side by side. `grade` reads it.

export interface Submission {
  /** The schedulers, and all that they import. A scheduler that was put aside would be graded too, so it stays out. */
  readonly files: readonly WorkFile[];
  /** What works in the page, but would not in a folder. */
  readonly warnings: readonly string[];
}

export function submissionOf(all: readonly WorkFile[]): Submission {
  const files = new Set(all.filter(({ kind }) => kind === 'scheduler'));
  const warnings: string[] = [];
  for (const { name, text } of files) {
    for (const { id } of importsIn(text)) {
      const imported = importedFile(all, id, name);
      if (imported) files.add(imported);
      if (imported && !isBeside(id)) {
        warnings.push(`${name} imports "${id}", but your files will lie side by side. Write "./${imported.name}".`);
      }
    }
  }
  return { files: [...files], warnings };
}

/** One that every system can unpack, and that is not hidden there. */
export const isFolderName = (name: string): boolean =>
  /^(?!\.)[^\\/<>:"|?*\p{Cc}\p{Cs}]{1,60}(?<!\.)$/u.test(name) && !/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name);

export function zipOf(folder: string, files: readonly WorkFile[]): Uint8Array<ArrayBuffer> {
  const entries = files.map(({ name, text }) => [`${folder}/${name}`, new TextEncoder().encode(text)] as const);
  return new Uint8Array(zipSync(Object.fromEntries(entries)));
}
