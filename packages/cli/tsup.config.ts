import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsup';
import manifest from './package.json';

const sourceOf = (name: string): string =>
  fileURLToPath(new URL(`../${name.replace('@pintos-ts/', '')}/src/index.ts`, import.meta.url));

// One CommonJS file is the form that Node starts fastest. The libraries are bundled from their source, so that this
// also builds where no workspace is linked.
export default defineConfig({
  entry: { 'pintos-ts': 'src/main.ts' },
  format: 'cjs',
  target: 'node20',
  clean: true,
  publicDir: 'template',
  esbuildOptions(options) {
    options.alias = Object.fromEntries(
      Object.keys(manifest.devDependencies)
        .filter((name) => name.startsWith('@pintos-ts/'))
        .map((name) => [name, sourceOf(name)]),
    );
    // Turns import() into a lazy require(), which spares the start-up of the ES module loader.
    options.supported = { 'dynamic-import': false };
  },
});
