import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, MANIFEST, latin1, node, packageWithoutPeers, piped, success, utf16, workspace } from './support.js';

describe.concurrent('usage', () => {
  test('help and version', async () => {
    expect(readFileSync(COMMAND, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
    expect(await piped('', '--version')).toMatchObject(success(`${MANIFEST.version}\n`));
    expect(await piped('', '--help')).toMatchObject(success(expect.stringContaining('set XPATH VALUE')));
    expect(await piped('', 'json', '-h')).toMatchObject(success(expect.stringContaining('--each PATH')));
  });

  test.for([
    [[], 'A command is missing'],
    [['constructor'], 'is not a command'],
    [['format', '--each=a'], "Unknown option '--each'"],
    [['format', '--indent', 'wide'], '--indent takes'],
    [['format', '--write'], '--write needs files'],
    [['format', '--encoding', 'nothing'], 'nothing'],
    [['set', '/a'], 'needs VALUE'],
    [['select', 'a['], 'Expected an expression'],
    [['remove', 'count(a)'], 'only nodes'],
    [['json', '--each', '//a[1]'], 'no predicates'],
  ])('%j is bad usage', async ([args, message]) => {
    expect(await piped('<a/>', ...args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('every file is processed, and each failure is one line with the path as typed', async (context) => {
    const { run } = workspace(
      { 'sub/bad é.xml': '<a>\n <b></a>', 'good.xml': '<a>1</a>', 'old.xml': latin1('<a>é</a>') },
      context,
    );
    const { code, stdout, stderr } = await run(
      'select',
      '-tH',
      '/a',
      './sub/bad é.xml',
      'gone.xml',
      'old.xml',
      'good.xml',
    );
    expect([code, stdout]).toEqual([1, 'good.xml:1\n']);
    expect(stderr.split('\n')).toEqual([
      expect.stringMatching(/^\.\/sub\/bad é\.xml:2:\d+: \w/),
      'gone.xml: Cannot read the input: no such file or directory',
      expect.stringMatching(/^old\.xml:1:4: .*--encoding/),
      '',
    ]);
  });

  test('a closed pipe ends it quietly', async () => {
    const child = spawn(process.execPath, [COMMAND, 'select', '//b']);
    child.stdin.end(`<a>${'<b>0123456789</b>'.repeat(100_000)}</a>`);
    child.stdout.once('data', () => child.stdout.destroy());
    const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([errors, code]).toEqual([[], 0]);
  });
});

describe.concurrent('format', () => {
  const declared = (encoding) => `<?xml version='1.0' encoding='${encoding}'?>`;
  const doctype = '<!DOCTYPE a [<!ENTITY e "<b/>&#65;"><!ENTITY t "x"><!ATTLIST c d CDATA "1">]>';
  const [flat, laidOut] = ['<a><b>é</b></a>', '\n<a>\n  <b>é</b>\n</a>\n'];

  test.for([
    ['mixed content', '<a><p>x <b>y</b></p></a>', '<a>\n  <p>x <b>y</b></p>\n</a>\n'],
    ['CRLF and a mark', '\ufeff<a>\r\n<b>x\r\ny</b></a>', '\ufeff<a>\r\n  <b>x\r\ny</b>\r\n</a>\r\n'],
    [
      'references and defaults',
      `${doctype}<a><c v="&t;">&e;&#160;&amp;</c></a>`,
      `${doctype}\n<a>\n  <c v="&t;">&e;&#160;&amp;</c>\n</a>\n`,
    ],
    ['private characters', '<a>\u{f0000}&lt;</a>', '<a>\u{f0000}&lt;</a>\n'],
    ['Latin-1', latin1(declared('latin1') + flat), latin1(declared('latin1') + laidOut)],
    ['UTF-16LE', utf16(declared('UTF-16') + flat), utf16(declared('UTF-16') + laidOut)],
    ['UTF-16BE', utf16(declared('UTF-16') + flat).swap16(), utf16(declared('UTF-16') + laidOut).swap16()],
  ])('keeps %s', async ([, before, after], context) => {
    const { run, text } = workspace({ 'a.xml': before }, context);
    expect(await run('format', '--write', 'a.xml')).toMatchObject(success(''));
    expect(text('a.xml')).toBe(Buffer.from(after).toString('latin1'));
    expect((await piped(after, 'format')).bytes).toEqual(Buffer.from(after));
  });

  test('--indent, and --encoding, which corrects the declaration', async () => {
    const { bytes } = await piped(
      latin1(declared('UTF-8') + flat),
      'format',
      '--indent',
      'tab',
      '--encoding',
      'ISO-8859-1',
    );
    expect(bytes).toEqual(latin1(`${declared('ISO-8859-1')}\n<a>\n\t<b>é</b>\n</a>\n`));
  });

  test('--check names the files that would change, and --write leaves the others untouched', async (context) => {
    const { cwd, run, text } = workspace({ 'no.xml': '<a><b/></a>', 'yes.xml': '<a/>\n' }, context);
    expect(await run('format', '--check', 'no.xml', 'yes.xml')).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^no\.xml: .*\n$/),
    });
    expect(text('no.xml')).toBe('<a><b/></a>');
    const { ino } = statSync(join(cwd, 'yes.xml'));
    await run('format', '-w', 'yes.xml');
    expect(statSync(join(cwd, 'yes.xml')).ino).toBe(ino);
  });
});

describe.concurrent('select', () => {
  const xml = '<a>\n <b n="1">\n  <c>x\ny</c>\n </b>\n <b n="2"/>\n</a>';
  test.for([
    [['//@n'], '1\n2\n'],
    [['//b'], '<b n="1"><c>x&#10;y</c></b>\n<b n="2"/>\n'],
    [['//c', '--text'], 'x\\ny\n'],
    [['//c/text()', '-0'], 'x\ny\0'],
    [['count(//b)'], '2\n'],
    [["//b ! map { 'n': string(@n) }"], '{"n":"1"}\n{"n":"2"}\n'],
  ])('%j', async ([args, stdout]) => expect(await piped(xml, 'select', ...args)).toMatchObject(success(stdout)));

  test('no match fails', async () => {
    expect(await piped(xml, 'select', '//z')).toMatchObject({ code: 1, stderr: '<stdin>: Nothing matches //z\n' });
  });

  test('a default namespace is pointed out, and --ns binds it', async () => {
    const spaced = '<a xmlns="urn:outer"><b xmlns="urn:x?a=b">1</b></a>';
    const advice = expect.stringMatching(/default namespace.*--ns 'urn:x\?a=b'/);
    expect(await piped(spaced, 'select', '//b')).toMatchObject({ code: 1, stderr: advice });
    expect(await piped(spaced, 'set', '//b', '2')).toMatchObject({ code: 1, stdout: '', stderr: advice });
    expect(await piped(spaced, 'select', 'count(//b)')).toMatchObject({ code: 0, stdout: '0\n', stderr: advice });
    expect(await piped(spaced, 'select', '-t', '//b | //k:b', '--ns', 'urn:x?a=b', '--ns', 'k=u')).toMatchObject(
      success('1\n'),
    );
    expect((await piped(spaced, 'select', '//k:b')).stderr).toContain('--ns k=URI');
  });

  test('an external entity is read only with --folder, and is missed aloud', async (context) => {
    const { run } = workspace(
      { 'a.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>', 'e.txt': 'x' },
      context,
    );
    expect(await run('select', '-t', '/a', 'a.xml')).toMatchObject({
      stdout: '\n',
      stderr: expect.stringMatching(/warning.*&e;.*--folder/),
    });
    expect(await run('select', '-t', '/a', 'a.xml', '--folder', '.')).toMatchObject(success('x\n'));
  });
});

describe.concurrent('set and remove', () => {
  const xml = "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<a  n = '1'>\r\n\t<b>é&#233;</b>\r\n\t<c>x</c>\r\n</a>";

  test.for([
    [['set', '/a/@n', '--', '-2'], xml.replace("'1'>", "'-2'>")],
    [['set', '//c', 'è<'], xml.replace('>x<', '>è&lt;<')],
    [['set', '//b', 'éé'], xml],
    [['remove', '//c'], xml.replace('\r\n\t<c>x</c>', '')],
  ])('%j changes nothing else', async ([args, expected]) => {
    expect((await piped(latin1(xml), ...args)).bytes.toString('latin1')).toBe(expected);
  });

  test('--write saves the files that match, and fails for the rest', async (context) => {
    const { run, text } = workspace({ 'none.xml': '<a/>', 'a.xml': latin1(xml) }, context);
    expect(await run('set', '//c', 'y', '-w', 'none.xml', 'a.xml')).toMatchObject({
      code: 1,
      stdout: '',
      stderr: 'none.xml: Nothing matches //c\n',
    });
    expect(text('a.xml')).toBe(xml.replace('>x<', '>y<'));
  });

  test.for([
    [['remove', '//*'], 'a.xml:1:1: The root'],
    [['set', '//@n | //b', 'x'], 'a.xml:1:10: <b> holds elements'],
    [['set', '//comment()', 'a--b'], 'a.xml:1:21: '],
  ])('%j is refused at its node, and nothing is saved', async ([args, message], context) => {
    const before = '<a n="1"><b><c/></b><!--c--></a>';
    const { run, text } = workspace({ 'a.xml': before }, context);
    expect(await run(...args, '-w', 'a.xml')).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
    expect(text('a.xml')).toBe(before);
  });

  test('a default from the DTD is said to stay', async () => {
    const { stderr } = await piped('<!DOCTYPE a [<!ATTLIST a n CDATA "1">]><a/>', 'remove', '//@n');
    expect(stderr).toContain('@n stays');
  });
});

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

describe.concurrent('json', () => {
  test('with no schema', async () => {
    const expected = { a: { '@n': '08', b: ['"'], c: '' } };
    expect(await piped('<a n="08"><b>"</b><c/></a>', 'json', '--array', 'b')).toMatchObject(
      success(`${JSON.stringify(expected, null, 2)}\n`),
    );
  });

  test('at any depth', async () => {
    const { stdout } = await piped('<a>'.repeat(10_000) + '</a>'.repeat(10_000), 'json', '--each', '/a');
    expect(stdout).toBe(`${'{"a":'.repeat(9_999)}""${'}'.repeat(9_999)}\n`);
  });

  test('with a schema, a record that does not fit is reported and the rest go out', async (context) => {
    const schema = JSON.stringify({ properties: { n: { type: 'integer', format: 'bigint', xpath: '.' } } });
    const { run } = workspace(
      { 's.json': utf16(schema), 'a.xml': '<a><b>1</b>\n<b>x</b><b>9007199254740993</b></a>' },
      context,
    );
    expect(await run('json', '--schema', 's.json', '--each', '//b', 'a.xml')).toMatchObject({
      code: 1,
      stdout: '{"n":1}\n{"n":9007199254740993}\n',
      stderr: 'a.xml:2:1: n: Expected an integer, but found "x"\n',
    });
    expect((await run('json', '--schema', 'a.xml', 'a.xml')).stderr).toMatch(/^a\.xml: The schema is not JSON.*\n$/);
  });

  test('--each fails if no element is on the path', async () => {
    expect(await piped('<a/>', 'json', '--each', '//b')).toMatchObject({ code: 1, stdout: '' });
  });

  test('--each prints before its input ends, and reads no faster than its output is taken', async () => {
    const child = spawn(process.execPath, [COMMAND, 'json', '--each', '/a/b']);
    const text = 'x'.repeat(1 << 14);
    const count = 1000;
    let sent = 0;
    const sending = (async () => {
      child.stdin.write('<a>');
      for (; sent < count; sent++) if (!child.stdin.write(`<b>${text}</b>`)) await once(child.stdin, 'drain');
      child.stdin.end('</a>');
    })();
    await once(child.stdout, 'readable');
    // Without back-pressure the input keeps flowing until all of it has been sent.
    for (let before = -1; before !== sent; await new Promise((resolve) => setTimeout(resolve, 300))) before = sent;
    const sentUnread = sent;
    const [chunks] = await Promise.all([child.stdout.toArray(), sending]);
    expect(sentUnread).toBeLessThan(count / 2);
    expect(Buffer.concat(chunks).length).toBe(count * `"${text}"\n`.length);
  });
});
