import { openBench, type Bench } from '@pintos-ts/workbench/bench';
import { isUsageError, UsageError } from '@pintos-ts/workbench/usage-error';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeUsageError } from '../loading/user-error.js';
import { isProgramFile, userModule } from '../loading/user-module.js';
import { isFile } from '../system/files.js';

const DEEPEST = 5;
const NOT_THEIRS = /^(\.|node_modules$|__MACOSX$)|\.(d|test|spec|config)\.\w+$/;

/** The shallowest first. */
function codeFilesIn(folder: string, depth = 1): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NOT_THEIRS.test(name));
  const files = entries.map(({ name }) => join(folder, name)).filter((path) => isProgramFile(path) && isFile(path));
  const folders = entries.filter((entry) => entry.isDirectory() && depth < DEEPEST);
  const below = folders.flatMap(({ name }) => codeFilesIn(join(folder, name), depth + 1));
  const depthOf = (path: string): number => path.split(/[\\/]/).length;
  // What is in `dist` was built from some other file, perhaps long ago.
  const rank = (path: string): number => depthOf(path) + (/(^|[\\/])(dist|build)[\\/]/.test(path) ? DEEPEST : 0);
  return [...files, ...below].sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
}

/** Opens a bench with the file, in the current folder, whose scheduler has that name. Those named like it are tried first. */
export async function findScheduler(
  name: string,
  flags: readonly string[],
  onLoad: (file: string) => void,
): Promise<Bench> {
  const files = codeFilesIn('.');
  if (files.length === 0) throw new UsageError('there is no .ts or .js file, and no PintOS tree');
  const stemOf = (file: string): string =>
    basename(file)
      .replace(/\.\w+$/, '')
      .toLowerCase();
  const named = files.filter((file) => stemOf(file) === name);
  const alike = files.filter((file) => stemOf(file).includes(name));
  const others = files.filter((file) => readFileSync(file, 'utf8').includes(name));

  let nearest: string | undefined;
  for (const file of new Set([...named, ...alike, ...others])) {
    onLoad(file);
    try {
      const bench = await openBench({ flags, plugins: [userModule(file)] });
      const [module] = bench.modules;
      if (module?.has(name)) return bench;
      if (alike.includes(file))
        nearest ??= `the scheduler in ${file} is named "${module?.plugins[0]?.name}", not "${name}"`;
    } catch (error) {
      if (!isUsageError(error)) throw error;
      const isHelper = error.cause === undefined && error.name === 'UsageError';
      // To go on might be to mark an old copy in its place.
      if (named.includes(file) && !isHelper) throw error;
      if (alike.includes(file) || !isHelper) nearest ??= describeUsageError(error);
    }
  }
  throw new UsageError(nearest ?? `no file has a scheduler named "${name}"`);
}
