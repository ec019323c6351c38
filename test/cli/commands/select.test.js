import { describe, expect, test } from 'vitest';
import { piped, success, workspace } from '../support.js';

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

  test('a line break in a CDATA section keeps its value', async () => {
    expect(await piped('<a><![CDATA[<\n]]><![CDATA[&]]></a>', 'select', '/a')).toMatchObject(
      success('<a>&lt;&#10;<![CDATA[&]]></a>\n'),
    );
  });

  test('a line break in a comment cannot, and a warning says so', async () => {
    expect(await piped('<a><!--x\ny--></a>', 'select', '/a')).toMatchObject({
      code: 0,
      stdout: '<a><!--x&#10;y--></a>\n',
      stderr: expect.stringMatching(/warning: .*--null/),
    });
  });

  test('the prefix that a plain name lacks is named', async () => {
    const { stderr } = await piped('<a><p:b xmlns:p="urn:p"/></a>', 'select', '//b');
    expect(stderr).toContain("write p: before them, or add --ns 'urn:p'");
  });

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
