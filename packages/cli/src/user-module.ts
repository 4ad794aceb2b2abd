import * as fixedPoint from '@pintos-ts/fixed-point';
import * as hwTimer from '@pintos-ts/hw-timer';
import * as kernelCore from '@pintos-ts/kernel-core';
import * as pintosTests from '@pintos-ts/pintos-tests';
import * as schedClassic from '@pintos-ts/sched-classic';
import * as schedMlfqs from '@pintos-ts/sched-mlfqs';
import * as schedPriority from '@pintos-ts/sched-priority';
import * as testkit from '@pintos-ts/testkit';
import * as trace from '@pintos-ts/trace';
import * as workload from '@pintos-ts/workload';
import { createJiti, type Jiti } from 'jiti';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isFile, locate } from './files.js';
import { UsageError } from './usage-error.js';

/** Lets a lone file import our packages with nothing installed beside it. */
const virtualModules = {
  '@pintos-ts/fixed-point': fixedPoint,
  '@pintos-ts/hw-timer': hwTimer,
  '@pintos-ts/kernel-core': kernelCore,
  '@pintos-ts/pintos-tests': pintosTests,
  '@pintos-ts/sched-classic': schedClassic,
  '@pintos-ts/sched-mlfqs': schedMlfqs,
  '@pintos-ts/sched-priority': schedPriority,
  '@pintos-ts/testkit': testkit,
  '@pintos-ts/trace': trace,
  '@pintos-ts/workload': workload,
};

/** Evaluates a user's file or package, and what it imports, afresh. */
export async function loadModule(name: string): Promise<Record<string, unknown>> {
  const jiti = createJiti(locate('index.js'), { virtualModules, moduleCache: false });
  let id = name;
  try {
    id = find(jiti, name);
    try {
      // In this form jiti evaluates ES modules itself. Node's loader would cache them, and miss our packages.
      return jiti(id);
    } catch (error) {
      if (!/\bawait\b/.test(String(error))) throw error;
      return await jiti.import(id);
    }
  } catch (error) {
    throw new UsageError(`cannot load ${name}: ${describe(error, id)}`);
  }
}

function find(jiti: Jiti, name: string): string {
  if (isFile(name)) return locate(name);
  const manifest = join(name, 'package.json');
  // A package can import itself by name, which is how a folder's `exports` are followed.
  const ownName = isFile(manifest) && (JSON.parse(readFileSync(locate(manifest), 'utf8')) as { name?: string }).name;
  const url =
    (ownName && jiti.esmResolve(ownName, { try: true, parentURL: locate(manifest) })) ||
    jiti.esmResolve(name, { try: true });
  if (!url) throw new Error('there is no such file or installed package');
  return url.startsWith('file:') ? fileURLToPath(url) : url;
}

export async function loadProgram(file: string): Promise<kernelCore.Program> {
  if (!isFile(file)) throw new UsageError(`cannot read ${file}: no such file`);
  if (!/\.[cm]?[jt]s$/.test(file)) throw new UsageError(`${file} is no .ts or .js program`);
  const module = await loadModule(file);
  const program = (module?.default ?? module) as Partial<kernelCore.Scenario> | undefined;
  if (typeof program === 'function' || typeof program?.arrivals === 'function') return program as kernelCore.Program;
  throw new UsageError(`${file} has no main: write export default function* main(api) { ... }`);
}

/** The message and the user's own line, without the loader's stack. */
function describe(error: unknown, file: string): string {
  const { message = String(error), stack = '' } = Object(error) as Partial<Error>;
  const summary = message.replace(/\nRequire stack:.*/s, '').replace(/\s*\n\s*/g, ' ');
  const frame = stack.split('\n').find((line) => /^\s+at /.test(line) && line.includes(file));
  return frame && !summary.includes(file) ? `${summary} (${frame.trim()})` : summary.trim();
}
