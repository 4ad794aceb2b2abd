#!/usr/bin/env node
// The command of a clone. It installs and builds first, if the source has changed.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fingerprint, isBuiltFrom, stamp } from '../fingerprint.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const source = fingerprint(root);

// The playground also holds docs and examples. Editing those must not make every other command wait for a build.
if (!isBuiltFrom(root, source) || process.argv.includes('playground')) {
  const { spawnSync } = await import('node:child_process');
  const build = 'npm run -s turbo -- build --filter=@pintos-ts/cli --output-logs=errors-only';
  // Standard input may hold a workload, and standard output is for the command's result alone.
  const { status } = spawnSync(build, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  stamp(root, source);
}

createRequire(import.meta.url)(join(root, 'packages/cli/dist/pintos-ts.cjs'));
