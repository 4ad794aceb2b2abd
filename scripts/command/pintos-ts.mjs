#!/usr/bin/env node
// The command of a clone. It installs and builds first, if the source has changed.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fingerprint, isBuiltFrom, stamp } from '../fingerprint.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const source = fingerprint(root);

const wanted = isBuiltFrom(root, source) ? [] : ['command'];
// The fingerprint leaves out the playground, with its docs and examples, so it is built whenever it is asked for.
if (process.argv.includes('playground')) wanted.push('playground');

if (wanted.length > 0) {
  const { spawnSync } = await import('node:child_process');
  // pnpm installs the workspace first, if need be.
  const build = `npm run -s pnpm -- exec node scripts/build.mjs ${wanted.join(' ')}`;
  // Standard input may hold a workload, and standard output is for the command's result alone.
  const { status } = spawnSync(build, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  stamp(root, source);
}

createRequire(import.meta.url)(join(root, 'packages/cli/dist/pintos-ts.cjs'));
