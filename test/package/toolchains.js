// npm run test:toolchains: installs the tarball in a copy of app/, and runs the real tools on it there.
// Words on the command line choose tests by name. With APP=folder, the tools stay installed from one run to the next.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { test as anyTest } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import expected from './app/expected.cjs';
import { npm, pack, PROJECT, run, scratchFolder } from './support.js';

// The lowest of each range in `engines`, and the latest.
const NODE_VERSIONS = ['20.19.0', '22.12.0', '24.0.0', '26.10.0'];
// A little above today's sizes, so that growth is noticed.
const MAX_GZIPPED = { small: 85_000, withSAXReader: 117_000 };

const app = process.env.APP ?? scratchFolder();
cpSync(join(PROJECT, 'test/package/app'), app, { recursive: true });
rmSync(join(app, 'out'), { recursive: true, force: true });
mkdirSync(join(app, 'out'));
if (!existsSync(join(app, 'node_modules'))) npm(app, 'ci');
npm(app, 'install', '--no-save', pack(scratchFolder()).tarball);

const words = process.argv.slice(2);
const test = (name, check) => (words.length === 0 || words.some((word) => name.includes(word))) && anyTest(name, check);
const require = createRequire(join(app, 'package.json'));
const tool = (name, args, options) => run(app, join(app, 'node_modules/.bin', name), args, options);

function runsJobs(command, ...args) {
  for (const job of ['main', 'core']) {
    const { stdout, stderr } = run(app, command, [...args, 'hosts/print.mjs', job]);
    assert.deepEqual(JSON.parse(stdout), expected[job]);
    assert.equal(stderr, '');
  }
}

test('the Node versions under test are those of `engines`', () => {
  const named = require('dom4ts/package.json').engines.node.match(/[\d.]+/g);
  assert.deepEqual(named, NODE_VERSIONS.slice(0, -1));
});

for (const version of NODE_VERSIONS) {
  test(`Node ${version}`, () => {
    const folder = join(app, 'nodes', version);
    const node = join(folder, 'node_modules/node/bin/node');
    if (!existsSync(node)) npm(app, 'install', '--prefix', folder, `node@${version}`);
    assert.equal(run(app, node, ['--version']).stdout, `v${version}`);
    runsJobs(node);
    const command = ['node_modules/.bin/dom4ts', 'select', 'upper-case(string-join(/r))', 'hosts/latin1.xml'];
    assert.deepEqual(run(app, node, command), { stdout: 'CAFÉ', stderr: '' });
  });
}

test('Bun', () => runsJobs(join(app, 'node_modules/.bin/bun')));
test('Deno', () => runsJobs(join(app, 'node_modules/.bin/deno'), 'run', '--allow-read', '--no-lock'));

const JEST_MODULES = { NODE_OPTIONS: '--experimental-vm-modules' };
for (const environment of ['node', 'jsdom']) {
  const flags = ['--ci', `--env=${environment}`];
  test(`Jest with require, in ${environment}`, () => tool('jest', [...flags, 'require.spec']));
  test(`Jest with import, in ${environment}`, () => tool('jest', [...flags, 'import.spec'], { env: JEST_MODULES }));
}

test('Vitest', () => tool('vitest', ['run', '--globals', 'import.spec'], { env: { CI: '1' } }));

for (const [name, ...args] of [['jest'], ['vitest', 'run', '--globals']]) {
  test(`a failure in ${name} shows XML`, () => {
    const { stderr } = tool(name, [...args, 'failing.spec'], { env: JEST_MODULES, exitCode: 1 });
    for (const text of [1, 2, 3, 4]) assert.match(stderr, new RegExp(`<e>${text}</e>`));
    assert.doesNotMatch(stderr, /call stack/);
  });
}

