// Holds each library's built types against its checked-in report. With --update it rewrites the reports.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const update = process.argv.includes('--update');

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
        // A type that is reachable is a promise too, even if it has no name outside.
        includeForgottenExports: true,
      },
    },
  });
  const result = Extractor.invoke(config, { localBuild: update, printApiReportDiff: true });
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
