import { createJiti, type Jiti, type ModuleCache, type TransformOptions } from 'jiti';
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { noteInput } from '../system/inputs.js';
import { compile, isScript, LINKER } from './compile.js';
import { libraries } from '@pintos-ts/workbench/libraries';

// Left to itself, jiti hands some files to Node's loader, which keeps their state for good and cannot find our
// packages, and then evaluates them a second time if they throw. So every import comes through `load`, below.

type Load = (id: string) => unknown;

/** Evaluates a module and the user's files that it imports: each once, and afresh at every call. */
export function evaluator(path: string): () => Promise<unknown> {
  // `explore` evaluates a program a thousand times, so each file is found, read and compiled once.
  const [found, sources, compiled] = [memo<string>(), memo<{ text: string; isScript: boolean }>(), memo<string>()];
  const transform = (options: TransformOptions): { code: string } => ({
    code: compiled(`${options.async} ${options.filename}`, () => compile(options)),
  });

  return async () => {
    const cache: ModuleCache = {};
    function load(require: Jiti, file: string, mayWait: boolean): unknown {
      if (cache[file]) return require(file);
      const source = /\.[cm]?[jt]sx?$/.test(file) ? sources(file, () => read(file)) : undefined;
      if (!source || (source.isScript && isInstalled(file))) return require(file);
      const async = mayWait && !source.isScript;
      return require.evalModule(source.text, { filename: file, async, cache, forceTranspile: true });
    }
    function link(require: Jiti, importer: string): [Load, Load] {
      const loadId = (id: string, mayWait: boolean): unknown =>
        isBuiltin(id) || Object.hasOwn(virtualModules, id)
          ? require(id)
          : load(
              require,
              found(`${id}\0${importer}`, () => find(require, id, importer)),
              mayWait,
            );
      return [
        Object.assign((id: string) => loadId(id, false), require),
        (id) => Promise.resolve().then(() => loadId(id, true)),
      ];
    }
    const virtualModules = { ...libraries, [LINKER]: { link } };
    const jiti = createJiti(path, { virtualModules, transform, moduleCache: false, fsCache: false });
    try {
      return await load(
        jiti,
        found(path, () => jiti.resolve(path)),
        true,
      );
    } finally {
      forgetJson(path);
    }
  };
}

const isInstalled = (file: string): boolean => file.includes('node_modules');

function read(file: string): { text: string; isScript: boolean } {
  const text = readFileSync(file, 'utf8');
  return { text, isScript: isScript(file, text) };
}

function find(require: Jiti, id: string, importer: string): string {
  try {
    const file = require.resolve(id);
    noteInput(file);
    return file;
  } catch (error) {
    // The user may be about to write it.
    const stem = resolve(dirname(importer), id).replace(/\.[cm]?js$/, '');
    for (const extension of ['', ...(require.options.extensions ?? [])]) noteInput(stem + extension);
    throw error;
  }
}

/** JSON goes through Node's own cache. */
function forgetJson(path: string): void {
  const { cache } = createRequire(path);
  for (const file of Object.keys(cache)) {
    if (file.endsWith('.json') && !isInstalled(file)) Reflect.deleteProperty(cache, file);
  }
}

function memo<T>(): (key: string, make: () => T) => T {
  const values = new Map<string, T>();
  return (key, make) => {
    if (!values.has(key)) values.set(key, make());
    return values.get(key) as T;
  };
}
