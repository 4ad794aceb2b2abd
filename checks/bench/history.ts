import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** The release whose behaviour and speed later ones are held to. */
export const RELEASE = '5184661';

const PACKAGES = [
  'fixed-point',
  'hw-timer',
  'kernel-core',
  'sched-classic',
  'sched-mlfqs',
  'sched-priority',
  'pintos-tests',
  'workload',
];

const git = (...words: string[]): string => execFileSync('git', words, { encoding: 'utf8' });

/**
 * Loads a module of checks/ with a copy of our libraries all to itself: those of a commit in git's history, or without
 * one those of the working tree.
 */
export async function loadWithLibraries<Module>(path: string, commit?: string): Promise<Module> {
  const root = git('rev-parse', '--show-toplevel').trim();
  const scratch = mkdtempSync(join(tmpdir(), 'pintos-ts-'));
  try {
    if (commit !== undefined) copySources(commit, scratch);
    const entryOf = (name: string): string => join(commit ? scratch : root, 'packages', name, 'src/index.ts');
    const outfile = join(scratch, 'module.cjs');
    await build({
      entryPoints: [join(root, 'checks', path)],
      alias: Object.fromEntries(PACKAGES.map((name) => [`@pintos-ts/${name}`, entryOf(name)])),
      nodePaths: [join(root, 'node_modules')],
      tsconfig: join(root, 'tsconfig.base.json'),
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      outfile,
    });
    return createRequire(outfile)(outfile) as Module;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function copySources(commit: string, folder: string): void {
  const folders = PACKAGES.map((name) => `packages/${name}/src`);
  for (const file of git('ls-tree', '-r', '--full-tree', '--name-only', commit, ...folders)
    .trim()
    .split('\n')) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), git('show', `${commit}:${file}`));
  }
}
