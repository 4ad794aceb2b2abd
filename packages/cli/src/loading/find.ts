import { createJiti } from 'jiti';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isFile, locate } from '../system/files.js';
import { noteInput } from '../system/inputs.js';

const EXTENSIONS = ['', '.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

/** The file that a name on the command line means: a path, a package's folder, or an installed package. */
export function findModule(name: string): string {
  const manifest = join(name, 'package.json');
  [name, manifest].map(locate).forEach(noteInput);
  const isPath = /^\.{0,2}[\\/]|^\.\.?$|^\w:/.test(name);
  // jiti reads a name as a URL, which would end at a # or a ?. So it is asked only from inside a folder.
  const file =
    (isFile(name) && name) ||
    (isFile(manifest) && entryOf(ownName(manifest), manifest)) ||
    (isPath ? EXTENSIONS.map((end) => name + end).find(isFile) || entryOf('./', manifest) : entryOf(name, 'index.js'));
  if (!file || !isFile(file)) throw new Error('there is no such file or installed package');
  noteInput(locate(file));
  return realpathSync(locate(file));
}

/** A package can import itself by name, which is how a folder's `exports` are followed. */
const ownName = (manifest: string): string | undefined =>
  (JSON.parse(readFileSync(locate(manifest), 'utf8')) as { name?: string }).name;

function entryOf(id: string | undefined, importer: string): string | undefined {
  const url = id && createJiti(locate(importer), { fsCache: false }).esmResolve(id, { try: true });
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}
