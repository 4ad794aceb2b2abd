import { openBench, type Bench } from '@pintos-ts/workbench/bench';
import { isCode } from '@pintos-ts/workbench/sources';
import { isUsageError, UsageError } from '@pintos-ts/workbench/usage-error';
import { SourceError } from '@pintos-ts/workbench/user-module';
import { whyPassedOver } from '@pintos-ts/workbench/whose-code';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readSource } from '../loading/node-host.js';
import { libraryIn } from '../loading/packages.js';
import { describeUsageError } from '../loading/user-error.js';
import { userModule } from '../loading/user-module.js';
import { isFile } from '../system/files.js';

const DEEPEST = 8;
const NOT_THEIRS = /^(\.|node_modules$|__MACOSX$)|\.(d|test|spec|config)\.\w+$/;
/** A word in a path which says that the file was built from another, or is an earlier state of it. */
const SET_ASIDE = /(?<![a-z])(dist|build|out|old|backups?|bak|copy|orig(inal)?|starters?|templates?)(?![a-z])/i;

/** A submission may hold a whole checkout of ours. */
function codeFilesIn(folder: string, depth = 1): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NOT_THEIRS.test(name));
  const files = entries.map(({ name }) => join(folder, name)).filter((path) => isCode(path) && isFile(path));
  const folders = entries
    .filter((entry) => entry.isDirectory() && depth < DEEPEST)
    .map(({ name }) => join(folder, name))
    .filter((path) => libraryIn(path) === undefined);
  return [...files, ...folders.flatMap((path) => codeFilesIn(path, depth + 1))];
}

const withoutExtension = (file: string): string => file.replace(/\.\w+$/, '');
const stemOf = (file: string): string => withoutExtension(basename(file)).toLowerCase();

/** The likeliest first. JavaScript beside TypeScript was probably compiled from it, perhaps long ago. */
function candidatesFor(name: string, files: readonly string[]): string[] {
  const ranksOf = (file: string): number[] => [
    Number(SET_ASIDE.test(file)),
    stemOf(file) === name ? 0 : stemOf(file).includes(name) ? 1 : 2,
    file.split(/[\\/]/).length,
    Number(file.endsWith('js')),
  ];
  const order = (a: string, b: string): number =>
    ranksOf(a)
      .map((rank, index) => rank - (ranksOf(b)[index] as number))
      .find(Boolean) ?? (a < b ? -1 : 1);
  const mayHold = (file: string): boolean =>
    file.toLowerCase().includes(name) ||
    readSource(file).includes(name) ||
    (definesScheduler(file) && namesIn(file).length === 0);
  return files.filter(mayHold).sort(order);
}

// These go by a file's text alone, since it may not load.
const definesScheduler = (file: string): boolean => /\bdefineScheduler\b|\bcreate\s*[(:]/.test(readSource(file));
const namesIn = (file: string): string[] => readSource(file).match(/(?<=\bname\s*[:=]\s*['"`])[\w-]+/g) ?? [];

interface Found {
  readonly bench: Bench;
  /** Other files that might as well have been meant. */
  readonly rivals: readonly string[];
}

/** Opens a bench with the file, in the current folder, whose scheduler has that name. */
export async function findScheduler(
  name: string,
  flags: readonly string[],
  onLoad: (file: string) => void,
): Promise<Found> {
  const files = codeFilesIn('.');
  if (files.length === 0) throw new UsageError('there is no .ts or .js file, and no PintOS tree');
  const candidates = candidatesFor(name, files);
  const claimsName = (file: string): boolean => definesScheduler(file) && namesIn(file).includes(name);

  let nearest: string | undefined;
  for (const file of candidates) {
    const isAlike = stemOf(file).includes(name);
    onLoad(file);
    try {
      const bench = await openBench({ flags, plugins: [userModule(file)] });
      const [module] = bench.modules;
      if (module?.has(name)) {
        const isRival = (other: string): boolean => claimsName(other) && readSource(other) !== readSource(file);
        return { bench, rivals: claimsName(file) ? candidates.filter(isRival) : [] };
      }
      nearest ??= module && whyPassedOver(module, name);
      if (isAlike) nearest ??= `the scheduler in ${file} is named "${module?.plugins[0]?.name}", not "${name}"`;
    } catch (error) {
      if (!isUsageError(error)) throw error;
      // To go on might be to mark an old copy in its place. But a helper may have the name, or fail by itself.
      const isBroken = (error.cause instanceof SourceError || definesScheduler(file)) && error.cause !== undefined;
      if (isBroken && (stemOf(file) === name || claimsName(file))) throw error;
      if (isAlike || isBroken) nearest ??= describeUsageError(error);
    }
  }
  throw new UsageError(nearest ?? `no file has a scheduler named "${name}"`);
}
