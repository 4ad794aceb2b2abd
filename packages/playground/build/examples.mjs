// Reads examples/: each workload, and each scheduler and program, with the files that it imports.
import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { read, root } from './repository.mjs';

const { basename, dirname } = posix;

const NO_EXAMPLE = /^(\.|(node_modules|dist|test|course|package\.json|tsconfig\.json)$)/;

/** So that counter.ts comes before counter-mended.ts. */
const stem = (path) => path.replace(/\.\w+$/, '');

function pathsIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !NO_EXAMPLE.test(name))
    .flatMap((entry) => (entry.isDirectory() ? pathsIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
    .sort((a, b) => (stem(a) < stem(b) ? -1 : 1));
}

function withImports(path, paths = new Set()) {
  if (paths.has(path) || !existsSync(join(root, path))) return paths;
  paths.add(path);
  for (const [, id] of read(path).matchAll(/from '(\.[^']*)'/g)) {
    withImports(posix.join(dirname(path), id.replace(/\.js$/, '.ts')), paths);
  }
  return paths;
}

/** A scheduler is the result of a call, and a program is a function. Rules and tests are for the command alone. */
const RUNNABLE = /^export default (function\b|(?!defineTest)\w+[<(])/m;

const isEntry = (path) => /\.(ya?ml|json|csv|tsv)$/.test(path) || (path.endsWith('.ts') && RUNNABLE.test(read(path)));

export function examples() {
  const commands = [...read('examples/README.md').matchAll(/`(?:pintos-ts|npm start --) ([^`]+)`/g)].map(([, line]) =>
    line.split(' '),
  );
  return pathsIn('examples')
    .filter(isEntry)
    .map((path) => {
      const group = path.split('/')[1];
      const [entry, ...helpers] = [...withImports(path)].map((each) => ({ name: basename(each), text: read(each) }));
      const command = commands.find((words) => `/${path}`.endsWith(`/${words[1]}`) && !words.includes('--plugin'));
      return {
        group,
        // The page has no folders to tell one index.ts from another.
        files: [{ ...entry, name: entry.name.replace(/^(index|program)(?=\.ts$)/, group) }, ...helpers],
        words: command?.slice(2) ?? [],
      };
    });
}
