import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { defineConfig } from 'tsup';
import { fingerprint, stamp } from '../../scripts/fingerprint.mjs';
import manifest from './package.json';

const here = import.meta.dirname;
const root = join(here, '../..');
const source = fingerprint(root);
const bundled = Object.keys(manifest.devDependencies).filter((name) => !name.startsWith('@types/'));
const isOurs = (name: string): boolean => name.startsWith('@pintos-ts/');

function sourceOf(name: string): string {
  const [, folder = '', entry = 'index'] = name.split('/');
  // The workbench has an entry for each of its files, so that a command loads only what it needs.
  return join(here, '..', folder, folder === 'workbench' ? 'src' : `src/${entry}.ts`);
}

function licenceOf(name: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const folder = folders.map((modules) => join(modules, name)).find(existsSync) as string;
  const file = readdirSync(folder).find((entry) => entry.startsWith('LICENSE')) as string;
  return `# ${name}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
}

// One CommonJS file is the form that Node starts fastest. It holds all that `check` needs: the devDependencies. Our
// own libraries are taken from their source, so that this also builds where no workspace is linked.
export default defineConfig({
  entry: { 'pintos-ts': 'src/main.ts' },
  format: 'cjs',
  target: 'node20',
  clean: true,
  publicDir: 'template',
  loader: { '.c': 'text' },
  esbuildOptions(options) {
    const entries = [...bundled.filter(isOurs), '@pintos-ts/testkit/internal'];
    options.alias = Object.fromEntries(entries.map((name) => [name, sourceOf(name)]));
    // Turns import() into a lazy require(), which spares the start-up of the ES module loader.
    options.supported = { 'dynamic-import': false };
  },
  onSuccess() {
    const licences = bundled.filter((name) => !isOurs(name)).map(licenceOf);
    writeFileSync(join(here, 'dist/THIRD-PARTY-NOTICES.txt'), licences.join('\n'));
    // In a clone, scripts/build.mjs adds the playground when it is first asked for.
    if (!process.env.WITHOUT_PLAYGROUND) {
      cpSync(join(root, 'packages/playground/dist'), join(here, 'dist'), { recursive: true });
    }
    stamp(root, source);
    return Promise.resolve();
  },
});
