// Holds each library's built types against its checked-in report. With --update it rewrites the reports.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const update = process.argv.includes('--update');

const HIDDEN = [
  // With it, any number could pass for a `Fixed`.
  'brand',
];

/** A user can import every type that a public signature names. */
function failIfForgotten(message) {
  if (message.messageId !== 'ae-forgotten-export') return;
  message.handled = true;
  if (HIDDEN.some((name) => message.text.includes(`"${name}"`))) return;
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
    messageCallback: failIfForgotten,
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
