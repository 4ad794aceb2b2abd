import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

// Parsing and compiling would be a large part of a short run, so the command is loaded with V8's bytecode cache.

const bundleFile = join(__dirname, 'main.cjs');

/** Bytecode suits only the kind of Node that made it. Any other finds no cache, and compiles as usual. */
export const cacheFile = join(__dirname, `main-${process.version}-${process.platform}-${process.arch}.cache`);

export function runBundle(cachedData?: Buffer): Script {
  const source = `(function (require, __dirname) {${readFileSync(bundleFile, 'utf8')}\n})`;
  // The name is saved in the cache, so it must not be a path of the machine that builds.
  const script = new Script(source, { filename: '@pintos-ts/cli/dist/main.cjs', cachedData });
  (script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
  return script;
}
