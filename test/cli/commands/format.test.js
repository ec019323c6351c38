import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, folderWith, latin1, lines, node, piped, success, utf16, workspace } from '../support.js';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const format = (input, ...args) => node([COMMAND, 'format', ...args], { input });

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

describe.concurrent('format and the spelling of a file', () => {
  test.for([
    [
      'both spellings of an empty XHTML element',
      `<head ${XHTML}>\n  <script></script>\n  <script a="1"/>\n  <link/>\n</head>\n`,
    ],
    ['XHTML that has lines in a paragraph', `<p ${XHTML}>\n  <b>\n    <i/>\n  </b>\n</p>\n`],
    ['repeated declarations', '<r xmlns:h="urn:h">\n  <a xmlns:h="urn:h" xmlns:k="urn:k" xmlns=""/>\n</r>\n'],
    [
      'a declaration unwritten that the DTD repeats',
      lines(
        '<!DOCTYPE r [<!ATTLIST a xmlns:h CDATA "urn:h">]>',
        '<r xmlns:h="urn:h">',
        '  <a k=" xmlns:h "/>',
        '  <a xmlns:h="urn:h"/>',
        '</r>',
      ),
    ],
    ['named elements', '<r>\n  <s><b/></s>\n  <t><b/></t>\n</r>\n', '--preserve', 's', '--preserve', 't'],
    ['a neat file', "<r>\n\t<a  k='1' /> <!--c-->\n\n\t<s>\n<b/></s>\n</r>", '--keep-layout', '--preserve', 's'],
  ])('keeps %s', async ([, xml, ...args]) =>
    expect(await format(xml, ...args)).toMatchObject({ code: 0, stdout: xml }),
  );

  test('--keep-layout checks and saves, with the DTD that --folder gives', async (context) => {
    const file = (gap) => `<!DOCTYPE r SYSTEM "r.dtd">\r\n<r>\r\n${gap}<a>\r\n<b/></a>\r\n</r>`;
    const dtd = '<!ATTLIST a xml:space (preserve) #FIXED "preserve">';
    const cwd = folderWith({ 'in/a.xml': file(''), 'in/r.dtd': dtd }, context);
    const run = (flag) =>
      node([COMMAND, 'format', flag, '--keep-layout', '--indent=3', '--folder=.', 'in/a.xml'], { cwd });
    expect(await run('--check')).toMatchObject({ code: 1, stderr: expect.stringContaining('--write --keep-layout') });
    expect(await run('--write')).toMatchObject({ code: 0, stdout: '' });
    expect(readFileSync(join(cwd, 'in/a.xml'), 'utf8')).toBe(file('   '));
  });

  test.for([
    ['--empty-elements pair', '<r>\n  <a k="1" j="2"></a>\n</r>\n'],
    ['--wrap 10', '<r>\n  <a\n    k="1"\n    j="2"/>\n</r>\n'],
    ['--wrap 10 --align-attributes', '<r>\n  <a k="1"\n     j="2"/>\n</r>\n'],
    ['--compact', '<r><a k="1" j="2"/></r>'],
  ])('%s', async ([flags, after]) =>
    expect(await format('<r>\n<a k="1" j="2"/></r>', ...flags.split(' '))).toMatchObject(success(after)),
  );

  test.for([
    ['--empty-elements long', 'tight, spaced, pair, keep'],
    ['--wrap wide', 'a number of columns'],
    ['--keep-layout --compact', 'cannot be combined'],
  ])('%s is refused', async ([flags, reason]) =>
    expect(await format('<r/>', ...flags.split(' '))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(reason),
    }),
  );

  test('says once where a space kept it from formatting', async () => {
    const source = '<r>\r\n<p>x<b/> <b/></p><é><b/> <b/></é><a><b/> <b/></a></r>';
    const { code, stderr } = await format(source);
    expect([code, stderr]).toEqual([0, expect.stringMatching(/^<stdin>:2:18: warning: .*--spaces-are-layout\n$/)]);
    expect(await format(source, '--spaces-are-layout')).toMatchObject({ code: 0, stderr: '' });
  });

  test('--check names the style in its advice, and --write leaves a malformed file', async (context) => {
    const { run, text } = workspace({ 'a.xml': '<r><a/></r>', 'bad.xml': '<r><a></r>' }, context);
    expect((await run('format', '--check', '--wrap=80', '--indent=4', 'a.xml')).stderr).toContain(
      'run dom4ts format --write --indent 4 --wrap 80',
    );
    expect(await run('format', '--write', 'bad.xml')).toMatchObject({ code: 1 });
    expect(text('bad.xml')).toBe('<r><a></r>');
  });

  test('--preserve takes one name', async () => {
    expect(await format('<r/>', '--preserve', 'a,b')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('a,b'),
    });
  });
});
