// Documents for the tape, and the means to compare its results with those of saxes.
import { DocumentFactory, OutputFormat, SAXReader, XMLException, isBranch, isElement, toBytes } from 'dom4ts';
import fc from 'fast-check';

const pick = fc.constantFrom;
const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(''));

// A factory of one's own makes every node during the read, so saxes does the reading.
const eager = new DocumentFactory();

export const viaTape = (source, settings) => new SAXReader(settings).read(source, 'in.xml');
export const viaSaxes = (source, settings) => viaTape(source, { ...settings, documentFactory: eager });
export const streamViaTape = (chunks, settings) => new SAXReader(settings).readStream(chunks);
export const streamViaSaxes = (chunks, settings) => streamViaTape(chunks, { ...settings, documentFactory: eager });
export const isOnTape = (document) => document.getRootElement()._materializer !== null;

const CHARACTERS = ['a', '7', ' ', '  ', '\t', '\n', '\r\n', '\r', '>', ']', 'é', '中', '😀', '\x7f', '\x85', '\ufeff'];
const REFERENCES = ['&amp;', '&lt;', '&gt;', '&quot;', '&apos;', '&#65;', '&#xD;', '&#10;', '&#32;', '&#x1F600;'];
const LONG = 'longer than any string that is decoded without the help of the platform';
const characters = (...more) => joined(pick(...CHARACTERS, ...more, LONG), 3);
const text = characters(...REFERENCES, '"', "'").map((each) => each.replaceAll(']>', ']&gt;'));

const attribute = (name) =>
  fc
    .tuple(
      pick(' ', ' ', ' ', '\n  ', '\t'),
      pick('=', '=', ' = '),
      pick('"', '"', "'"),
      fc.oneof(pick('1', '2'), text),
    )
    .map(([lead, equals, quote, value]) => `${lead}${name}${equals}${quote}${value.replaceAll(quote, '')}${quote}`);
const sometimes = (part) => fc.oneof(fc.constant(''), part);
const DECLARATIONS = [' xmlns="urn:d"', ' xmlns=""', ' xmlns:p="urn:q"', " xmlns:p='urn:p'", ' xmlns:u="urn:&amp;"'];
const attributes = fc
  .tuple(
    sometimes(attribute('k')),
    pick('', '', '', '', '', ...DECLARATIONS),
    pick(
      '',
      '',
      '',
      '',
      ' xml:space="preserve"',
      ' xml:space="default"',
      ' xsi:type="p:T"',
      ' xsi:type="T"',
      ' xml:id="i"',
    ),
    sometimes(sometimes(attribute('p:k'))),
    sometimes(sometimes(attribute('tokens'))),
  )
  .map((parts) => parts.join(''));

const miscellany = fc.oneof(
  characters('- ', '<', '&').map((each) => `<!--${each}-->`),
  fc.tuple(pick(' ', '\n', '  '), characters('?', '<')).map(([gap, each]) => `<?t${gap}${each.replace('?>', '')}?>`),
  pick('<?t?>', '<?xml-stylesheet href="a"?>'),
);
const cdata = characters('<', '&').map((each) => `<![CDATA[${each.replace(']]>', '')}]]>`);

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      pick('a', 'a', 'b', 'c', 'p:a', 'é'),
      attributes,
      pick('', '', '', ' '),
      fc.oneof(
        { maxDepth: 4, depthIdentifier: 'e' },
        fc.constant(null),
        text,
        tie('lines'),
        tie('lines'),
        tie('mixed'),
      ),
      pick('', '', '', '\n'),
    )
    .map(([name, attrs, tail, content, endTail]) =>
      content === null ? `<${name}${attrs}${tail}/>` : `<${name}${attrs}${tail}>${content}</${name}${endTail}>`,
    ),
  lines: fc
    .tuple(fc.array(tie('element'), { minLength: 1, maxLength: 4 }), pick('', '\n  ', '\r\n\t', '\n\n    '))
    .map(([children, gap]) => gap + children.join(gap) + gap.slice(0, -1)),
  mixed: joined(
    fc.oneof(
      tie('element'),
      text.map((each) => `${each}.`),
      pick(' ', '\r', '\n', '&#32;', '<!---->', '<!-- <a> <!-->'),
      miscellany,
      cdata,
    ),
    4,
  ),
}));

const DOCTYPES = [
  '<!DOCTYPE r SYSTEM "r.dtd">',
  '<!DOCTYPE r [<!-- > --><!ENTITY unused "a>b"><!ATTLIST a tokens NMTOKENS #IMPLIED k ID #IMPLIED>]>\n',
  '<!DOCTYPE r [\r\n<!ATTLIST b k CDATA "d&#10;" p:d (x|y) "x"><!ATTLIST c xmlns CDATA #FIXED "urn:c">]>',
  '<!DOCTYPE r [<!ATTLIST b xml:space (default|preserve) " preserve ">]>',
];

