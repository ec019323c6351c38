import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Most tests use the built package by its name. The few that import from src/ need this module compiled.
  resolve: {
    alias: [{ find: /^.*\/deferred\.cjs$/, replacement: fileURLToPath(new URL('dist/deferred.cjs', import.meta.url)) }],
  },
  test: {
    include: ['test/**/*.test.{js,ts}'],
    setupFiles: ['test/support/seed.js'],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
