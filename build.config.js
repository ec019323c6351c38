// Builds dist/. Each entry point becomes one file, since Node takes far longer to load a hundred small modules.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const LIBRARIES = ['index', 'mapping/index', 'schema/index', 'xslt/index'];
const COMMAND = 'cli/main';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
keepOnly([resolve('dist/deferred.cjs'), ...reachableDeclarations()]);
for (const entry of [...LIBRARIES, COMMAND]) await bundle(entry);
chmodSync(`dist/${COMMAND}.js`, 0o755);

/** Entry points import one another, so that each class exists once. */
function bundle(entry) {
  const shared = new Set([...LIBRARIES.map((name) => resolve(`src/${name}.js`)), resolve('src/deferred.cjs')]);
  const keepShared = ({ path, resolveDir }) => {
    const file = resolve(resolveDir, path);
    if (!shared.has(file)) return undefined;
    return { path: `./${relative(dirname(`src/${entry}`), file).replaceAll('\\', '/')}`, external: true };
  };
  return build({
    entryPoints: [`src/${entry}.ts`],
    outfile: `dist/${entry}.js`,
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2023',
    packages: 'external',
    plugins: [{ name: 'shared', setup: (esbuild) => esbuild.onResolve({ filter: /^\./ }, keepShared) }],
  });
}

function reachableDeclarations() {
  const files = new Set(LIBRARIES.map((entry) => resolve(`dist/${entry}.d.ts`)));
  for (const file of files) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g)) {
      files.add(resolve(dirname(file), `${path}.d.ts`));
    }
  }
  return files;
}

function keepOnly(files, folder = resolve('dist')) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) keepOnly(files, path);
    else if (!files.includes(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmSync(folder, { recursive: true });
}
