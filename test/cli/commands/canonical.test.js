import { expect, test } from 'vitest';
import { piped, success, workspace } from '../support.js';

test.concurrent('canonical', async () => {
  const xml = "<r xmlns:u='urn:u' b='2' a='1'><!--c--></r>\n";
  expect(await piped(xml, 'canonical')).toMatchObject(success('<r xmlns:u="urn:u" a="1" b="2"></r>'));
  expect(await piped(xml, 'canonical', '--exclusive', '--comments')).toMatchObject(
    success('<r a="1" b="2"><!--c--></r>'),
  );
});

test.concurrent.for(['SYSTEM "r.dtd"', '[<!ENTITY % part SYSTEM "r.dtd">%part;]'])(
  'canonical says that it did not read the DTD of %s',
  async (subset, context) => {
    const { run } = workspace({ 'r.xml': `<!DOCTYPE r ${subset}><r/>`, 'r.dtd': '<!ATTLIST r k CDATA "1">' }, context);
    const warned = { code: 0, stdout: '<r></r>', stderr: expect.stringMatching(/warning: .*--folder/) };
    expect(await run('canonical', 'r.xml')).toMatchObject(warned);
    expect(await run('canonical', '--folder', '.', 'r.xml')).toMatchObject(success('<r k="1"></r>'));
  },
);
