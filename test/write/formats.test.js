import { DocumentHelper, OutputFormat, XMLWriter, canonicalize, toBytes, toStream } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block } from '../support/block.js';
import { xmlSource } from '../support/documents.js';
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
    alignAttributes: true,
    spacesAreLayout: true,
    byteOrderMark: true,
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

test('a long string keeps the characters that straddle its pieces', () => {
  const source = `<r>${'aé中😀\ufeff'.repeat(5000)}</r>`;
  expect(root(source).asXML()).toBe(source);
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

test('wrapped attributes can stand under the first', () => {
  const format = OutputFormat.createPrettyPrint({ attributeWrapWidth: 20, alignAttributes: true, indent: '\t' });
  expect(root('<r><Button xmlns:x="urn:x" Width="120" Height="30"/><a b="1" c="2"/></r>').asXML(format)).toBe(block`
    <r>
    \t<Button xmlns:x="urn:x"
    \t        Width="120"
    \t        Height="30"/>
    \t<a b="1" c="2"/>
    </r>
    `);
});

test('spacesAreLayout lays out what one space has frozen, and no text', () => {
  const format = OutputFormat.createPrettyPrint({ spacesAreLayout: true, preservedElements: ['s'] });
  const kept = ['<p>x<b/> <i/></p>', '<s><b/> <i/></s>', '<q xml:space="preserve"><b/> <i/></q>'];
  expect(root(`<r>${kept.join(' ')}</r>`).asXML(format)).toBe(`<r>\n  ${kept.join('\n  ')}\n</r>\n`);
});

test('a byte order mark begins bytes in UTF-8, and nothing else', () => {
  const settings = { byteOrderMark: true, suppressDeclaration: true };
  expect(asLatin1(read('<r/>'), settings)).toBe('\xef\xbb\xbf<r/>');
  expect(asLatin1(read('<r/>'), { ...settings, encoding: 'ISO-8859-1' })).toBe('<r/>');
  expect(read('<r/>').asXML(new OutputFormat(settings))).toBe('<r/>');
  const chunks = [];
  new XMLWriter({ write: (bytes) => chunks.push(bytes) }, new OutputFormat(settings)).write([
    root('<a/>'),
    root('<b/>'),
  ]);
  expect(String(Buffer.concat(chunks))).toBe('\ufeff<a/><b/>');
});

test('a comment or an instruction reads back as it is in the tree, or is refused', () => {
  const element = root('<r/>').addComment('a\r\nb').addProcessingInstruction('p', 'c\r\nd');
  expect(Array.from(element.content(), (node) => node.getText())).toEqual(['a\nb', 'c\nd']);
  expect(element.asXML()).toBe('<r><!--a\nb--><?p c\nd?></r>');
  for (const unwritable of [
    root('<r/>').addComment('a\rb'),
    root('<r/>').addProcessingInstruction('p', 'a\rb'),
    root('<?xml version="1.1"?><r/>').addComment('a\u2028b'),
    read('<r/>').addDocType('r', null, 'a\rb'),
  ])
    expect(codeOf(() => unwritable.asXML())).toBe('UNWRITABLE');
});

test.each([
  ['xmlns CDATA "urn:d"', '<b xmlns=""/>'],
  ['xmlns CDATA "urn:d"', '<r><b xmlns="">t</b></r>'],
  ['xmlns CDATA "urn:d"', '<r xmlns="urn:r"><b xmlns="urn:r"/></r>'],
  ['xmlns:k CDATA "urn:d"', '<r xmlns:k="urn:k"><b xmlns:k="urn:k"><k:c/></b></r>'],
])('with the default %s, %s keeps its declarations', (attribute, body) => {
  const source = `<!DOCTYPE r [<!ATTLIST b ${attribute}>]>${body}`;
  const made = read(source);
  made.selectNodes('//node()');
  for (const document of [read(source), made]) expect(document.asXML()).toBe(DECLARATION + source);
});

test('what is still on the tape is written as its nodes would be', () => {
  const settings = fc.record({
    newlines: fc.boolean(),
    compact: fc.boolean(),
    spacesAreLayout: fc.boolean(),
    expandEmptyElements: fc.boolean(),
    attributeQuoteCharacter: fc.constantFrom('"', "'"),
    attributeWrapWidth: fc.constantFrom(0, 12),
    encoding: fc.constantFrom('UTF-8', 'US-ASCII'),
  });
  const reading = fc.record({ stripWhitespaceText: fc.boolean(), ignoreComments: fc.boolean() });
  fc.assert(
    fc.property(xmlSource, settings, reading, fc.boolean(), (withEntities, settings, reading, exclusive) => {
      // A reference to a declared entity would send the document to saxes.
      const source = withEntities.replace(/&[tm];/g, '');
      const [lazy, made] = [read(source, reading), read(source, reading)];
      made.selectNodes('//node() | //@*');
      const format = new OutputFormat({ indent: ' ', ...settings });
      expect(lazy.asXML(format)).toBe(made.asXML(format));
      expect(canonicalize(lazy, { exclusive, comments: true })).toBe(canonicalize(made, { exclusive, comments: true }));
    }),
  );
});

test.each([
  ['TEI P4', '<!DOCTYPE TEI.2 PUBLIC "-//TEI P4//DTD Main Document Type//EN" "tei2.dtd">', 'TEI.2', ''],
  [
    'a signed element whose ID is escaped in the reference',
    '',
    'r',
    '<s><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><Reference URI="#%C3%A9"/></Signature></s>',
  ],
])('pretty-printing adds no whitespace in %s', (_, docType, name, rest) => {
  const paragraph = '<p id="é"><hi>a</hi><hi>b</hi></p>';
  const document = read(`${docType}<${name}>${paragraph}${rest}</${name}>`);
  expect(document.asXML(OutputFormat.createPrettyPrint())).toContain(`\n  ${paragraph}\n`);
});
