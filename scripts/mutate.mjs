// Has Stryker plant faults in kernel-core, and lists those that the core's own tests miss.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const USAGE = 'Usage: npm run mutate -- [FILE or FOLDER ...] [--sample LINES] [--seed WORD] [--concurrency N]';
const CORE = fileURLToPath(new URL('../packages/kernel-core', import.meta.url));
const OUTPUT = join(CORE, '.stryker');
// Fetched on first use, so that an ordinary install is spared them. Stryker 10 needs Node 22.
const TOOLS = ['@stryker-mutator/core@9.6.1', '@stryker-mutator/vitest-runner@9.6.1', 'typescript@5.9'];

function refuse(message) {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const text = { type: 'string' };
  try {
    return parseArgs({ allowPositionals: true, options: { sample: text, seed: text, concurrency: text } });
  } catch (error) {
    refuse(error.message);
  }
}

function countOf(option, text) {
  return /^[1-9]\d*$/.test(text) ? Number(text) : refuse(`--${option} must be an integer of 1 or more, got "${text}"`);
}

/** The source files at a path, which is read from where npm was called, or else from the core's `src`. */
function sourcesAt(given) {
  const source = join(CORE, 'src');
  const path = [process.env.INIT_CWD ?? '.', source]
    .map((folder) => resolve(folder, given))
    .find((each) => each.startsWith(source) && existsSync(each));
  if (path === undefined) refuse(`"${given}" is not in packages/kernel-core/src`);
  const names = statSync(path).isDirectory() ? readdirSync(path, { recursive: true }) : [''];
  return names
    .map((name) => relative(CORE, join(path, name)).replaceAll('\\', '/'))
    .filter((name) => name.endsWith('.ts'));
}

/** Lines are drawn by a hash of their text, so an edit elsewhere leaves the sample much the same. */
function sampleOf(files, size, seed) {
  const lines = files.flatMap((file) =>
    readFileSync(join(CORE, file), 'utf8')
      .split('\n')
      .map((text, index) => ({ text, range: `${file}:${index + 1}-${index + 1}` }))
      .filter(({ text }) => /^\s+\w.*[;{]$/.test(text) && !file.startsWith('src/types/')),
  );
  return lines
    .map(({ text, range }) => ({
      range,
      lot: createHash('sha1')
        .update(seed + text)
        .digest()
        .readUInt32BE(),
    }))
    .sort((a, b) => a.lot - b.lot)
    .slice(0, size)
    .map(({ range }) => range);
}

const { values, positionals } = readArguments();
const files = (positionals.length > 0 ? positionals : [join(CORE, 'src')]).flatMap(sourcesAt);
const config = {
  testRunner: 'vitest',
  vitest: { related: false, configFile: join(OUTPUT, 'vitest.config.mjs') },
  mutate: values.sample === undefined ? files : sampleOf(files, countOf('sample', values.sample), values.seed ?? ''),
  concurrency: countOf('concurrency', values.concurrency ?? '1'),
  reporters: ['clear-text', 'html', 'progress'],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: join(OUTPUT, 'report.html') },
  // On a busy machine, a shorter wait would count slow survivors as caught.
  timeoutMS: 15_000,
  tempDirName: '.stryker',
  // Vitest would run the tests of a sandbox that was left behind.
  cleanTempDir: 'always',
  ignorePatterns: ['dist', '.stryker'],
};
mkdirSync(OUTPUT, { recursive: true });
writeFileSync(join(OUTPUT, 'config.json'), JSON.stringify(config));
// As in `npm test`, the test files share one process. Stryker drops the brackets of `(count as number)++`.
writeFileSync(
  config.vitest.configFile,
  `const transform = (code) => code.replace(/ as number(?=[+]{2}|--)/g, '');
export default { test: { isolate: false }, plugins: [{ name: 'brackets', enforce: 'pre', transform }] };`,
);

function runNode(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: CORE, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

// Not `npm exec`, which leaves out the tools that the workspace has, where Stryker cannot find them.
const quietly = ['--prefer-offline', '--legacy-peer-deps', '--no-audit', '--no-fund', '--loglevel=error'];
runNode(process.env.npm_execpath, 'install', '--prefix', OUTPUT, ...quietly, ...TOOLS);
runNode(join(OUTPUT, 'node_modules/@stryker-mutator/core/bin/stryker.js'), 'run', join(OUTPUT, 'config.json'));
