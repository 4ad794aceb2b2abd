import type { Device, Program, Scenario } from '@pintos-ts/kernel-core';
import { createJiti } from 'jiti';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isFile, locate } from '../system/files.js';
import { noteInput } from '../system/inputs.js';
import { UsageError } from '../system/usage-error.js';
import { devicesIn } from './devices.js';
import { evaluator } from './evaluate.js';
import { describeUserError } from './user-error.js';

type Exports = Record<string, unknown>;

/** Evaluates a user's file or package. */
export const loadModule = (name: string): Promise<Exports> => moduleLoader(name)();

/** The same, afresh at every call. */
function moduleLoader(name: string): () => Promise<Exports> {
  let evaluate: (() => Promise<unknown>) | undefined;
  return async () => {
    try {
      evaluate ??= evaluator(find(name));
      return (await evaluate()) as Exports;
    } catch (error) {
      throw new UsageError(`cannot load ${name}: ${describeUserError(error)}`);
    }
  };
}

const EXTENSIONS = ['', '.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

function find(name: string): string {
  const manifest = join(name, 'package.json');
  [name, manifest].map(locate).forEach(noteInput);
  const isPath = /^\.{0,2}[\\/]|^\.\.?$|^\w:/.test(name);
  // jiti reads a name as a URL, which would end at a # or a ?. So it is asked only from inside a folder.
  const file =
    (isFile(name) && name) ||
    (isFile(manifest) && entryOf(ownName(manifest), manifest)) ||
    (isPath ? EXTENSIONS.map((end) => name + end).find(isFile) || entryOf('./', manifest) : entryOf(name, 'index.js'));
  if (!file || !isFile(file)) throw new Error('there is no such file or installed package');
  noteInput(locate(file));
  return realpathSync(locate(file));
}

/** A package can import itself by name, which is how a folder's `exports` are followed. */
const ownName = (manifest: string): string | undefined =>
  (JSON.parse(readFileSync(locate(manifest), 'utf8')) as { name?: string }).name;

function entryOf(id: string | undefined, importer: string): string | undefined {
  const url = id && createJiti(locate(importer), { fsCache: false }).esmResolve(id, { try: true });
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

export const isProgramFile = (file: string): boolean => /\.[cm]?[jt]s$/.test(file);

export interface ProgramFile {
  readonly program: Program;
  readonly devices: readonly Device[];
}

/** Returns a function that evaluates the program afresh at every call. */
export function programLoader(file: string): () => Promise<ProgramFile> {
  noteInput(locate(file));
  if (!isFile(file)) throw new UsageError(`cannot read ${file}: no such file`);
  if (!isProgramFile(file)) throw new UsageError(`${file} is no .ts or .js program`);
  const load = moduleLoader(file);
  return async () => {
    const module = await load();
    const program = (module?.default ?? module) as Partial<Scenario> | undefined;
    if (typeof program !== 'function' && typeof program?.arrivals !== 'function') {
      throw new UsageError(`${file} has no main: write export default function* main(api) { ... }`);
    }
    return { program: program as Program, devices: devicesIn(module, file) };
  };
}
