import type { ModuleHost } from '@pintos-ts/workbench/modules/host';
import { pathsMeant } from '@pintos-ts/workbench/modules/resolve';
import { createJiti } from 'jiti';
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, runInThisContext } from 'node:vm';
import { isFile } from '../system/files.js';
import { noteInput } from '../system/inputs.js';

const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

const read = (file: string): string => readFileSync(file, 'utf8');

/** The user's files are on the disk, and may import Node's modules and installed packages. */
export const nodeHost: ModuleHost = {
  resolve(id, importer) {
    if (isBuiltin(id)) return id;
    const folder = dirname(importer);
    const isPath = id.startsWith('.') || isAbsolute(id);
    // A file that is missing is watched too: the user may be about to write it.
    for (const path of isPath ? pathsMeant(id, importer).map((each) => resolve(folder, each)) : []) {
      noteInput(path);
      if (isFile(path)) return realpathSync(path);
    }
    noteInput(join(isPath ? resolve(folder, id) : join(folder, 'node_modules', id), 'package.json'));
    try {
      const file = createJiti(importer, { fsCache: false }).resolve(id);
      noteInput(file);
      return file;
    } catch {
      throw new Error(`Cannot import "${id}": there is no such ${isPath ? 'file' : 'package installed'}`);
    }
  },
  read,
  evaluate: (code, filename) => runInThisContext(code, { filename }) as unknown,
  loadNatively(file) {
    const isOurs = /\.([cm]?[jt]sx?|json)$/.test(file) && !(isInstalled(file) && isCommonJs(file));
    return isOurs ? undefined : { exports: createRequire(process.execPath)(file) as unknown };
  },
  isInstalled,
  translate: (filename, source) => createJiti(filename, { fsCache: false }).transform({ filename, source, ts: true }),
  metaOf: (filename) => ({ filename, dirname: dirname(filename), url: pathToFileURL(filename).href }),
};

function isCommonJs(file: string): boolean {
  if (!/\.c?js$/.test(file)) return false;
  try {
    const text = read(file);
    compileFunction(text.replace(/^#!/, '//'));
    // It may be an installed plugin, which needs our packages.
    return !text.includes('@pintos-ts/');
  } catch {
    return false;
  }
}
