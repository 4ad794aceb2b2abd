import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

// Parsing and compiling would be a large part of a short run, so the command is loaded with V8's bytecode cache.

/** Bytecode suits only the kind of Node that made it. Any other finds no cache, and compiles as usual. */
const cacheFile = join(__dirname, `main-${process.version}-${process.platform}-${process.arch}.cache`);

/** V8 accepts bytecode for any source of the same length, so the cache begins with the source that it was made from. */
function bytecodeOf(source: Buffer): Buffer | undefined {
  const cache = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  return cache?.subarray(0, source.length).equals(source) ? cache.subarray(source.length) : undefined;
}

/** Runs the command. Returns a function that caches what has been compiled by the time it is called. */
export function runBundle(): () => void {
  const source = readFileSync(join(__dirname, 'main.cjs'));
  const script = new Script(`(function (require, __dirname) {${source.toString()}\n})`, {
    // The name is saved in the cache, so it must not be a path of the machine that builds.
    filename: '@pintos-ts/cli/dist/main.cjs',
    cachedData: bytecodeOf(source),
  });
  (script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
  return () => writeFileSync(cacheFile, Buffer.concat([source, script.createCachedData()]));
}
