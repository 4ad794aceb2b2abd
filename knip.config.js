import { readdirSync, readFileSync } from 'node:fs';

const manifests = readdirSync('packages').map((name) => JSON.parse(readFileSync(`packages/${name}/package.json`)));
const neededBy = (manifest) => Object.keys(manifest.dependencies ?? {});
const listedBy = (manifest) => Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
const libraries = manifests.filter(({ exports }) => exports);

export default {
  // A type in an exported signature stays exported, though no file imports it yet.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // knip's reader of TypeDoc's configuration crashes on a plugin that is a function.
  typedoc: false,
  workspaces: {
    '.': {
      entry: ['scripts/*.mjs', 'tsup.library.ts', 'typedoc.config.js'],
      // An install from git builds in the root, so the root repeats what the packages need. The tools run through pnpm.
      ignoreDependencies: [...manifests.flatMap(listedBy), 'prettier', 'turbo'],
    },
    checks: {
      // The docs' code imports the packages, and the tests run the tools by their paths.
      ignoreDependencies: ['@pintos-ts/.*', '@arethetypeswrong/cli', 'jiti', 'publint'],
    },
    // A student's mlfqs.ts needs it, and the starter does not yet.
    'examples/course': { ignoreDependencies: ['@pintos-ts/fixed-point'] },
    'examples/races': { entry: ['src/*.ts'] },
    'packages/cli': {
      // An option chooses which of the two to load, and knip cannot follow that.
      entry: ['src/main.ts', 'src/commands/compare{,-promises}.ts'],
      // It bundles the libraries, so it needs what they need.
      ignoreDependencies: [...libraries.flatMap(neededBy), '@pintos-ts/playground'],
    },
    'packages/pintos-tests': { entry: ['src/index.ts', 'src/vitest.ts'] },
    // The build puts the last in the place of the bundled schedulers.
    'packages/playground': { entry: ['src/page/main.ts', 'src/worker/main.ts', 'src/worker/nothing-bundled.ts'] },
    'packages/testkit': { entry: ['src/index.ts', 'src/internal.ts', 'src/vitest.ts'] },
    'packages/trace': { entry: ['src/index.ts', 'src/page/main.ts'] },
    // Each file is an entry, but only the two front ends import them.
    'packages/workbench': { includeEntryExports: true },
  },
};