const TYPESCRIPT = [
  ['typescript-5', '--module commonjs --target es2016'],
  ['typescript-5', '--module node16 --target es2022 types/mixed.mts'],
  ['typescript-7', '--module node16 types/mixed.mts'],
  ['typescript-7', '--module nodenext --lib es2022 types/mixed.mts'],
  ['typescript-7', '--module esnext --moduleResolution bundler'],
];
for (const [index, [compiler, flags]] of TYPESCRIPT.entries()) {
  test(`TypeScript: ${compiler} ${flags}`, () => {
    const out = join(app, `out/types-${index}`);
    // With no types of Node's, so that a leak of them fails.
    const fixed = ['--strict', '--typeRoots', 'out/none', '--rootDir', 'types', '--outDir', out, 'types/use.ts'];
    run(app, process.execPath, [`node_modules/${compiler}/bin/tsc`, ...fixed, ...flags.split(' ')]);
    assert.deepEqual(require(join(out, 'use.js')).result, [[1], true, 'function', 'function']);
  });
}

async function esbuild(options) {
  const settings = { absWorkingDir: app, bundle: true, minify: true, write: false, logLevel: 'silent', ...options };
  const { outputFiles, warnings } = await require('esbuild').build(settings);
  assert.deepEqual(warnings, []);
  return outputFiles?.[0].text;
}

/** Each gives the text of a production bundle for browsers. */
const BUNDLERS = {
  esbuild: (entry) => esbuild({ entryPoints: [entry] }),
  async webpack(entry) {
    const output = { path: join(app, 'out'), filename: 'webpack.js' };
    const stats = await promisify(require('webpack'))({ mode: 'production', entry, output, performance: false });
    assert.equal(stats.toString('errors-warnings').replace(/.*compiled successfully.*/, ''), '');
    return readFileSync(join(output.path, output.filename), 'utf8');
  },
  async Vite(input) {
    const vite = await import(pathToFileURL(require.resolve('vite')));
    const build = { write: false, rolldownOptions: { input } };
    return (await vite.build({ root: app, logLevel: 'error', build })).output[0].code;
  },
};

async function inChromium(content) {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
  assert.ok(executablePath, 'This test needs chromium on PATH');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.addScriptTag({ content });
    assert.deepEqual(errors, []);
    return await page.evaluate('run()');
  } finally {
    await browser.close();
  }
}

function sizeOf(bundle, context) {
  const gzipped = gzipSync(bundle).length;
  context.diagnostic(`${(Buffer.byteLength(bundle) / 1000).toFixed(0)} kB, ${(gzipped / 1000).toFixed(1)} kB gzipped`);
  return gzipped;
}

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  test(`${name}: dom4ts in Chromium`, async (context) => {
    const text = await bundle(join(app, 'hosts/main-page.mjs'));
    sizeOf(text, context);
    const inBrowsers = { fromDOM: true, toDOM: true, files: 'UNSUPPORTED_OPERATION' };
    assert.deepEqual(await inChromium(text), { ...expected.main, ...inBrowsers });
  });

  test(`${name}: dom4ts/core in Chromium`, async (context) => {
    const text = await bundle(join(app, 'hosts/core-page.mjs'));
    assert.deepEqual(await inChromium(text), expected.core);
    assert.ok(sizeOf(text, context) <= MAX_GZIPPED.withSAXReader, 'dom4ts/core has grown too large');
  });

  test(`${name}: a small app has only what it uses`, async (context) => {
    const text = await bundle(join(app, 'hosts/small-page.mjs'));
    const xml = '<r><e n="1">&lt;</e></r>';
    assert.deepEqual(await inChromium(text), ['<r>\n  <e n="1">&lt;</e>\n</r>\n', xml.length, xml]);
    assert.doesNotMatch(text, /resetHandlers|startPrefixMapping|getImportPrecedence/);
    assert.ok(sizeOf(text, context) <= MAX_GZIPPED.small, 'dom4ts/core has grown too large');
  });
}

test('workerd, with and without weak references', async () => {
  // Wrangler bundles with esbuild and these conditions.
  const conditions = ['workerd', 'worker', 'browser'];
  await esbuild({
    entryPoints: ['hosts/worker.mjs'],
    outfile: 'out/worker.mjs',
    write: true,
    format: 'esm',
    conditions,
  });
  for (const service of ['old', 'new']) {
    const { stdout } = tool('workerd', ['test', 'hosts/workerd.capnp', service]);
    assert.deepEqual(JSON.parse(stdout), { ...expected.main, hasWeakReferences: service === 'new' });
  }
});
