import { cruise } from 'dependency-cruiser';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, root, write } from './support.js';

// Lowest first. Names that share a floor may not use each other. Type imports count too.

const PACKAGES = [
  'fixed-point hw-timer',
  'kernel-core',
  'sched-priority sched-mlfqs sched-classic sched-fair sched-realtime pintos-tests workload trace',
  'testkit',
  'probe',
  'workbench',
  'playground',
  'cli',
];

const FOLDERS = {
  'kernel-core': ['types queue', 'state', 'report', 'sched', 'time', 'sync', 'smp', 'kit calls', 'boot', 'stack'],
  workload: ['check', 'table run', 'read'],
  trace: ['record', 'analyse', 'words', 'terminal export page'],
  testkit: ['search', 'workloads', 'contract rules', 'pintos promises', 'verify explore'],
  probe: ['workloads', 'log', 'c judge', 'report', 'search'],
  playground: ['work', 'jobs', 'worker page'],
  cli: ['system', 'output', 'loading', 'running real-kernel', 'marking', 'commands', 'parsing'],
};

/** For each name, the others on its floor and above. */
const outOfBounds = (floors) =>
  floors.flatMap((floor, level) =>
    floor.split(' ').map((name) => [
      name,
      floors
        .slice(level)
        .flatMap((each) => each.split(' '))
        .filter((other) => other !== name)
        .join('|'),
    ]),
  );

/** What a plugin could have written itself: these files use only each other, and what the core exports. */
const KIT = 'kit/|smp/placement|smp/assignment';

const forbidden = [
  {
    name: 'kit',
    from: { path: `^packages/kernel-core/src/(${KIT})` },
    to: {
      path: '^packages/kernel-core/src/',
      pathNot: `^packages/kernel-core/src/(${KIT}|types/|queue/queue|state/affinity)`,
    },
  },
  { name: 'ring', from: {}, to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } } },
  { name: 'node', from: { pathNot: '^packages/cli/' }, to: { dependencyTypes: ['core'] } },
  { name: 'scheduler', from: { path: '^packages/(testkit|probe)/' }, to: { path: '^(packages|@pintos-ts)/sched-' } },
  ...outOfBounds(PACKAGES).map(([name, others]) => ({
    name: 'package above',
    from: { path: `^packages/${name}/` },
    to: { path: `^(packages|@pintos-ts)/(${others})(/|$)` },
  })),
  ...Object.entries(FOLDERS).flatMap(([owner, floors]) =>
    outOfBounds(floors).map(([name, others]) => ({
      name: 'floor above',
      from: { path: `^packages/${owner}/src/${name}/` },
      to: { path: `^packages/${owner}/src/(${others})/` },
    })),
  ),
];

async function faultsIn(baseDir) {
  const sources = readdirSync(join(baseDir, 'packages')).map((name) => `packages/${name}/src`);
  const { output } = await cruise(
    sources.filter((folder) => existsSync(join(baseDir, folder))),
    {
      baseDir,
      validate: true,
      ruleSet: { forbidden },
      tsPreCompilationDeps: true,
      doNotFollow: { path: 'node_modules|dist|generated' },
    },
  );
  return output.summary.violations.map(({ rule, from, to }) => `${rule.name}: ${from} -> ${to}`);
}

test('no import goes up a floor, and no run-time imports form a ring', async () => {
  expect(await faultsIn(root)).toEqual([]);
});

test('those faults would be found', async () => {
  const folder = newFolder();
  const files = {
    'state/a.ts': "import type { B } from '../sync/b.js'; export type A = B;",
    'sync/b.ts': "import { c } from './c.js'; export const b = c; export type B = 1;",
    'sync/c.ts': "import { b } from './b.js'; export const c = b;",
    'kit/e.ts': "export type { A } from '../state/a.js';",
    'sync/d.ts': "export * from '@pintos-ts/trace'; export * from 'node:fs';",
  };
  for (const [name, text] of Object.entries(files)) write(join(folder, 'packages/kernel-core/src', name), text);
  const rules = (await faultsIn(folder)).map((fault) => fault.split(':')[0]);
  expect(rules.sort()).toEqual(['floor above', 'kit', 'node', 'package above', 'ring']);
});

test('every package and folder has a floor', () => {
  const foldersIn = (path) =>
    readdirSync(join(root, path), { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  const namesOn = (floors) => floors.flatMap((floor) => floor.split(' '));
  expect(namesOn(PACKAGES)).toEqual(expect.arrayContaining(foldersIn('packages')));
  for (const name of foldersIn('packages')) {
    const folders = foldersIn(`packages/${name}/src`);
    if (folders.length > 1) expect(namesOn(FOLDERS[name] ?? []), name).toEqual(expect.arrayContaining(folders));
  }
});
