import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typeErrorsIn } from '../support/type-check.js';

test('a document that was read has a root, and any other document can take its place', () => {
  expect(typeErrorsIn({ 'typing.ts': readFileSync(new URL('typing.ts', import.meta.url), 'utf8') })).toEqual([]);
});
