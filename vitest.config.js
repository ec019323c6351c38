import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const LOADERS = fileURLToPath(new URL('test/support/lazy-loaders.js', import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: './lazy-loaders.cjs', replacement: LOADERS }] },
  test: {
    include: ['test/**/*.test.{js,ts}'],
    setupFiles: ['test/support/seed.js'],
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: '100%',
    reporters: ['minimal'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
