import { lexer } from 'marked';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder, root, run, shell, write } from './support.js';

// Each page is followed from top to bottom in a folder of its own. docs/development.md lists the kinds of block.

const pages = [
  'README.md',
  'examples/README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(root, 'packages')).map((name) => `packages/${name}/README.md`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const blocksOf = (page) => lexer(textOf(page)).filter(({ type }) => type === 'code');

const home = newFolder();
symlinkSync(join(import.meta.dirname, 'node_modules'), join(home, 'node_modules'), 'junction');
write(join(home, 'package.json'), '{ "type": "module" }');
const compiled = [];
/** By its real path, since pnpm's scripts may look for the program relative to themselves. */
const tool = (name) => `'${join(import.meta.dirname, 'node_modules/.bin', name)}'`;

function follow(page) {
  const folder = join(home, page.replaceAll('/', '-'));
  cpSync(join(root, 'examples'), join(folder, 'examples'), {
    recursive: true,
    filter: (path) => !/node_modules|\.turbo/.test(path.slice(root.length)),
  });
  let printed;
  for (const [index, { lang, text }] of blocksOf(page).entries()) {
    const [kind, name = `example.${kind}`] = lang.split(' ');
    const path = join(folder, name);
    if (kind === 'console') replay(text, folder);
    else if (lang === 'text output') expect(printed).toBe(`${text}\n`);
    else if (kind === 'diff') write(path, patched(readFileSync(path, 'utf8'), text));
    else if (kind !== 'sh' && kind !== 'text') write(path, `${text}\n`);

    if (!name.endsWith('.ts')) continue;
    // A copy is compiled, since a later block may change the file.
    compiled.push(join(folder, `block-${index}.ts`));
    cpSync(path, compiled.at(-1));
    printed = run(
      `${name.endsWith('.test.ts') ? `${tool('vitest')} run --root . --dir .` : tool('jiti')} ./${name}`,
      folder,
    );
  }
}

function patched(source, diff) {
  const side = (hunk, other) =>
    hunk
      .split('\n')
      .filter((line) => !line.startsWith(other))
      .map((line) => line.slice(1))
      .join('\n');
  return diff.split('\n@@\n').reduce((text, hunk) => {
    expect(text).toContain(side(hunk, '+'));
    return text.replace(side(hunk, '+'), () => side(hunk, '-'));
  }, source);
}

function replay(session, folder) {
  for (const entry of session.split(/^\$ /m).slice(1)) {
    const [command, ...lines] = entry.trimEnd().split('\n');
    const program = `pintos-ts() { node '${join(root, 'packages/cli/dist/pintos-ts.cjs')}' "$@"; }`;
    const { status, stdout } = shell(`${program}; ${command} 2>&1`, folder, { COLUMNS: '80' });
    // Only a command whose output is shown may fail.
    if (lines.length === 0) expect(status, `${command}\n${stdout}`).toBe(0);
    const pattern = lines.map((line) => (line === '...' ? '(?:.*\\n)*?' : `${line.replace(/[^\w ]/g, '\\$&')}\\n`));
    expect(stdout, command).toMatch(new RegExp(`^${pattern.join('')}`));
  }
}

describe('the code runs as shown', () => {
  test.each(pages.filter((page) => blocksOf(page).some(({ lang }) => lang !== 'sh')))('%s', follow);

  test('and compiles under strict TypeScript', () => {
    expect(compiled.length).toBeGreaterThan(10);
    const options = '--strict --noEmit --skipLibCheck --module nodenext --target es2022 --types node';
    run(`${tool('tsc')} ${options} ${compiled.map((path) => `'${path}'`).join(' ')}`, home);
  });
});

test.each(pages)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    lexer(readFileSync(path, 'utf8'))
      .filter(({ type }) => type === 'heading')
      .map(({ text }) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const [, file, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)) {
    const path = file ? join(root, dirname(page), file) : join(root, page);
    expect(existsSync(path), file).toBe(true);
    // A package's README is read in its tarball too, where nothing else of the repository is.
    if (page.startsWith('packages/')) expect(relative(join(root, dirname(page)), path), file).not.toMatch(/^\.\./);
    if (anchor) expect(anchorsOf(path)).toContain(anchor);
  }
});
