import { DocumentHelper, OutputFormat, toBytes, toStream } from 'dom4ts';
import { expect, test } from 'vitest';
import { block } from '../support/block.js';
import { DECLARATION, codeOf, errorOf, read, root } from '../support/helpers.js';

const pretty = () => OutputFormat.createPrettyPrint();
const asLatin1 = (node, settings) => Buffer.from(toBytes(node, new OutputFormat(settings))).toString('latin1');

test.each([
  {
    name: 'element content',
    before: block`
      <r>
      \t<a>1</a> <!--c--><b><?p?></b></r>`,
    after: block`
      <r>
        <a>1</a>
        <!--c-->
        <b><?p?></b>
      </r>`,
  },
  {
    name: 'text and all below it',
    before: block`
      <r><p>a<b>
      <c/></b></p><s>
      </s></r>`,
    after: block`
      <r>
        <p>a<b>
      <c/></b></p>
        <s>
      </s>
      </r>`,
  },
  {
    name: 'a space between inline elements',
    before: '<p><b/> <!--c--><i/></p>',
    after: '<p><b/> <!--c--><i/></p>',
  },
  {
    name: 'a space at the end',
    before: '<p><b/><i/> </p>',
    after: block`
      <p>
        <b/>
        <i/>
      </p>`,
  },
  {
    name: 'xml:space',
    before: '<r xml:space="preserve"><a xml:space="default"><b/></a></r>',
    after: '<r xml:space="preserve"><a xml:space="default"><b/></a></r>',
  },
  {
    name: 'a space that does not break',
    before: '<r>\u00a0<a/></r>',
    after: '<r>\u00a0<a/></r>',
  },
])('pretty-prints $name', ({ before, after }) => expect(read(before).asXML(pretty())).toBe(`${DECLARATION}${after}\n`));

test.each([
  {
    name: 'compact, with a short declaration',
    format: OutputFormat.createCompactFormat().setOmitEncoding(true).setNewLineAfterDeclaration(false),
    after: '<?xml version="1.0"?><r><a k="1" j="\'"/><p> x  <b>y</b> </p></r>',
  },
  {
    name: 'other line ends, quotes and empty elements',
    format: pretty()
      .setSuppressDeclaration(true)
      .setIndentSize(1)
      .setLineSeparator('\r\n')
      .setExpandEmptyElements(true)
      .setAttributeQuoteCharacter("'"),
    after: block`
      <r>\r
       <a k='1' j='&apos;'></a>\r
       <p> x  <b>y</b> </p>\r
      </r>\r
      `,
  },
  {
    name: 'trimmed text and wrapped attributes',
    format: pretty().setSuppressDeclaration(true).setIndent('\t').setTrimText(true).setAttributeWrapWidth(16),
    after: block`
      <r>
      \t<a
      \t\tk="1"
      \t\tj="'"/>
      \t<p>x <b>y</b></p>
      </r>
      `,
  },
  {
    name: 'trimmed text without padding',
    format: new OutputFormat('', false, 'utf8').setTrimText(true).setPadText(false).setNewlines(false),
    after: block`
      <?xml version="1.0" encoding="UTF-8"?>
      <r><a k="1" j="'"/><p>x<b>y</b></p></r>`,
  },
])('$name', ({ format, after }) => {
  const before = block`
    <r>
    <a k="1" j="'"/> <p> x  <b>y</b> </p></r>`;
  expect(read(before).asXML(format)).toBe(after);
});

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
