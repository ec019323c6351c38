import { DocumentHelper, OutputFormat, toBytes, toStream } from 'dom4ts';
import { expect, test } from 'vitest';
import { DECLARATION, codeOf, errorOf, read, root } from '../support/helpers.js';

const pretty = () => OutputFormat.createPrettyPrint();
const asLatin1 = (node, settings) => Buffer.from(toBytes(node, new OutputFormat(settings))).toString('latin1');

test.each([
  [
    'element content',
    '<r>\n\t<a>1</a> <!--c--><b><?p?></b></r>',
    '<r>\n  <a>1</a>\n  <!--c-->\n  <b>\n    <?p?>\n  </b>\n</r>\n',
  ],
  [
    'text and all below it',
    '<r><p>a<b>\n<c/></b></p><s>\n</s></r>',
    '<r>\n  <p>a<b>\n<c/></b></p>\n  <s>\n</s>\n</r>\n',
  ],
  ['a space between inline elements', '<p><b/> <!--c--><i/></p>', '<p><b/> <!--c--><i/></p>\n'],
  ['a space at the end', '<p><b/><i/> </p>', '<p>\n  <b/>\n  <i/>\n</p>\n'],
  [
    'xml:space',
    '<r xml:space="preserve"><a xml:space="default"><b/></a></r>',
    '<r xml:space="preserve"><a xml:space="default"><b/></a></r>\n',
  ],
  ['a space that does not break', '<r>\u00a0<a/></r>', '<r>\u00a0<a/></r>\n'],
])('pretty-prints %s', (_, xml, expected) => expect(read(xml).asXML(pretty())).toBe(DECLARATION + expected));

test.each([
  [
    OutputFormat.createCompactFormat().setOmitEncoding(true).setNewLineAfterDeclaration(false),
    '<?xml version="1.0"?><r><a k="1" j="\'"/><p> x  <b>y</b> </p></r>',
  ],
  [
    pretty()
      .setSuppressDeclaration(true)
      .setIndentSize(1)
      .setLineSeparator('\r\n')
      .setExpandEmptyElements(true)
      .setAttributeQuoteCharacter("'"),
    "<r>\r\n <a k='1' j='&apos;'></a>\r\n <p> x  <b>y</b> </p>\r\n</r>\r\n",
  ],
  [
    pretty().setSuppressDeclaration(true).setIndent('\t').setTrimText(true).setAttributeWrapWidth(16),
    '<r>\n\t<a\n\t\tk="1"\n\t\tj="\'"/>\n\t<p>x <b>y</b></p>\n</r>\n',
  ],
  [
    new OutputFormat('', false, 'utf8').setTrimText(true).setPadText(false).setNewlines(false),
    `${DECLARATION}<r><a k="1" j="'"/><p>x<b>y</b></p></r>`,
  ],
])('format %#', (format, expected) =>
  expect(read('<r>\n<a k="1" j="\'"/> <p> x  <b>y</b> </p></r>').asXML(format)).toBe(expected),
);

test('each setting has its getter', () => {
  const settings = {
    encoding: 'GBK',
    indent: '\t',
    newlines: true,
    compact: true,
    lineSeparator: '\r\n',
    trimText: true,
    padText: true,
    expandEmptyElements: true,
    suppressDeclaration: true,
    omitEncoding: true,
    newLineAfterDeclaration: false,
    attributeQuoteCharacter: "'",
    attributeWrapWidth: 80,
    XHTML: true,
  };
  const format = new OutputFormat(settings);
  for (const [key, value] of Object.entries(settings))
    expect(format[(typeof value === 'boolean' ? 'is' : 'get') + key[0].toUpperCase() + key.slice(1)](), key).toBe(
      value,
    );
  expect(format.setEncoding(null).setXHTML(false).getIndentSize()).toBe(1);
});

test.each([
  [{ indent: '..' }],
  [{ indentSize: -1 }],
  [{ lineSeparator: '<br>' }],
  [{ attributeQuoteCharacter: '`' }],
  [{ pretty: true }],
])('the settings %j are refused', (settings) => {
  expect(codeOf(() => new OutputFormat(settings))).toBe('ILLEGAL_ARGUMENT');
});

test('escapes what would not read back', () => {
  const r = DocumentHelper.createElement('r').addAttribute('a', '\t\n\r"<').addText('\r]]>😀').addCDATA('a]]>é\r');
  expect(asLatin1(r, { encoding: 'US-ASCII' })).toBe(
    '<r a="&#9;&#10;&#13;&quot;&lt;">&#13;]]&gt;&#128512;<![CDATA[a]]]]><![CDATA[>]]>&#233;&#13;</r>',
  );
});

test.each(['<é/>', '<r é="1"/>', '<r><!--é--></r>', '<r><?p é?></r>', '<!DOCTYPE r [<!--é-->]><r/>'])(
  '%s cannot be ASCII',
  (xml) => {
    expect(errorOf(() => asLatin1(read(xml), { encoding: 'US-ASCII' }))).toMatchObject({
      code: 'UNENCODABLE',
      message: expect.stringMatching(/U\+00E9.*US-ASCII/),
    });
  },
);

test("a DTD's values take references", () => {
  expect(asLatin1(read('<!DOCTYPE r [<!ENTITY e "é"><!ATTLIST x a CDATA "é">]><r/>'), { encoding: 'ascii' })).toContain(
    '<!ENTITY e "&#233;"><!ATTLIST x a CDATA "&#233;">',
  );
});

test('bytes with no declared encoding are still readable', () => {
  expect(asLatin1(read('<r>é</r>'), { encoding: 'ISO-8859-1', suppressDeclaration: true })).toBe('<r>&#233;</r>');
  expect(asLatin1(read('<r/>'), { encoding: 'UTF-16LE', suppressDeclaration: true })).toBe('\xff\xfe<\0r\0/\0>\0');
});

test('a document that would be malformed is refused', () => {
  expect(codeOf(() => toBytes(DocumentHelper.createDocument()))).toBe('UNWRITABLE');
  expect(codeOf(() => root('<r/>').addEntity('unknown').getDocument().asXML())).toBe('UNDECLARED_ENTITY');
});

test('toStream gives the same bytes in pieces, and passes on an error', async () => {
  const document = read(`<r>${'<p>é😀</p>'.repeat(20_000)}</r>`);
  const format = pretty().setEncoding('UTF-16');
  const chunks = [];
  for await (const chunk of toStream(document, format)) chunks.push(chunk);
  expect(chunks.length).toBeGreaterThan(3);
  expect(Buffer.concat(chunks).equals(toBytes(document, format))).toBe(true);
  await expect(
    toStream(read('<é/>'), new OutputFormat({ encoding: 'ascii' }))
      .getReader()
      .read(),
  ).rejects.toMatchObject({ code: 'UNENCODABLE' });
});

test('an element written alone declares the prefix of its xsi:type', () => {
  const xsi = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  const e = root(`<r ${xsi} xmlns:k="urn:k" xmlns:unused="urn:u"><e xsi:type="k:T"/></r>`).node(0);
  expect(e.asXML()).toBe(`<e ${xsi} xmlns:k="urn:k" xsi:type="k:T"/>`);
});
