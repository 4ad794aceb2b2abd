// Tells in milliseconds whether the command was built from the source as it is now.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT_FILES = ['pnpm-lock.yaml', 'tsconfig.base.json'];
const COMMAND = 'packages/cli';
const STAMP = `${COMMAND}/dist/source.sha256`;
const NEEDED = [STAMP, `${COMMAND}/dist/pintos-ts.cjs`, `${COMMAND}/node_modules`];

/** What a build writes or does not read, and what editors leave behind. */
const IS_NO_SOURCE = /^(node_modules|dist|test|api|README\.md|CHANGELOG\.md)$/;
const IS_LITTER = /^\.|~$|\.generated\.js$|\.bundled_/;

/** A hash of the command's package and of those that it bundles. The playground is a file beside the bundle. */
export function fingerprint(root) {
  const hash = createHash('sha256');
  function add(path) {
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${path} ${stats.size}\n`).update(readFileSync(join(root, path)));
    else if (stats?.isDirectory()) for (const name of namesIn(path)) add(`${path}/${name}`);
  }
  const namesIn = (folder) =>
    readdirSync(join(root, folder))
      .filter((name) => !IS_LITTER.test(name))
      .sort();

  const { devDependencies } = JSON.parse(readFileSync(join(root, COMMAND, 'package.json'), 'utf8'));
  const bundled = Object.keys(devDependencies).filter((name) => /^@pintos-ts\/(?!playground$)/.test(name));
  ROOT_FILES.forEach(add);
  for (const folder of [COMMAND, ...bundled.map((name) => name.replace('@pintos-ts', 'packages'))]) {
    for (const name of namesIn(folder)) if (!IS_NO_SOURCE.test(name)) add(`${folder}/${name}`);
  }
  return hash.digest('hex');
}

/** Take the fingerprint before the build, so that a file saved meanwhile counts as changed. */
export function stamp(root, builtFrom) {
  writeFileSync(join(root, STAMP), builtFrom);
}

export function isBuiltFrom(root, source) {
  return NEEDED.every((path) => existsSync(join(root, path))) && readFileSync(join(root, STAMP), 'utf8') === source;
}
