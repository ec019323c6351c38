// npm run test:install: installs the package outside the checkout, from a tarball and from git, and uses it there.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { npm, pack, PROJECT, run, scratchFolder } from './support.js';

const scratch = scratchFolder();
const tool = (cwd, name, ...args) => run(cwd, join(PROJECT, 'node_modules/.bin', name), args);

const { tarball, files } = pack(scratch);
assert.deepEqual(files.filter((path) => !/^dist\/.*\.(c?js|d\.c?ts)$/.test(path)).sort(), [
  'LICENSE',
  'README.md',
  'dist/cli/package.json',
  'package.json',
]);
tool(PROJECT, 'publint', '--strict', tarball);
tool(PROJECT, 'attw', tarball);

const USE = `console.log(DocumentHelper.parseText('<r n="1"/>').valueOf('string-join((//@n, 2))') + m.string('.').parse(DocumentHelper.createText('3')));`;
const FILES = {
  'package.json': '{ "private": true }',
  'a.xml': '<r><v>1</v></r>',
  'use.mjs': `import { DocumentHelper } from 'dom4ts'; import { m } from 'dom4ts/mapping'; ${USE}`,
  'use.cjs': `const { DocumentHelper } = require('dom4ts'); const { m } = require('dom4ts/mapping'); ${USE}`,
  'peer.mjs': `import { DocumentHelper } from 'dom4ts'; import { compileSchema } from 'dom4ts/schema';
    await compileSchema(DocumentHelper.parseText('<schema xmlns="http://www.w3.org/2001/XMLSchema"/>')).catch((error) => console.log(error.message));`,
  // With neither the DOM's types nor Node's, so that a leak of either fails.
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, module: 'nodenext', lib: ['es2022'], types: [] },
  }),
  'types.mts': ['', '/core', '/mapping', '/schema', '/xslt']
    .map((entry, i) => `export * as entry${i} from 'dom4ts${entry}';`)
    .join('\n'),
  'types.cts': `import dom4ts = require('dom4ts'); export const root: dom4ts.Element | null = dom4ts.DocumentHelper.parseText('<r/>').getRootElement();`,
};

/** Runs each sample of the README, and compares what it prints with the text that follows it. */
function runSamples(folder) {
  const readme = readFileSync(join(PROJECT, 'README.md'), 'utf8');
  const samples = [...readme.matchAll(/```ts\n([^]*?)```(?:\n\n```text\n([^]*?)```)?/g)];
  assert.ok(samples.length > 1);
  for (const [, code, output] of samples) {
    for (const [, file, text] of readme.matchAll(/`([\w.-]+)`:\n\n```xml\n([^]*?)```/g))
      writeFileSync(join(folder, file), text);
    writeFileSync(join(folder, 'sample.mjs'), ts.transpile(code, { target: ts.ScriptTarget.ESNext }));
    assert.equal(run(folder, process.execPath, ['sample.mjs']).stdout, output?.trim() ?? '');
  }
}

for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(PROJECT).href}` })) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  npm(folder, 'install', source);
  const printed = (command, ...args) => run(folder, command, args).stdout;
  for (const script of ['use.mjs', 'use.cjs']) assert.equal(printed(process.execPath, script), '123');
  assert.match(printed(process.execPath, 'peer.mjs'), /npm install libxml2-wasm/);
  assert.equal(printed(join(folder, 'node_modules/.bin/dom4ts'), 'set', '//v', '2', 'a.xml'), '<r><v>2</v></r>');
  tool(folder, 'tsc');
  runSamples(folder);
  console.log(`Installed from ${name}, the library, its types, the README's samples and the command work.`);
}
