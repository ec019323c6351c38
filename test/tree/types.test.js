import { expect, test } from 'vitest';
import { compile } from '../support/compile.js';

test('a document that was read has a root, and any other document can take its place', () => {
  expect(compile(['test/tree/typing.ts'], { skipLibCheck: true, lib: ['lib.es2023.d.ts'] }).errors).toEqual([]);
});
