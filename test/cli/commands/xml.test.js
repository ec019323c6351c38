import { describe, expect, test } from 'vitest';
import { failure, latin1, piped, success, utf16 } from '../support.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

describe.concurrent('xml', () => {
  const json = '{"r": "é€"}';
  test.for([
    ['a mark', `\ufeff${json}`, []],
    ['UTF-16LE', utf16(json), []],
    ['UTF-16BE with no mark', Buffer.from(json, 'utf16le').swap16(), []],
    ['windows-1252', latin1(json.replace('€', '\x80')), ['--encoding', 'windows-1252']],
  ])('reads %s', async ([, input, args]) => {
    expect(await piped(input, 'xml', ...args)).toMatchObject(success(`${DECLARATION}<r>é€</r>\n`));
  });

  test('keeps the spelling of numbers', async () => {
    expect((await piped('{"r": {"@a": 12345678901234567890, "@b": 1.50}}', 'xml')).stdout).toContain(
      '<r a="12345678901234567890" b="1.50"/>',
    );
  });

  test.for([
    ['{\n "r": [1,]\n}', /^<stdin>:2:10: .*found "\]"/],
    ['{"r": {"a": 1,\r\n"a": 2}}', /^<stdin>:2:1: .*"a" is repeated/],
    ['// c\n{}', /^<stdin>:1:1: .*a comment/],
    ['{"r": "C:\\data"}', /^<stdin>:1:10: .*backslash/],
    [latin1('{\n"r": "é"}'), /^<stdin>:2:7: .*--encoding/],
    ['{"r": {"a": [1,\n  {"b c": 2}]}}', /^<stdin>:2:11: r\.a\[1\]\["b c"\]: /],
    ['{"k:r": 1}', /--ns k=URI/],
  ])('names the place of the fault in %j', async ([input, message]) => {
    expect(await piped(input, 'xml')).toMatchObject(failure(message));
  });

  test('--root wraps data that has no single root', async () => {
    const json = '{"a": 1, "b": 2}';
    expect(await piped(json, 'xml')).toMatchObject(failure(/--root/));
    expect(await piped(json, 'xml', '--root', 'r')).toMatchObject(
      success(`${DECLARATION}<r>\n  <a>1</a>\n  <b>2</b>\n</r>\n`),
    );
  });

  test('restores the sections and comments that json keeps', async () => {
    const xml = `${DECLARATION}<r>\n  <!--why-->\n  <a><![CDATA[<b>]]></a>\n</r>\n`;
    const { stdout } = await piped(xml, 'json', '--ordered', '--cdata', '--comments');
    expect(await piped(stdout, 'xml')).toMatchObject(success(xml));
  });

  test('restores what json --ordered gives', async () => {
    const xml = `${DECLARATION}<d xmlns="urn:d">\n  <k>a</k>\n  <v>x <b>y</b></v>\n  <k>b</k>\n</d>\n`;
    expect(await piped((await piped(xml, 'json', '--ordered')).stdout, 'xml')).toMatchObject(success(xml));
  });
});
