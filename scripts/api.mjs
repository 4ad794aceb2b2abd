// Holds each library's built types against its checked-in report. With --update it rewrites the reports.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const update = process.argv.includes('--update');

const HIDDEN = [
  // With it, any number could pass for a `Fixed`.
  'brand',
];

/** A user can import every type that a public signature names, if only from the package's main entry. */
function failIfForgotten(message, folder) {
  if (message.messageId !== 'ae-forgotten-export') return;
  message.handled = true;
  const [, symbol] = /"(.*?)"/.exec(message.text);
  const main = readFileSync(resolve(folder, 'dist/index.d.ts'), 'utf8');
  if (HIDDEN.includes(symbol) || new RegExp(`^export \\{.* ${symbol}(,| \\})`, 'm').test(main)) return;
  console.error(message.formatMessageWithLocation(process.cwd()));
  process.exitCode = 1;
}

function isRecorded(folder, types) {
  const name = basename(types, '.d.ts');
  mkdirSync(resolve(folder, 'api'), { recursive: true });
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: resolve(folder, types),
      compiler: { tsconfigFilePath: resolve(folder, 'tsconfig.json') },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve(folder, 'api'),
        reportTempFolder: resolve(folder, 'node_modules/.api'),
        includeForgottenExports: true,
      },
    },
  });
  const result = Extractor.invoke(config, {
    localBuild: update,
    printApiReportDiff: true,
    messageCallback: (message) => failIfForgotten(message, folder),
  });
  return result.succeeded && (update || !result.apiReportChanged);
}

for (const name of readdirSync('packages')) {
  const folder = resolve('packages', name);
  const { exports = {} } = JSON.parse(readFileSync(resolve(folder, 'package.json'), 'utf8'));
  for (const [path, entry] of Object.entries(exports)) {
    if (path === './internal') continue;
    const types = (entry.import ?? entry).types;
    if (types === undefined || isRecorded(folder, types)) continue;
    console.error(
      `The API of ${name} has changed. If that is meant, run "npm run api -- --update" and add a changeset.`,
    );
    process.exitCode = 1;
  }
}
