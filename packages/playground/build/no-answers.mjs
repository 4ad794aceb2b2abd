// Keeps every scheduler out of an assignment's page. A course may set any of them, not only PintOS's two.
import { build } from 'esbuild';
import { join } from 'node:path';
import { root } from './repository.mjs';

export const isSchedulerCode = (text) =>
  /\b(defineScheduler|stackSchedulers|enqueue|shouldPreempt)\b|@pintos-ts\/sched-/.test(text);

const isSchedulerSource = (path) => path.startsWith(join(root, 'packages/sched-'));

/** A scheduler package keeps the names of its exports, so that an import of one is told why it cannot work. */
async function hollowed(path) {
  const { metafile } = await build({
    entryPoints: [path],
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const [{ exports }] = Object.values(metafile.outputs);
  const refusal = (name) => JSON.stringify(`${name} is a bundled scheduler's, and an assignment's page has none`);
  return exports.map((name) => `export function ${name}() { throw new Error(${refusal(name)}); }`).join('\n');
}

/** A plugin for esbuild. */
export const withoutSchedulers = {
  name: 'without-schedulers',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]workbench[\\/]src[\\/]bundled\.ts$/ }, () => ({
      contents: "export * from './nothing-bundled.js';",
      resolveDir: join(root, 'packages/playground/src/worker'),
    }));
    onLoad({ filter: /\.ts$/ }, async ({ path }) =>
      isSchedulerSource(path) ? { contents: await hollowed(path) } : undefined,
    );
  },
};
