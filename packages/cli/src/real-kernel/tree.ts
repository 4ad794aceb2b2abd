import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isFile, locate, withPath } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

/** A kernel that its owner has built. */
export interface BuiltKernel {
  /** Of `kernel.bin`. */
  readonly path: string;
  readonly image: Uint8Array;
  readonly loader: Uint8Array;
  /** A source file that has changed since, if there is one. */
  readonly newerSource: string | undefined;
}

/** The folder that holds `threads` and `tests`, given the tree, its `src`, `threads`, or the build folder. */
export function sourceFolderOf(given: string): string | undefined {
  withPath('open', given, (located) => readdirSync(located));
  return ['.', 'src', 'pintos', 'pintos/src', '..', '../..']
    .map((step) => join(given, step))
    .find((folder) => isFile(join(folder, 'threads/thread.c')));
}

export function findKernel(given: string): BuiltKernel {
  const source = sourceFolderOf(given);
  const build = source === undefined || isFile(join(given, 'kernel.bin')) ? given : join(source, 'threads/build');
  const path = join(build, 'kernel.bin');
  if (!isFile(path) || !isFile(join(build, 'loader.bin'))) {
    throw new UsageError(
      source === undefined
        ? `${given} has neither threads/thread.c nor a kernel.bin and loader.bin. Name a PintOS tree, its src, or its build folder`
        : `there is no built kernel in ${build}. Run make in ${join(source, 'threads')}`,
    );
  }
  const read = (file: string): Uint8Array => withPath('read', file, (located) => readFileSync(located));
  const newerSource = source === undefined ? undefined : changedSince(path, source);
  return { path, image: read(path), loader: read(join(build, 'loader.bin')), newerSource };
}

function changedSince(kernel: string, source: string): string | undefined {
  const timeOf = (path: string): number => statSync(locate(path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return ['threads', 'devices']
    .map((name) => join(source, name))
    .filter((folder) => timeOf(folder) > 0)
    .flatMap((folder) => readdirSync(locate(folder)).map((name) => join(folder, name)))
    .find((path) => /\.[ch]$/.test(path) && timeOf(path) > timeOf(kernel));
}

/** Says whose code is judged. */
export function describeKernel({ path, newerSource }: BuiltKernel): string {
  const warning = `\nwarning: ${newerSource} has changed since this kernel was built. Run make to have the change judged`;
  return `Judging ${path}.${newerSource === undefined ? '' : warning}`;
}

/** The PintOS tree in a submission's folder, which may have it one folder down, or only its build. */
export function treeWithin(folder: string): string | undefined {
  const holdsTree = (path: string): boolean =>
    ['threads/thread.c', 'src/threads/thread.c', 'kernel.bin'].some((file) => isFile(join(path, file)));
  try {
    return [folder, ...readdirSync(folder).map((name) => join(folder, name))].find(holdsTree);
  } catch {
    // Marking it as scheduler files will give the reason.
    return undefined;
  }
}
