import { join } from 'node:path';
import { folderResolver } from 'dom4ts';
import { expect, test } from 'vitest';
import { folderWith } from '../cli/support.js';

test.each(['https://host.test/lib', 'https://host.test/lib/'])('a folder can be a mirror of %s', (mirrorOf) => {
  const folder = folderWith({ 'copy/1.0/a b.xsd': 'inside', 'copy/rary/a.xsd': 'other', 'secret.xsd': 'outside' });
  const resolver = folderResolver(join(folder, 'copy'), { mirrorOf });
  const textAt = (systemId) => resolver(null, systemId)?.toString() ?? null;
  expect(textAt('https://host.test/lib/1.0/a%20b.xsd')).toBe('inside');
  expect(textAt('1.0/a b.xsd')).toBe('inside');
  expect(textAt('https://host.test/lib/none.xsd')).toBe(null);
  expect(textAt('https://host.test/library/a.xsd')).toBe(null);
  expect(textAt('https://host.test/lib/../secret.xsd')).toBe(null);
  expect(textAt('https://host.test/lib/%2e%2e/secret.xsd')).toBe(null);
});

test('wrong options are refused', () => {
  expect(() => folderResolver('.', { mirrorOf: 'host.test' })).toThrow('an address such as');
  expect(() => folderResolver('.', { mirror: 'https://host.test/' })).toThrow('one of mirrorOf');
});
