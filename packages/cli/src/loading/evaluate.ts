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
import { createJiti, type TransformOptions } from 'jiti';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isFile, locate } from '../system/files.js';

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

const base = locate('index.js');
const compiler = createJiti(base);
const compiled = new Map<string, string>();

/** `explore` evaluates a program a thousand times, so each file is compiled once. */
function compile(options: TransformOptions): { code: string } {
  const { filename = base, async } = options;
  const key = `${async} ${filename}`;
  const code = compiled.get(key) ?? pointAtSources(compiler.transform(options), dirname(filename));
  compiled.set(key, code);
  return { code };
}

/** TypeScript imports `x.ts` as `./x.js`. jiti works that out too, but takes milliseconds over it each time. */
function pointAtSources(code: string, folder: string): string {
  return code.replace(/(?<=\b(?:require|jitiImport)\(")(\.\.?\/[^"\\]+\.[cm]?)js(?="\))/g, (path, stem: string) =>
    !isFile(join(folder, path)) && isFile(join(folder, `${stem}ts`)) ? `${stem}ts` : path,
  );
}

/** Evaluates a module, and the user's files that it imports, afresh. */
export async function evaluate(path: string): Promise<unknown> {
  const jiti = createJiti(base, { virtualModules, moduleCache: false, fsCache: false, transform: compile });
  const { cache } = createRequire(base);
  const known = new Set(Object.keys(cache));
  try {
    // In this form jiti evaluates ES modules itself. Node's loader would cache them, and miss our packages.
    return jiti(path);
  } catch (error) {
    if (!/\bawait\b/.test(String(error))) throw error;
    return await jiti.evalModule(readFileSync(path, 'utf8'), { filename: path, async: true, forceTranspile: true });
  } finally {
    // CommonJS and JSON files go through Node's own cache all the same.
    for (const file of Object.keys(cache)) {
      if (!known.has(file) && !file.includes('node_modules')) Reflect.deleteProperty(cache, file);
    }
  }
}
