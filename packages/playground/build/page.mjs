// Writes dist/playground.html: the page, its worker, the guide, the manual and the examples, in one file.
// dist/assignment.html is the same with no answers in it, for `playground --assignment` to fill in.
import { build } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { examples } from './examples.mjs';
import { guide, starters } from './guide.mjs';
import { licences } from './licences.mjs';
import { manual, manualWithoutAnswers } from './manual.mjs';
import { members } from './members.mjs';
import { isSchedulerCode, withoutSchedulers } from './no-answers.mjs';
import { read, root } from './repository.mjs';

/** Frames and workers inherit it. No source but `blob:` and `data:` is named, so nothing can be loaded or sent. */
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' 'unsafe-eval'",
  "style-src 'unsafe-inline'",
  'img-src data:',
  'worker-src blob:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** So that this also works where no workspace is linked. */
const fromSource = {
  name: 'from-source',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^@pintos-ts\// }, ({ path }) => {
      const [, name, ...entry] = path.split('/');
      return { path: join(root, 'packages', name, `src/${entry.join('/') || 'index'}.ts`) };
    }),
};

const here = join(root, 'packages/playground');
const inputs = [];

async function bundle(entry, ...plugins) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: 'es2022',
    loader: { '.c': 'text' },
    plugins: [fromSource, ...plugins],
  });
  inputs.push(...Object.keys(metafile.inputs).map((path) => resolve(here, path)));
  return outputFiles[0].text;
}

const [script, style, worker, workerWithoutAnswers] = await Promise.all([
  bundle('src/page/main.ts'),
  bundle('src/page/style.css'),
  bundle('src/worker/main.ts'),
  bundle('src/worker/main.ts', withoutSchedulers),
]);
const shared = { members: members() };

function write(name, content) {
  // A "</" or a "<!" in the data, or a "<!--" in the script, could change where the element ends.
  const data = JSON.stringify({ ...shared, ...content }).replace(/<(?=[/!])/g, '\\u003c');
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>pintos-ts playground</title>
<style>${style}</style>
<body>
${read('packages/playground/src/page/body.html')}
<script type="application/json" id="assignment">null</script>
<script type="application/json" id="content">${data}</script>
<script>${script.replaceAll('<!--', '\\x3c!--')}</script>
</body>
</html>
`;
  mkdirSync(join(here, 'dist'), { recursive: true });
  writeFileSync(join(here, 'dist', name), page);
}

write('playground.html', {
  worker,
  starters: starters(),
  guide: guide(),
  examples: examples(),
  manual: [...manual(), licences(inputs)],
});
write('assignment.html', {
  worker: workerWithoutAnswers,
  starters: [],
  examples: examples().filter(({ files }) => !files.some(({ text }) => isSchedulerCode(text))),
  manual: [...manualWithoutAnswers(), licences(inputs)],
});
