import { DocumentHelper, OutputFormat, SAXReader, toBytes } from 'dom4ts';
import { expect, test } from 'vitest';
import { errorOf, latin1, read } from '../support/helpers.js';

const declared = (encoding, body) => latin1(`<?xml version="1.0" encoding="${encoding}"?>\n<r>${body}</r>`);
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['utf8', '\xe2\x82\xac', '€'],
  ['ISO-8859-1', '\xe9\x80', 'é\x80'],
  ['Latin1', '\xe9', 'é'],
  ['ISO_8859-2', '\xb1', 'ą'],
  ['iso-8859-9', '\xfd', 'ı'],
  ['ISO-8859-15', '\xa4', '€'],
  ['windows-1251', '\xff', 'я'],
  ['CP1252', '\x80', '€'],
  ['win-1251', '\xff', 'я'],
  ['MacRoman', '\x8e', 'é'],
  ['koi8u', '\xa7', 'ї'],
  ['big-5', '\xa4\xa4', '中'],
  ['koi8-r', '\xd1', 'я'],
  ['KOI8-U', '\xa7', 'ї'],
  ['gb2312', '\xd6\xd0', '中'],
  ['GBK', '\x81\x40', '丂'],
  ['gb18030', '\x94\x39\xfc\x36', '😀'],
  ['Big5', '\xa4\xa4', '中'],
  ['SJIS', '\x95\x5c', '表'],
  ['cp932', '\x87\x40', '①'],
  ['euc-jp', '\xc6\xfc', '日'],
  ['EUC-KR', '\xc7\xd1', '한'],
  ['ascii', 'a', 'a'],
])('%s is read whole and byte by byte, and written', async (encoding, bytes, text) => {
  const source = declared(encoding, bytes);
  const document = read(source);
  expect([document.valueOf('/r'), document.getXMLEncoding()]).toEqual([text, encoding]);
  expect((await new SAXReader().readStream(Array.from(source, (byte) => Uint8Array.of(byte)))).valueOf('/r')).toBe(
    text,
  );
  expect(Buffer.from(toBytes(document)).toString('latin1')).toContain(`<r>${bytes}</r>`);
});

test.each([
  ['little-endian with a mark', utf16('\ufeff<r>é😀</r>')],
  ['big-endian with a mark', utf16('\ufeff<?xml version="1.0" encoding="utf-16"?><r>é😀</r>').swap16()],
  ['little-endian without one', utf16('<?xml version="1.0" encoding="UTF-16LE"?><r>é😀</r>')],
])('UTF-16, %s', (_, bytes) => expect(read(new Uint8Array(bytes).buffer).valueOf('/r')).toBe('é😀'));

test.each([
  ['INVALID_BYTES', 2, 7, latin1('<r>\n<a>caf\xe9</a></r>')],
  ['INVALID_BYTES', 3, 1, latin1('<r>\xef\xbf\xbd\n\n\xff')],
  ['INVALID_BYTES', 1, 5, latin1('<r/>\xe2\x82')],
  ['INVALID_BYTES', 2, 4, declared('US-ASCII', '\xe9')],
  ['INVALID_BYTES', 2, 5, declared('Shift_JIS', '\x93\xfa\x93')],
  ['INVALID_BYTES', 1, 4, utf16('\ufeff<r>\ud800</r>')],
  ['ENCODING_MISMATCH', 1, 1, declared('UTF-16', '')],
  ['ENCODING_MISMATCH', 1, 1, utf16('\ufeff<?xml version="1.0" encoding="UTF-8"?><r/>')],
  ['ENCODING_MISMATCH', 1, 1, Buffer.from('\ufeff<?xml version="1.0" encoding="ISO-8859-1"?><r/>')],
  ['UNSUPPORTED_ENCODING', 1, 1, declared('x-unknown', '')],
])('%s at %i:%i points to the encoding option', (code, line, column, bytes) => {
  expect(errorOf(() => read(bytes))).toMatchObject({
    code,
    line,
    column,
    message: expect.stringContaining('encoding option'),
  });
});

test('the encoding option overrides a declaration, but not a byte order mark', () => {
  expect(read(declared('UTF-16', '\xe9'), { encoding: 'latin1' }).valueOf('/r')).toBe('é');
  expect(new SAXReader().setEncoding('latin1').read(Buffer.from('\ufeff<r>é</r>')).valueOf('/r')).toBe('é');
});

