import type { Program, Scenario } from '@pintos-ts/kernel-core';
import { createJiti } from 'jiti';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { evaluate } from './evaluate.js';
import { isFile, locate } from '../system/files.js';
import { UsageError } from '../system/usage-error.js';
import { describeUserError } from './user-error.js';

/** Evaluates a user's file or package afresh. */
export async function loadModule(name: string): Promise<Record<string, unknown>> {
  try {
    return (await evaluate(find(name))) as Record<string, unknown>;
  } catch (error) {
    throw new UsageError(`cannot load ${name}: ${describeUserError(error)}`);
  }
}

function find(name: string): string {
  if (isFile(name)) return locate(name);
  const jiti = createJiti(locate('index.js'));
  const manifest = join(name, 'package.json');
  // A package can import itself by name, which is how a folder's `exports` are followed.
  const ownName = isFile(manifest) && (JSON.parse(readFileSync(locate(manifest), 'utf8')) as { name?: string }).name;
  const url =
    (ownName && jiti.esmResolve(ownName, { try: true, parentURL: locate(manifest) })) ||
    jiti.esmResolve(name, { try: true });
  if (!url) throw new Error('there is no such file or installed package');
  return url.startsWith('file:') ? fileURLToPath(url) : url;
}

export const isProgramFile = (file: string): boolean => /\.[cm]?[jt]s$/.test(file);

export async function loadProgram(file: string): Promise<Program> {
  if (!isFile(file)) throw new UsageError(`cannot read ${file}: no such file`);
  if (!isProgramFile(file)) throw new UsageError(`${file} is no .ts or .js program`);
  const module = await loadModule(file);
  const program = (module?.default ?? module) as Partial<Scenario> | undefined;
  if (typeof program === 'function' || typeof program?.arrivals === 'function') return program as Program;
  throw new UsageError(`${file} has no main: write export default function* main(api) { ... }`);
}
