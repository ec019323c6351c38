// Builds dist/. The section "The build" of docs/architecture.md says what each output is for.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { build } from 'rolldown';

const ENTRIES = ['index', 'core', 'mapping/index', 'schema/index', 'xslt/index'];
const COMMAND = 'cli/main';
const COMPILED = resolve('.cache/compiled');
const LOADERS = 'lazy-loaders.cjs';
const SANDBOX_GLOBALS = ['TextDecoder', 'TextEncoder', 'ReadableStream'];

const read = (path) => readFileSync(path, 'utf8');
const manifestOf = (folder) => JSON.parse(read(join(folder, 'package.json')));
const { dependencies, peerDependencies, sideEffects } = manifestOf('.');
const compiled = (name) => join(COMPILED, `${name}.js`);
const inputsOf = (names) => Object.fromEntries(names.map((name) => [name, compiled(name)]));
const isOwn = (specifier) => specifier.startsWith('.') || isAbsolute(specifier);
const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

compile();
const loaders = [...read(join(COMPILED, LOADERS)).matchAll(/(\w+): \(\) =>\s*require\('(.+?)'\)/g)];
const lazyEntries = new Map(loaders.map(([, name, path]) => [path, `lazy/${name}`]));
rmSync('dist', { recursive: true, force: true });
writeDeclarations();
await Promise.all([buildForNode(), buildForBundlers()]);

function compile() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--outDir', COMPILED, '--incremental', '--tsBuildInfoFile', join(COMPILED, 'build-info.json')];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
}

/** CommonJS in a few large files, which load far faster than many small ones, and an ES module before each entry. */
async function buildForNode() {
  // Jest cannot require an ES module, so such a dependency is copied in.
  const staysOutside = (specifier) => {
    const name = packageOf(specifier);
    return name in peerDependencies || (name in dependencies && manifestOf(`node_modules/${name}`).type !== 'module');
  };
  const { output } = await bundle({
    input: {
      ...inputsOf([...ENTRIES, COMMAND]),
      ...Object.fromEntries([...lazyEntries].map(([path, name]) => [name, isOwn(path) ? join(COMPILED, path) : path])),
    },
    external: (specifier) => specifier.startsWith('node:') || (!isOwn(specifier) && staysOutside(specifier)),
    makeAbsoluteExternalsRelative: false,
    plugins: [requireOnFirstUse(lazyEntries)],
    transform: {
      inject: sandboxGlobals(),
      define: { 'import.meta.url': "require('node:url').pathToFileURL(__filename)" },
    },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: 'shared-[name].cjs',
      externalLiveBindings: false,
      codeSplitting: { groups: [{ name: 'core', test: (id) => id === compiled('core') }] },
      postFooter: ({ moduleIds }) => licencesOf(moduleIds),
    },
  });
  writeLauncher();
  for (const { name, exports } of output.filter(({ isEntry, name }) => isEntry && ENTRIES.includes(name))) {
    write(`dist/${name}.js`, `export { ${exports.join(', ')} } from './${basename(name)}.cjs';\n`);
  }
}

/** The command starts as CommonJS, since Node takes longer to set up its ES module loader than to run a small job. */
function writeLauncher() {
  const lines = [
    '#!/usr/bin/env node',
    // From Node 22.8 on, this keeps the compiled code between runs.
    "require('node:module').enableCompileCache?.();",
    `require('./${basename(COMMAND)}.cjs');`,
  ];
  write(`dist/${COMMAND}.js`, `${lines.join('\n')}\n`);
  chmodSync(`dist/${COMMAND}.js`, 0o755);
  write(`dist/${dirname(COMMAND)}/package.json`, '{ "type": "commonjs" }\n');
}

/** An ES module for each source file, so that a bundler can leave out whole files. */
async function buildForBundlers() {
  const ownLazyModules = [...lazyEntries.keys()].filter(isOwn).map((path) => path.slice('./'.length, -'.js'.length));
  await bundle({
    input: inputsOf([...ENTRIES, ...ownLazyModules]),
    external: (specifier) => !isOwn(specifier) || specifier.endsWith(LOADERS),
    optimization: { inlineConst: false },
    // Without `??=`, which webpack's minifier can turn into code that does not parse.
    transform: { target: 'es2020' },
    output: { dir: 'dist/esm', preserveModules: true, preserveModulesRoot: COMPILED },
  });
  copyFileSync(join(COMPILED, LOADERS), join('dist/esm', LOADERS));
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

/** Points each `require` of the loaders, which end up at the top of dist/, to a file of its own. */
function requireOnFirstUse(entries) {
  return {
    name: 'require-on-first-use',
    resolveId: (specifier, importer) =>
      importer === join(COMPILED, LOADERS) ? { id: `./${entries.get(specifier)}.cjs`, external: true } : null,
  };
}

function sandboxGlobals() {
  const source = compiled('test-runners/sandbox');
  return Object.fromEntries(
    SANDBOX_GLOBALS.flatMap((name) => [name, `globalThis.${name}`].map((spelling) => [spelling, [source, name]])),
  );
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
