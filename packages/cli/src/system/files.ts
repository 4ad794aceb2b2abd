import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { noteInput } from './inputs.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

const REASONS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'it exists already',
  EROFS: 'the file system is read-only',
};

const { npm_lifecycle_event: script, npm_package_name: project, INIT_CWD: typedIn = '.' } = process.env;
export const startedByNpmStart = script === 'start' && project === 'pintos-ts';

/** `npm start` moves to the project's root, but the user means the folder where they typed it. */
export function locate(path: string): string {
  return resolve(startedByNpmStart ? typedIn : '.', path);
}

/** Does something to a path that the user gave, and turns a failure into a usage error. */
export function withPath<T>(verb: string, path: string, action: (located: string) => T): T {
  if (verb === 'read') noteInput(locate(path));
  try {
    return action(locate(path));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new UsageError(`cannot ${verb} ${path}: ${REASONS[code] ?? message}`);
  }
}

export function isFile(path: string): boolean {
  try {
    return statSync(locate(path)).isFile();
  } catch {
    return false;
  }
}

export function isSameFile(one: string, other: string): boolean {
  if (!isFile(one) || !isFile(other)) return false;
  const [a, b] = [one, other].map((path) => statSync(locate(path), { bigint: true }));
  return a?.dev === b?.dev && a?.ino === b?.ino;
}

/** Leaves the path as it was. */
export function checkWritable(path: string): void {
  withPath('write', path, (located) => {
    const existed = existsSync(located);
    appendFileSync(located, '');
    if (!existed) rmSync(realpathSync(located));
  });
}

export function makeFolder(path: string): void {
  withPath('create', path, (located) => mkdirSync(located, { recursive: true }));
}

/** Saves under the first name that is free, or that holds this very text, and returns it. */
export function saveAsNew(stem: string, extension: string, text: string): string {
  for (let count = 1; ; count++) {
    const path = `${stem}${count === 1 ? '' : `-${count}`}${extension}`;
    if (!existsSync(locate(path))) save(path, text);
    if (isFile(path) && withPath('check', path, (located) => readFileSync(located, 'utf8')) === text) return path;
  }
}

export function save(path: string, text: string): void {
  withPath('write', path, (located) => writeFileSync(located, text));
}
