import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// With `--mode esm`, the tests run on the modules that bundlers get, whose internal names are shortened.
const ESM = [
  { find: /^dom4ts$/, replacement: pathOf('dist/esm/index.js') },
  { find: /^dom4ts\/(mapping|schema|xslt)$/, replacement: pathOf('dist/esm/$1/index.js') },
];
// These start programs of their own, or look at internal fields.
const NOT_FOR_ESM = ['test/{cli,compatibility,read/tape}/**', 'test/{architecture,docs}.test.js'];

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^(\.\.?\/)+deferred\.cjs$/, replacement: pathOf('test/support/deferred.js') },
      ...(mode === 'esm' ? ESM : []),
    ],
  },
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: [...configDefaults.exclude, ...(mode === 'esm' ? NOT_FOR_ESM : [])],
    setupFiles: ['test/support/seed.js'],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
