import { expect, test } from 'vitest';
import { piped, success } from '../support.js';

test.concurrent('canonical', async () => {
  const xml = "<r xmlns:u='urn:u' b='2' a='1'><!--c--></r>\n";
  expect(await piped(xml, 'canonical')).toMatchObject(success('<r xmlns:u="urn:u" a="1" b="2"></r>'));
  expect(await piped(xml, 'canonical', '--exclusive', '--comments')).toMatchObject(
    success('<r a="1" b="2"><!--c--></r>'),
  );
});