test('a long stretch of double-byte text is cut between characters', () => {
  expect(read(declared('GBK', `a${'\xd6\xd0'.repeat(100_000)}`)).valueOf('/r')).toBe(`a${'中'.repeat(100_000)}`);
});

test('archives are named as such', () =>
  expect(errorOf(() => read(Uint8Array.of(0x1f, 0x8b, 8, 0))).message).toContain('gzip'));

test("a vendor's extension or a look-alike is written as a reference", () => {
  const bytesOf = (text, encoding) =>
    Buffer.from(toBytes(DocumentHelper.createElement('r').addText(text), new OutputFormat({ encoding }))).toString(
      'latin1',
    );
  expect([bytesOf('丂', 'GB2312'), bytesOf('①¥', 'Shift_JIS')]).toEqual(['<r>&#19970;</r>', '<r>&#9312;&#165;</r>']);
});

test.each([
  ['windows-1252', '\x81\x9d', '€é\\~'],
  ['windows-1258', '\u0301', 'ơ'],
  ['windows-1255', '\u05bc', 'ש'],
  ['KOI8-U', 'ўЎ', 'ї'],
  ['macintosh', '∆\uf8ff', 'é'],
  ['TIS-620', '\xa0', 'ก'],
  ['GB2312', '—ⅰ€丂', '中'],
  ['GBK', '\ue000㑇', '€丂'],
  ['GB18030', '\ue816', '😀'],
  ['Big5', 'あЖ', '中'],
  ['Shift_JIS', '\\~～①髙', '表'],
  ['windows-31j', '\x80', '\\~～①髙'],
  ['EUC-JP', '①～髙', '日\\~'],
  ['EUC-KR', '똠갂', '한'],
])('%s gets references for %j, which iconv would misread, and bytes for %j', (encoding, misread, sound) => {
  const references = Array.from(misread, (each) => `&#${each.codePointAt(0)};`).join('');
  for (const preserveFormatting of [false, true]) {
    const document = read(declared(encoding, ''), { preserveFormatting });
    document
      .getRootElement()
      .addAttribute('a', misread)
      .addText(misread + sound);
    const bytes = Buffer.from(toBytes(document));
    expect(bytes.toString('latin1')).toMatch(new RegExp(`<r a="${references}">${references}[^&]+</r>`));
    expect(read(bytes).valueOf('/r')).toBe(misread + sound);
  }
});

test("a vendor's character keeps its bytes where no reference can stand, and where nothing was edited", () => {
  const source = declared('EUC-JP', '<!--\xad\xa1-->\xad\xa1');
  expect(Buffer.from(toBytes(read(source)))).toEqual(declared('EUC-JP', '<!--\xad\xa1-->&#9312;'));
  expect(Buffer.from(toBytes(read(source, { preserveFormatting: true })))).toEqual(source);
});

test.each([
  ['UTF-8 that says UTF-16', 'utf-16', Buffer.from('é'), 'UTF-8'],
  ['Latin-1 that says UTF-16', 'utf-16', latin1('é'), 'windows-1252'],
  ['UTF-8 that says ASCII', 'US-ASCII', Buffer.from('é'), 'UTF-8'],
  ['UTF-8 that says EUC-JP', 'EUC-JP', Buffer.from('€ €'), 'UTF-8'],
  ['UTF-8 under an unknown name', 'utf8mb4', Buffer.from('é'), 'UTF-8'],
  ['Latin-1 that says UTF-8', 'UTF-8', latin1('é'), 'windows-1252'],
  ['broken Shift_JIS', 'Shift_JIS', latin1('\x82\xa0\x82 '), undefined],
  ['UTF-8 with a stray byte long before its letters', 'UTF-8', latin1(`\x92${' '.repeat(1e5)}\xc3\xa9`), undefined],
])('the advice for %s garbles nothing', (_, label, content, example) => {
  const bytes = Buffer.concat([latin1(`<?xml version="1.0" encoding="${label}"?><r>`), content, latin1('</r>')]);
  const { hint, message } = errorOf(() => read(bytes));
  expect([hint.subject, /such as '(.+?)'/.exec(message)?.[1]]).toEqual([example, example]);
});
