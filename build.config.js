// Builds dist/. The section "The build" of docs/architecture.md says what each output is for.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { build } from 'rolldown';
import * as sandbox from './build/sandbox.js';
import { shortenNames } from './build/short-names.js';

const ENTRIES = ['index', 'core', 'mapping/index', 'schema/index', 'xslt/index'];
const COMMAND = 'cli/main';
const COMPILED = resolve('node_modules/.cache/dom4ts');

const read = (path) => readFileSync(path, 'utf8');
const manifestOf = (folder) => JSON.parse(read(join(folder, 'package.json')));
const { dependencies, peerDependencies, sideEffects } = manifestOf('.');
const compiled = (name) => join(COMPILED, `${name}.js`);
const inputsOf = (names) => Object.fromEntries(names.map((name) => [name, compiled(name)]));
const isOwn = (specifier) => specifier.startsWith('.') || isAbsolute(specifier);
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

compile();
const table = read(join(COMPILED, 'deferred.cjs'));
const parts = [...table.matchAll(/(\w+): \(\) =>\s*require\('(.+?)'\)/g)].map(([, name, path]) => ({ name, path }));
rmSync('dist', { recursive: true, force: true });
writeDeclarations();
await Promise.all([buildForNode(), buildForBundlers(), buildCommand()]);

function compile() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--outDir', COMPILED, '--incremental', '--tsBuildInfoFile', join(COMPILED, 'build-info.json')];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
  write(compiled('core'), read(compiled('index')).replace("import './deferred/provide.js';", ''));
}

/** CommonJS in a few large files, which load far faster than many small ones, and an ES module before each entry. */
async function buildForNode() {
  // Jest cannot require an ES module, so such a dependency is copied in.
  const staysOutside = (specifier) => {
    const name = packageOf(specifier);
    return name in peerDependencies || (name in dependencies && manifestOf(`node_modules/${name}`).type !== 'module');
  };
  const inside = parts.filter(({ path }) => isOwn(path) || !staysOutside(path));
  const { output } = await bundle({
    input: {
      ...inputsOf(ENTRIES),
      ...Object.fromEntries(
        inside.map(({ name, path }) => [`parts/${name}`, isOwn(path) ? join(COMPILED, path) : path]),
      ),
    },
    external: (specifier) => !isOwn(specifier) && staysOutside(specifier),
    plugins: [linkTo(['deferred.cjs']), retryImports()],
    transform: { inject: sandboxNames() },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: 'shared/[name].cjs',
      externalLiveBindings: false,
      codeSplitting: { groups: [{ name: 'core', test: (id) => id === compiled('core') }] },
      postFooter: ({ moduleIds }) => licencesOf(moduleIds),
    },
  });
  write(
    'dist/deferred.cjs',
    inside.reduce(
      (text, { name, path }) => text.replace(`require('${path}')`, `require('./parts/${name}.cjs')`),
      table,
    ),
  );
  for (const { name, exports } of output.filter(({ isEntry, name }) => isEntry && ENTRIES.includes(name))) {
    write(`dist/${name}.js`, `export { ${exports.join(', ')} } from './${basename(name)}.cjs';\n`);
  }
}

/** An ES module for each source file, so that a bundler can leave out whole files. */
async function buildForBundlers() {
  const ownParts = parts.filter(({ path }) => isOwn(path)).map(({ path }) => path.slice('./'.length, -'.js'.length));
  const { output } = await bundle({
    input: inputsOf([...ENTRIES, ...ownParts]),
    external: (specifier) => !isOwn(specifier) || specifier.endsWith('/deferred.cjs'),
    optimization: { inlineConst: false },
    // Without `??=`, which webpack's minifier can turn into code that does not parse.
    transform: { target: 'es2020' },
    output: { dir: 'dist/esm', preserveModules: true, preserveModulesRoot: COMPILED },
  });
  write('dist/esm/deferred.cjs', table);
  const core = new Set(['core.js']);
  for (const file of core)
    for (const next of output.find(({ fileName }) => fileName === file)?.imports ?? []) core.add(next);
  await shortenNames([...core].map((file) => join('src', file.replace(/\.js$/, '.ts'))));
}

async function buildCommand() {
  await bundle({
    input: inputsOf([COMMAND]),
    external: (specifier) => !isOwn(specifier),
    plugins: [linkTo(ENTRIES.map((name) => `${name}.js`))],
    output: { dir: 'dist', chunkFileNames: 'cli/[name].js' },
  });
  chmodSync(`dist/${COMMAND}.js`, 0o755);
}

function bundle({ output, ...options }) {
  return build({
    platform: 'neutral',
    resolve: { mainFields: ['module', 'main'] },
    treeshake: {
      moduleSideEffects: (id) =>
        !id.startsWith(COMPILED) || sideEffects.some((file) => id === join(COMPILED, posix.relative('dist/esm', file))),
    },
    experimental: { attachDebugInfo: 'none' },
    ...options,
    output: { comments: { jsdoc: false }, minifyInternalExports: false, ...output },
  });
}

/** Leaves these files of dist/ out of a bundle, which imports them instead. */
function linkTo(files) {
  return {
    name: 'link',
    resolveId(specifier, importer) {
      const file = importer && files.find((each) => join(COMPILED, each) === resolve(importer, '..', specifier));
      return file ? { id: `dist:${file}`, external: true } : null;
    },
    renderChunk: (code, { fileName }) =>
      code.replaceAll('"dist:', `"${posix.relative(posix.dirname(fileName), '') || '.'}/`),
  };
}

function sandboxNames() {
  const spellings = (name) => [name, `globalThis.${name}`].map((each) => [each, [resolve('build/sandbox.js'), name]]);
  return Object.fromEntries(Object.keys(sandbox).flatMap(spellings));
}

function retryImports() {
  return {
    name: 'retry-imports',
    transform: (code) => code.replace(/\bimport\(('[\w-]+')\)/g, '$&.catch((error) => importOutside($1, error))'),
  };
}

function licencesOf(moduleIds) {
  const foreign = moduleIds.filter((id) => !id.startsWith(COMPILED));
  const folders = new Set(foreign.flatMap((id) => /.*node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(id) ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version } = manifestOf(folder);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `/*! This file includes code of ${name} ${version}.\n\n${read(join(folder, licence))}*/`;
  });
  return notices.join('\n');
}

/** One set of declarations serves `import` and `require`, since a class with private members is unlike its own copy. */
function writeDeclarations() {
  const typed = ENTRIES.filter((name) => name !== 'core');
  const names = new Set(typed);
  for (const name of names) {
    const text = read(join(COMPILED, `${name}.d.ts`))
      .replace(/^import '.*\n/gm, '')
      .replace(/(?<=from ['"]|import\(['"])(\.[^'"]+)\.js/g, (_, path) => {
        names.add(posix.join(posix.dirname(name), path));
        return `${path}.cjs`;
      });
    write(`dist/${name}.d.cts`, name === 'index' ? `/// <reference lib="es2018.asynciterable" />\n${text}` : text);
  }
  for (const name of typed) write(`dist/${name}.d.ts`, `export * from './${basename(name)}.cjs';\n`);
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
