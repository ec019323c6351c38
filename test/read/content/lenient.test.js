import { SAXReader, toBytes } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../../support/documents.js';
import { errorOf, latin1, meaningOf, read, root } from '../../support/helpers.js';

const lenient = { lenient: true };
const placeOf = ({ line, column }) => `${line}:${column}`;

/** The document and the warnings, or the error, of a lenient read in chunks. */
async function outcome(chunks, settings) {
  const warnings = [];
  const errorHandler = { warning: (warning) => warnings.push(`${warning.code} ${placeOf(warning)}`) };
  try {
    return { document: await new SAXReader({ lenient: true, errorHandler, ...settings }).readStream(chunks), warnings };
  } catch (error) {
    return { error: `${error.code} ${placeOf(error)}`, warnings };
  }
}

const REPAIRS = [
  ['<r>caf&eacute; &NotEqualTilde; &LT;b&GT;</r>', '<r>café ≂̸ &lt;b&gt;</r>'],
  ['<r a="&copy;&QUOT;"/>', '<r a="©&quot;"/>'],
  ['<r>Fish & chips</r>', '<r>Fish &amp; chips</r>'],
  ['<r>&&amp;&</r>', '<r>&amp;&amp;&amp;</r>'],
  ['<r>&;</r>', '<r>&amp;;</r>'],
  ['<r>&#; &#xZ; &1;</r>', '<r>&amp;#; &amp;#xZ; &amp;1;</r>'],
  ['<r>R&D; &constructor;</r>', '<r>R&amp;D; &amp;constructor;</r>'],
  ['<r u="?a=1&copy=2&b">;</r>', '<r u="?a=1&amp;copy=2&amp;b">;</r>'],
  ['\r\n\t <?xml version="1.0"?><r/>', '<r/>'],
  ['\ufeff\n<?xml version="1.0"?><r/>', '<r/>'],
  ['\0<?xml version="1.0"?><r/>', '<r/>'],
  ['<r a="1\x012">a\x0bb</r>', '<r a="12">ab</r>'],
  ['<r>a&#11;b&#x0;c&#10;</r>', '<r>abc\n</r>'],
  ['<r><![CDATA[a\x1b&b]]><!--c\x1b&--><?p d\x1b&?></r>', '<r><![CDATA[a&b]]><!--c&--><?p d&?></r>'],
  ['<r \x0c a="1"\x0c/>\0\0', '<r a="1"/>'],
  ['<?xml version="1.1"?><r>\x01\x80&#0;&#x80;</r>', '<r>&#128;</r>'],
];

describe.each(REPAIRS)('%j', (xml, repaired) => {
  test('is repaired', () => {
    expect(root(xml, lenient).asXML()).toBe(repaired);
  });

  test('is refused by default, with a pointer to the setting', () => {
    const error = errorOf(() => read(xml));
    expect(error.message).toContain('lenient');
    expect(error.hint.option).toBe('lenient');
  });
});

test.each([
  '<a><b></a>',
  '<a>1 < 2</a>',
  '<a b=1/>',
  '<a b="<"/>',
  '<a/><a/>',
  '<a/>&',
  '<a>&#xD800;</a>',
  '<a>\uffff</a>',
  '<!--c--> <?xml version="1.0"?><a/>',
  '<a><\0b/></a>',
  '<a\x0bb/>',
  '<!DOCTYPE a [<!ENTITY e "&eacute;">]><a>&e;</a>',
])('%j is no slip: it is refused alike, and the setting is not offered', (xml) => {
  const [strict, tolerant] = [errorOf(() => read(xml)), errorOf(() => read(xml, lenient))];
  expect(tolerant.message).toBe(strict.message);
  expect(strict.message).not.toContain('lenient');
});

test.each([
  ['<r>]]\0></r>', ']]>'],
  ['<r>]&#1;]></r>', ']]>'],
  ['<r><![CDATA[]]\0><b/>]]></r>', ']]><b/>'],
  ['<r><![CDATA[]\0\0]><b/>]]></r>', ']]><b/>'],
  ['<r><!---\0-><b/>--></r>', ''],
  ['<r><?p ?\0><b/>?></r>', ''],
  ['<r>\r\0\n</r>', '\n\n'],
  ['<r>&l\0t;</r>', '&lt;'],
])('dropping a character from %j makes no markup', (xml, text) => {
  const element = root(xml, lenient);
  expect([element.getText(), element.elements()]).toEqual([text, []]);
});

test("the DTD's own entities count for more than HTML's", () => {
  expect(root('<!DOCTYPE r [<!ENTITY copy "mine">]><r>&copy;&reg;</r>', lenient).getText()).toBe('mine®');
});

test("under a DTD that was not read, HTML's names get their text and the others stay", async () => {
  const xml = '<!DOCTYPE rss SYSTEM "rss.dtd"><rss a="&copy;">&eacute;&brand;</rss>';
  const { document, warnings } = await outcome([xml]);
  expect(document.getRootElement().asXML()).toBe('<rss a="©">é&brand;</rss>');
  expect(warnings).toEqual(['REPAIRED 1:40', 'REPAIRED 1:48', 'ENTITY_NOT_LOADED 1:56']);
  expect(read(xml, { lenient: true, preserveFormatting: true }).asXML()).toBe(xml.replace('&copy;', '&#169;'));
});

