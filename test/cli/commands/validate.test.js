import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MANIFEST, node, packageWithoutPeers, success, workspace } from '../support.js';

describe.concurrent('validate', () => {
  const xsd = (body) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">${body}</schema>`;
  const files = {
    'a.dtd': '<!ELEMENT a (b*)><!ELEMENT b EMPTY>',
    'bad.dtd': '\n<!ELEMENT a>',
    'good.xml': '<!DOCTYPE a SYSTEM "a.dtd"><a/>',
    'bad.xml': '<!DOCTYPE a SYSTEM "a.dtd">\n<a>\n<b x="1"/>\n<b y="1"/></a>',
    'bad-dtd.xml': '<!DOCTYPE a SYSTEM "bad.dtd"><a/>',
    'sub/far.xml': '<!DOCTYPE a SYSTEM "../a.dtd"><a/>',
    'xsd/main.xsd': xsd('<include schemaLocation="part.xsd"/>'),
    'xsd/part.xsd': xsd('<element name="n" type="int"/>'),
    'xsd/broken.xsd': xsd('\n<element/>'),
    'n.xml': '\n <n>x</n>',
  };
  const places = ({ stderr }) => stderr.match(/^[^:]+:\d+/gm);

  test('by DTD, with every problem in its own file', async (context) => {
    const { run } = workspace(files, context);
    expect(await run('validate', 'good.xml')).toMatchObject(success(''));
    const result = await run('validate', 'bad.xml', 'bad-dtd.xml');
    expect([result.code, places(result)]).toEqual([1, ['bad.xml:3', 'bad.xml:4', 'bad.dtd:2']]);
    expect((await run('validate', 'n.xml')).stderr).toContain('--schema');
  });

  test('a DTD that is named by a web address is read from a copy', async (context) => {
    const { run } = workspace(
      {
        'dtd/a.dtd': '<!ENTITY % part SYSTEM "ent/part.ent">%part;<!ELEMENT a (#PCDATA)>',
        'dtd/ent/part.ent': '<!ENTITY sea "tide">',
        'web.xml': '<!DOCTYPE a SYSTEM "https://host.test/1.0/a.dtd"><a>&sea;</a>',
      },
      context,
    );
    expect((await run('validate', 'web.xml')).stderr).toContain('--folder');
    expect(await run('validate', '--folder', 'dtd', 'web.xml')).toMatchObject(success(''));
    expect(await run('canonical', '--folder', 'dtd', 'web.xml')).toMatchObject(success('<a>tide</a>'));
  });

  test("a DTD outside the file's folder needs --folder", async (context) => {
    const { run } = workspace(files, context);
    expect(await run('validate', 'sub/far.xml')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/needs a\.dtd.*--folder/),
    });
    expect(await run('validate', 'sub/far.xml', '--folder', '.')).toMatchObject(success(''));
  });

  test('by schema', async (context) => {
    const { run } = workspace(files, context);
    expect(await run('validate', '--schema', 'xsd/main.xsd', 'n.xml')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^n\.xml:2:2: .*'x'/),
    });
    expect(places(await run('validate', '--schema', 'xsd/broken.xsd', 'n.xml'))).toEqual(['xsd/broken.xsd:2']);
  });

  test('only --schema needs the peer', async (context) => {
    const command = join(packageWithoutPeers(context), MANIFEST.bin.dom4ts);
    const { cwd } = workspace(files, context);
    expect(await node([command, 'validate', 'good.xml'], { cwd })).toMatchObject(success(''));
    const { stderr } = await node([command, 'validate', '--schema', 'xsd/part.xsd', 'n.xml'], { cwd });
    expect(stderr).toContain('npm install libxml2-wasm');
  });
});
