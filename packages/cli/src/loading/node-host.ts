import type { ModuleHost } from '@pintos-ts/workbench/modules/host';
import { pathsMeant } from '@pintos-ts/workbench/modules/resolve';
import { decode } from '@pintos-ts/workbench/sources';
import { SourceError } from '@pintos-ts/workbench/user-module';
import { createJiti } from 'jiti';
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, runInThisContext } from 'node:vm';
import { isFile } from '../system/files.js';
import { noteInput } from '../system/inputs.js';
import { traceColumns } from './columns.js';
import { bundledIn, installedIn } from './packages.js';

export function readSource(file: string): string {
  const bytes = readFileSync(file);
  return decode(bytes)?.text ?? bytes.toString();
}

/** An installed plugin is the user's own code, and so is an installed package that is built on ours. */
export function nodeHostFor(entry: string): ModuleHost {
  const isInstalled = (file: string): boolean =>
    ![undefined, installedIn(entry)].includes(installedIn(file)) && !readSource(file).includes('@pintos-ts/');
  return {
    ...filesOnDisk,
    isInstalled,
    loadNatively(file) {
      const isOurs = /\.([cm]?[jt]sx?|json)$/i.test(file) && !(isInstalled(file) && isCommonJs(file));
      return isOurs ? undefined : { exports: createRequire(process.execPath)(file) as unknown };
    },
  };
}

/** The user's files are on the disk, and may import Node's modules and installed packages. */
const filesOnDisk: ModuleHost = {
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
  read: readSource,
  evaluate(code, filename, origin) {
    traceColumns(filename, origin);
    return runInThisContext(code, { filename }) as unknown;
  },
  bundledIn,
  translate(filename, source) {
    const code = createJiti(filename, { fsCache: false }).transform({ filename, source, ts: true });
    // This is how jiti reports a failure.
    const failure = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)?.[1];
    if (failure === undefined) return code;
    const { message, line } = JSON.parse(failure) as { message: string; line: number };
    if (!message.includes('non-const')) throw Object.assign(new Error(message.trim()), { loc: { line: line || 1 } });
    throw new SourceError('A namespace cannot export a variable here. Put it in a file of its own', {
      file: filename,
      line: source.slice(0, source.search(/\b(namespace|module)\s+[\w.]+\s*\{/)).split('\n').length,
    });
  },
  metaOf: (filename) => ({ filename, dirname: dirname(filename), url: pathToFileURL(filename).href }),
};

function isCommonJs(file: string): boolean {
  if (!/\.c?js$/.test(file)) return false;
  try {
    compileFunction(readSource(file).replace(/^#!/, '//'));
    return true;
  } catch {
    return false;
  }
}