test('warnings, errors and locations have their places in the input as it came', async () => {
  const xml = '\n\n<?xml version="1.0"?><r>&eacute;😀&\0\r&\r\0<e a="&" b="2">&nbsp;x</e>';
  const { warnings, error } = await outcome([`${xml}</wrong>`]);
  const places = ['1:1', '3:25', '3:34', '3:35', '4:1', '5:1', '5:8', '5:17'];
  expect(warnings).toEqual(places.map((place) => `REPAIRED ${place}`));
  expect(error).toBe('NOT_WELL_FORMED 5:28');
  expect(errorOf(() => read(`${xml}</wrong>`, lenient)).excerpt).toMatch(/&nbsp;x<\/e><\/wrong>\n {27}\^$/);

  const element = root(`${xml}</r>`, { lenient: true, trackLocations: true }).element('e');
  const sourceOf = (node) => xml.slice(node.getLocation().start, node.getLocation().end);
  expect([element, ...element.attributes(), element.node(0)].map(sourceOf)).toEqual([
    '<e a="&" b="2">&nbsp;x</e>',
    'a="&"',
    'b="2"',
    '&nbsp;x',
  ]);
  expect(placeOf(element.attribute('b').getLocation())).toBe('5:11');
});

test('bad bytes are placed after text that was still held back', async () => {
  expect((await outcome([latin1('<r>a &b\xff</r>')])).error).toBe('INVALID_BYTES 1:8');
});

test('the declared encoding is found behind whitespace', () => {
  expect(root(latin1('\n <?xml version="1.0" encoding="ISO-8859-1"?><r>\xe9</r>'), lenient).getText()).toBe('é');
});

test('with preserveFormatting, only the errors change', () => {
  const file = (start, text) =>
    latin1(`${start}<?xml version='1.0' encoding='latin1'?>\r\n<r  a='1'>\xe9&#65;${text}</r >`);
  const document = read(file('\r\n', '&euro; & \x0b'), { lenient: true, preserveFormatting: true });
  expect(Buffer.from(toBytes(document))).toEqual(file('', '&#8364; &amp; '));
  document.getRootElement().addText('!');
  expect(Buffer.from(toBytes(document))).toEqual(file('', '&#8364; &amp; !'));
});

test('streamElements repairs too', async () => {
  const texts = [];
  for await (const item of new SAXReader(lenient).streamElements([...'<l><i>&eacute;</i>&<i>a&b</i></l>'], '/l/i'))
    texts.push(item.getText());
  expect(texts).toEqual(['é', 'a&b']);
});

test('a well-formed document is read as it is, with no warning', async () => {
  await fc.assert(
    fc.asyncProperty(xmlSource, async (xml) => {
      const { document, warnings } = await outcome([...xml], { preserveFormatting: true });
      expect([document.asXML(), meaningOf(document), warnings]).toEqual([xml, meaningOf(read(xml)), []]);
    }),
  );
});

test('however the input is cut, the result is the same, and what is written is well-formed', async () => {
  const scraps = [
    '&',
    '&eacute;',
    '&no;',
    '&#1;',
    '&amp;',
    '\0',
    '\x0b',
    '\r',
    '\n',
    ']',
    '>',
    '-',
    '?',
    ';',
    'a',
    '😀',
  ];
  const run = fc.array(fc.constantFrom(...scraps), { maxLength: 6 }).map((each) => each.join(''));
  const wrappers = [
    ['', ''],
    ['<e a="', '"/>'],
    ['<![CDATA[', ']]>'],
    ['<!--', '-->'],
    ['<?p ', '?>'],
  ];
  const part = fc.tuple(fc.constantFrom(...wrappers), run).map(([[open, close], text]) => open + text + close);
  const sloppy = fc
    .tuple(fc.constantFrom('', ' \r', '\r\n<?xml version="1.0"?>'), fc.array(part, { maxLength: 4 }))
    .map(([start, parts]) => `${start}<r>${parts.join('')}</r>`);
  await fc.assert(
    fc.asyncProperty(sloppy, async (xml) => {
      const settings = { preserveFormatting: true };
      const bytes = Array.from(Buffer.from(xml), (byte) => Uint8Array.of(byte));
      const [whole, cut] = [await outcome([xml], settings), await outcome(bytes, settings)];
      expect([cut.error, cut.warnings, cut.document?.asXML()]).toEqual([
        whole.error,
        whole.warnings,
        whole.document?.asXML(),
      ]);
      if (whole.document) expect(meaningOf(read(toBytes(cut.document)))).toEqual(meaningOf(whole.document));
    }),
  );
});

test("the error for HTML's name in a value under an unread DTD names the setting, if that helps", () => {
  const source = (name) => `<!DOCTYPE a SYSTEM "a.dtd"><a b="&${name};"/>`;
  expect(errorOf(() => read(source('eacute'))).message).toMatch(/entityResolver, or use the lenient setting/);
  expect(root(source('eacute'), lenient).attributeValue('b')).toBe('é');
  expect(errorOf(() => read(source('own'))).message).not.toMatch(/lenient/);
});
