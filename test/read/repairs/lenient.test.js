import { SAXReader, toBytes } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { xmlSource } from '../../support/documents.js';
import { errorOf, latin1, meaningOf, read, root } from '../../support/helpers.js';

const lenient = { lenient: true };
const preserving = { preserveFormatting: true };
const oneByOne = (xml) => Array.from(Buffer.from(xml), (byte) => Uint8Array.of(byte));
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
  ['<r a="&#xD83D;&#xde00;">&#55357;&#56832;</r>', '<r a="😀">😀</r>'],
  ['<m:r/>', '<m:r xmlns:m="urn:undeclared:m"/>'],
  ['<r><a é:k=">"><é:b/></a></r>', '<r><a xmlns:é="urn:undeclared:%C3%A9" é:k="&gt;"><é:b/></a></r>'],
  ['<r><a p:k="" q:k="" xmlns:q="q" /></r>', '<r><a xmlns:q="q" xmlns:p="urn:undeclared:p" p:k="" q:k=""/></r>'],
  ['<r xmlns:p="p"><p:a/><a xp:k=""/></r>', '<r xmlns:p="p"><p:a/><a xmlns:xp="urn:undeclared:xp" xp:k=""/></r>'],
  ['<r><!-- use --fast ---></r>', '<r><!-- use - -fast - --></r>'],
  ['<!DOCTYPE r [<!-- -- --><!ENTITY e "kept">]><r>&e;</r>', '<r>kept</r>'],
  ['<!DOCTYPE r [<!ENTITY e "<![CDATA[]]><a/>"><!ATTLIST r k CDATA #IMPLIED<!ELEMENT r ANY>]><r/>', '<r/>'],
  ['<!DOCTYPE r [<!ENTITY e "open>]>\n<r k="1">&e;</r>', '<r k="1">&amp;e;</r>'],
  ["<!DOCTYPE r [<!ELEMENT r ANY> it's ] ><!--c--><r/>", '<r/>'],
  ['<r/>&', '<r/>'],
  ['<r>1</r >\n<script src="x.js">a < b</script><rr/>', '<r>1</r>'],
  ['<r><r></r></r>.', '<r><r/></r>'],
  [Buffer.from('<r>caf\xc3\xa9 \xc3 \xe2\x82</r>', 'latin1'), '<r>café \ufffd \ufffd</r>'],
  [Buffer.from('<r k="\x92">\xe2\x82\xac\xef\xbf\xbd</r>', 'latin1'), '<r k="\ufffd">€\ufffd</r>'],
  ['<?xml version="1.1"?><r>\x01\x80&#0;&#x80;</r>', '<r>&#128;</r>'],
];

