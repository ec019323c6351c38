// npm run api: fails if the public surface differs from the reports in docs/api. With --update, rewrites them.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const projectFolder = fileURLToPath(new URL('../..', import.meta.url));
const reportFolder = join(projectFolder, 'docs/api');
const reportTempFolder = mkdtempSync(join(tmpdir(), 'dom4ts-api-'));
process.on('exit', () => rmSync(reportTempFolder, { recursive: true }));
mkdirSync(reportFolder, { recursive: true });
const silent = { default: { logLevel: 'none' } };

for (const entry of ['', 'mapping', 'schema', 'xslt']) {
  const mainEntryPointFilePath = join(projectFolder, 'dist', entry, 'index.d.cts');
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(projectFolder, 'package.json'),
    configObject: {
      projectFolder,
      mainEntryPointFilePath,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { strict: true, module: 'nodenext', lib: ['es2022'], types: [] },
          files: [mainEntryPointFilePath],
        },
      },
      apiReport: { enabled: true, reportFileName: entry || 'dom4ts', reportFolder, reportTempFolder },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  const messageCallback = (message) => (message.handled = message.logLevel !== 'error');
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    localBuild: process.argv.includes('--update'),
    messageCallback,
  });
  if (errorCount > 0 || (apiReportChanged && !process.argv.includes('--update'))) {
    console.error(`The API of dom4ts/${entry} has changed. If that is meant, run: npm run api -- --update`);
    process.exitCode = 1;
  }
}
