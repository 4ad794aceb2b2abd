import { LIBRARY_NAMES } from '@pintos-ts/workbench/modules/libraries';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isFile, locate } from '../system/files.js';

/** Which of our libraries a folder is, by its package.json. */
export function libraryIn(folder: string): string | undefined {
  try {
    const { name } = JSON.parse(readFileSync(locate(join(folder, 'package.json')), 'utf8')) as { name?: unknown };
    return LIBRARY_NAMES.find((each) => each === name);
  } catch {
    return undefined;
  }
}

/** The folder under node_modules that a file was installed in. */
export const installedIn = (file: string): string | undefined =>
  /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];

/** As `mlfqs`, for a file of the package `@pintos-ts/sched-mlfqs`, be that in a checkout or installed. */
export function bundledIn(file: string): string | undefined {
  let folder = dirname(file);
  while (!isFile(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return /^@pintos-ts\/sched-(.+)/.exec(libraryIn(folder) ?? '')?.[1];
}