/** Well-formed XML in every spelling that the scanner takes. */
export const ordinarySource = fc
  .tuple(
    pick('', '', '\ufeff'),
    pick('', '<?xml version="1.0"?>\n', "<?xml version='1.0' encoding='utf-8' standalone='yes' ?>"),
    sometimes(miscellany),
    pick('', '', '', ...DOCTYPES),
    pick('', '', ' xmlns="urn:d"'),
    fc.array(element, { maxLength: 3 }),
    pick('', '\n  '),
    sometimes(miscellany),
  )
  .map(([mark, declaration, before, docType, own, children, gap, after]) => {
    const tag = `<r${own} xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">`;
    return `${mark}${declaration}${before}${docType}${tag}${gap}${children.join(gap)}</r>${gap}${after}`;
  });

/** Each setting that the tape has to mind, on or off. */
export const tapeSettings = fc.record({
  preserveFormatting: fc.boolean(),
  trackLocations: fc.boolean(),
  stripWhitespaceText: fc.boolean(),
  ignoreComments: fc.boolean(),
  lenient: fc.boolean(),
});

/** The lengths of chunks, to be used in turn. */
export const cuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 300 })), {
  minLength: 1,
});

export function cut(source, lengths) {
  const chunks = [];
  for (let at = 0; at < source.length;) chunks.push(source.slice(at, (at += lengths[chunks.length % lengths.length])));
  return chunks;
}

const PIECES = [
  ...'<>&;"\'=/?!-[]:# \r\0\x01x1.',
  ...[
    '--',
    ']]>',
    '?>',
    '</a>',
    '<a>',
    '<a/>',
    ' k="1"',
    ' xmlns:p=""',
    ' xmlns:xml="u"',
    ' xmlns:xmlns="u"',
    'xmlns:',
  ],
  ...[' xmlns:z="urn:p" z:k="1"', '&#0;', '&#xD800;', '&#xFFFE;', '&#x110000;', '&#X41;', '&#;', '&unused;', '&no;'],
  ...[
    '<?xml ?>',
    '<?XML?>',
    '<?a:b?>',
    '<![CDATA[',
    '<!DOCTYPE r>',
    '\ufffe',
    '\uffff',
    '\ufffd',
    '×',
    '\u0300',
    '1.1',
  ],
].map((piece) => [...Buffer.from(piece)]);
const BAD_UTF8 = [
  [0x80],
  [0xc0, 0xaf],
  [0xe0, 0x9f, 0xbf],
  [0xed, 0xa0, 0x80],
  [0xf0, 0x8f, 0xbf, 0xbf],
  [0xf4, 0x90, 0x80, 0x80],
  [0xff],
];

/** The bytes of an ordinary document after a few mutations. Most are no longer well-formed. */
export const mutatedSource = fc
  .tuple(
    ordinarySource,
    fc.array(fc.tuple(fc.noBias(fc.nat()), pick(0, 0, 1, 1, 3, Infinity), pick([], ...PIECES, ...BAD_UTF8)), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([source, mutations]) => {
    const bytes = [...Buffer.from(source)];
    for (const [at, removed, added] of mutations) bytes.splice(at % bytes.length || 0, removed, ...added);
    return Uint8Array.from(bytes);
  });

/** All that the API tells of a node. */
function dump(node) {
  const facts = [node.getNodeTypeName(), node.getName(), node.getText()];
  const nameOf = (each) => `${each.getQName()}`;
  const placesOf = (each) => [each?.getLocation(), each?.getContentLocation()];
  facts.push(
    placesOf(node),
    isElement(node) ? node.attributes().map(placesOf) : isBranch(node) && placesOf(node.getDocType()),
  );
  if (isElement(node)) {
    const attributes = node.attributes().map((each) => [nameOf(each), each.getValue(), each.getParent() === node]);
    facts.push(nameOf(node), attributes, node.declaredNamespaces().join());
  } else if (isBranch(node)) {
    facts.push(node.getXMLEncoding(), node.getDocType()?.asXML(), node.getDocType()?.getDocument() === node);
  }
  return isBranch(node) ? [facts, ...Array.from(node.content(), dump)] : facts;
}

/** What `run` returns, or all about the error that it throws. */
export function outcome(run) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof XMLException)) throw error;
    return { code: error.code, message: error.message };
  }
}

const AS_IT_IS = new OutputFormat();

/** The outputs come first, while the tree is lazy. */
export function allAbout(document) {
  const bytes = (format) => outcome(() => Buffer.from(toBytes(document, format)).toString('latin1'));
  return [
    bytes(),
    outcome(() => document.asXML()),
    bytes(AS_IT_IS),
    bytes(OutputFormat.createPrettyPrint()),
    dump(document),
  ];
}
