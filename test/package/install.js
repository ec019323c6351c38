// npm run test:install: installs the package outside the checkout, from a tarball and from git, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const project = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'dom4ts-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}
const tool = (name) => join(project, 'node_modules/.bin', name);

const [packed] = JSON.parse(
  run(project, 'npm', 'pack', '--json', '--pack-destination', scratch, '--foreground-scripts=false'),
);
const tarball = join(scratch, packed.filename);
assert.deepEqual(
  packed.files
    .map(({ path }) => path)
    .filter((path) => !/^dist\/.*\.(c?js|d\.c?ts)$/.test(path))
    .sort(),
  ['LICENSE', 'README.md', 'package.json'],
);
run(project, tool('publint'), '--strict', tarball);
run(project, tool('attw'), tarball);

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
  'types.mts': ['', '/mapping', '/schema', '/xslt']
    .map((entry, i) => `export * as entry${i} from 'dom4ts${entry}';`)
    .join('\n'),
  'types.cts': `import dom4ts = require('dom4ts'); export const root: dom4ts.Element | null = dom4ts.DocumentHelper.parseText('<r/>').getRootElement();`,
};

for (const [name, source] of Object.entries({ tarball, git: `git+${pathToFileURL(project).href}` })) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  for (const script of ['use.mjs', 'use.cjs']) assert.equal(run(folder, process.execPath, script), '123');
  assert.match(run(folder, process.execPath, 'peer.mjs'), /npm install libxml2-wasm/);
  assert.equal(run(folder, join(folder, 'node_modules/.bin/dom4ts'), 'set', '//v', '2', 'a.xml'), '<r><v>2</v></r>');
  run(folder, tool('tsc'));
  console.log(`Installed from ${name}, the library, its types and the command work.`);
}
