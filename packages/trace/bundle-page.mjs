// Turns src/page into three strings, which toHtml() puts into every page.
import { buildSync } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

function bundle(file) {
  const { outputFiles } = buildSync({
    entryPoints: [pathOf(`src/page/${file}`)],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
    // From source, so that this also works where no workspace is linked.
    alias: {
      '@pintos-ts/hw-timer': pathOf('../hw-timer/src/index.ts'),
      '@pintos-ts/kernel-core': pathOf('../kernel-core/src/index.ts'),
    },
  });
  return outputFiles[0].text;
}

const parts = {
  script: bundle('main.ts'),
  style: bundle('style.css'),
  body: readFileSync(pathOf('src/page/body.html'), 'utf8'),
};
writeFileSync(
  pathOf('src/export/page.generated.js'),
  Object.entries(parts)
    .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`)
    .join(''),
);