describe.each(REPAIRS)('%j', (xml, repaired) => {
  test('is repaired', () => {
    expect(root(xml, lenient).asXML()).toBe(repaired);
  });

  test('has the same warnings in the smallest chunks, and is written well-formed', async () => {
    const [whole, cut] = await Promise.all(
      [[xml], typeof xml === 'string' ? [...xml] : oneByOne(xml)].map((chunks) => outcome(chunks, preserving)),
    );
    expect(whole.warnings).not.toEqual([]);
    expect([cut.warnings, cut.document.asXML()]).toEqual([whole.warnings, whole.document.asXML()]);
    expect(root(toBytes(cut.document)).isEqualNode(root(repaired))).toBe(true);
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
  '<!DOCTYPE a [<!ENTITY e "<p:b/>">]><a>&e;</a>',
  '<!DOCTYPE a [<!ELEMENT a ANY><a/>',
  '<xmlns:a/>',
  '<a>&#xDE00;&#xD83D;</a>',
  '<a>&#xD800;</a>',
  '<a>\uffff</a>',
  '<!--c--> <?xml version="1.0"?><a/>',
  '<a><\0b/></a>',
  '<a\x0bb/>',
  '<!DOCTYPE a [<!ENTITY e "&eacute;">]><a>&e;</a>',
])('%j cannot be repaired: it is refused alike, and the setting is not offered', (xml) => {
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
  const scraps = [...'&\0\x0b\r\n]>-?;a😀', '--', '&eacute;', '&no;', '&#1;', '&amp;', '&#55357;&#56832;'];
  const run = fc.array(fc.constantFrom(...scraps), { maxLength: 6 }).map((each) => each.join(''));
  const wrappers = [
    ['', ''],
    ['<e a="', '"/>'],
    ['<p:e q:a="', '" />'],
    ['<![CDATA[', ']]>'],
    ['<!--', '-->'],
    ['<?p ', '?>'],
  ];
  const part = fc.tuple(fc.constantFrom(...wrappers), run).map(([[open, close], text]) => open + text + close);
  const sloppy = fc
    .tuple(
      fc.constantFrom(
        '',
        ' \r',
        '\r\n<?xml version="1.0"?>',
        '<!DOCTYPE r\r[<!-- ]> --><!ENTITY no "]>">]>',
        '<!DOCTYPE r\r[\r<!ENTITY "]\r>',
      ),
      fc.array(part, { maxLength: 4 }),
      fc.array(fc.oneof(part, fc.constantFrom('<r', '<', '/>')), { maxLength: 3 }),
    )
    .map(([start, parts, after]) => `${start}<r>${parts.join('')}</r>${after.join('')}`);
  await fc.assert(
    fc.asyncProperty(sloppy, async (xml) => {
      const [whole, cut] = [await outcome([xml], preserving), await outcome(oneByOne(xml), preserving)];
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

test('comments and instructions after the root stay, up to the first thing that may not stand there', () => {
  const kept = '<r/>\n<!--c--><?é d?>\n';
  for (const excess of ['<b/><!--d-->', '</r>', '<!-- cut', '<?xml version="1.0"?>', '<?1?>'])
    expect(read(kept + excess, { lenient: true, ...preserving }).asXML()).toBe(kept);
});

test('a second root of the same name is refused, also behind what is dropped', async () => {
  const xml = '<r>1</r>\r\n<?xml version="1.0"?>\r\n <r>2</r>';
  for (const chunks of [[xml], oneByOne(xml)]) expect((await outcome(chunks)).error).toBe('NOT_WELL_FORMED 3:2');
});

test('a prefix that the DTD declares by default needs no repair', async () => {
  const { document, warnings } = await outcome(['<!DOCTYPE r [<!ATTLIST p:r xmlns:p CDATA "urn:p">]><p:r>&</p:r>']);
  expect([document.getRootElement().getNamespaceURI(), warnings.length]).toEqual(['urn:p', 1]);
});

test('skipping a subset calls the resolver only for the external one', () => {
  const asked = [];
  const entityResolver = (_, systemId) => (asked.push(systemId), '<!ENTITY e "outer">');
  const xml = '<!DOCTYPE r SYSTEM "d" [<!ENTITY % p SYSTEM "p">%p;<!oops>]><r>&e;</r>';
  expect([root(xml, { lenient: true, entityResolver }).getText(), asked]).toEqual(['outer', ['d']]);
});

describe('invalid bytes', () => {
  const declared = '<?xml version="1.0" encoding="UTF-8"?>';

  test.each([
    ['Latin-1 that declares nothing', '<r>\ncaf\xe9</r>'],
    ['Latin-1 that declares UTF-8', `${declared}<r>\ncaf\xe9 cr\xe8me</r>`],
    ['far more of them than of valid characters', `<r>\n\xc3\xa9af${'\xe9 '.repeat(20)}</r>`],
  ])('are an error at the first in %s', async (_, text) => {
    for (const chunks of [[latin1(text)], oneByOne(latin1(text))])
      expect((await outcome(chunks)).error).toBe('INVALID_BYTES 2:4');
  });

  test('are repaired in ASCII if there is one and UTF-8 is declared, or if the setting says UTF-8', () => {
    expect(root(latin1(`${declared}<r>it\x92s</r>`), lenient).getText()).toBe('it\ufffds');
    expect(root(latin1('<r>\xe9 \xe9</r>'), { lenient: true, encoding: 'UTF-8' }).getText()).toBe('\ufffd \ufffd');
  });

  test("become what the platform's decoder makes of them", async () => {
    const byte = fc.constantFrom(0x61, 0x80, 0x8f, 0x90, 0xa0, 0xc0, 0xc3, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0xf5);
    await fc.assert(
      fc.asyncProperty(fc.array(byte), async (bytes) => {
        const xml = Buffer.concat([latin1('<r>'), Buffer.from(bytes), latin1('</r>')]);
        const { document } = await outcome(oneByOne(xml), { encoding: 'UTF-8' });
        expect(document.valueOf('/r')).toBe(Buffer.from(bytes).toString());
      }),
    );
  });
});
