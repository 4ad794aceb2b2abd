import type * as kernelCore from '@pintos-ts/kernel-core';
import type * as schedClassic from '@pintos-ts/sched-classic';
import type * as schedMlfqs from '@pintos-ts/sched-mlfqs';
import type * as schedPriority from '@pintos-ts/sched-priority';
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The release whose behaviour and speed later ones are held to. */
export const RELEASE = '5184661';

export type Libraries = typeof kernelCore & typeof schedClassic & typeof schedMlfqs & typeof schedPriority;

const EXPORTED = ['kernel-core', 'sched-classic', 'sched-mlfqs', 'sched-priority'];
const PACKAGES = ['fixed-point', 'hw-timer', ...EXPORTED];

const git = (...words: string[]): string => execFileSync('git', words, { encoding: 'utf8' });

/** Builds the kernel and its schedulers from a commit in git's history, or without one from the working tree. */
export async function loadLibraries(commit?: string): Promise<Libraries> {
  const root = git('rev-parse', '--show-toplevel').trim();
  const scratch = mkdtempSync(join(tmpdir(), 'pintos-ts-'));
  try {
    if (commit !== undefined) copySources(commit, scratch);
    const entryOf = (name: string): string => join(commit ? scratch : root, 'packages', name, 'src/index.ts');
    const outfile = join(scratch, 'libraries.mjs');
    await build({
      stdin: { contents: EXPORTED.map((name) => `export * from '@pintos-ts/${name}';`).join(''), resolveDir: root },
      alias: Object.fromEntries(PACKAGES.map((name) => [`@pintos-ts/${name}`, entryOf(name)])),
      nodePaths: [join(root, 'node_modules')],
      tsconfig: join(root, 'tsconfig.base.json'),
      bundle: true,
      format: 'esm',
      outfile,
    });
    return (await import(pathToFileURL(outfile).href)) as Libraries;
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
