import { defineConfig } from 'tsup';

/** Every library ships as ESM and CommonJS, each with its own types. */
export default defineConfig({
  format: ['esm', 'cjs'],
  dts: true,
  clean: true,
  target: 'es2022',
});
