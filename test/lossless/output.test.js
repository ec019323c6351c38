import { OutputFormat, SAXReader, StringWriter, XMLWriter, toBytes } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { DECLARATION, latin1, read } from '../support/helpers.js';
import { edits, preserving } from './support.js';

const DTD = '<!DOCTYPE r [<!ENTITY t "v"><!ENTITY m "(<m>1</m>)"><!ATTLIST e d CDATA "5">]>';

describe('meaning before spelling', () =>
  edits([
    {
      name: 'a default stays unwritten',
      before: `${DTD}<r><e/></r>`,
      edit: (r) => r.node(0).addAttribute('n', '1'),
      after: `${DTD}<r><e n="1"/></r>`,
    },
    {
      name: 'a changed default is written',
      before: `${DTD}<r><e/></r>`,
      edit: (r) => r.node(0).addAttribute('d', '6'),
      after: `${DTD}<r><e d="6"/></r>`,
    },
    {
      name: 'a renamed element takes its defaults along',
      before: `${DTD}<r><e/></r>`,
      edit: (r) => r.node(0).setName('f'),
      after: `${DTD}<r><f d="5"/></r>`,
    },
    {
      name: 'only the edited reference is expanded',
      before: `${DTD}<r>&m;<x/>&m;&t;</r>`,
      edit: (r) => r.element('m').setText('2'),
      after: `${DTD}<r>(<m>2</m>)<x/>&m;&t;</r>`,
    },
    {
      name: 'without the DOCTYPE, what it declared is spelled out',
      before: `${DTD}<r a="&t;">&m;<e>&t;&#65;</e></r>`,
      edit: (_, document) => document.setDocType(null),
      after: '<r a="v">(<m>1</m>)<e d="5">v&#65;</e></r>',
    },
    {
      name: 'a node moved out of its scope',
      before: '<r><a xmlns:k="urn:k"><k:b  x="1"/></a><c xmlns="urn:c"/></r>',
      edit: (r) => r.node(1).add(r.node(0).node(0).detach()),
      after: '<r><a xmlns:k="urn:k"></a><c xmlns="urn:c"><k:b  x="1"  xmlns:k="urn:k"/></c></r>',
    },
  ]));

test.each([
  [
    'UTF-16 with mixed line ends',
    Buffer.from('\ufeff<r>\r\n<a>1</a>\r<b/>\n</r>', 'utf16le'),
    Buffer.from('\ufeff<r>\r\n<a>2</a>\r<b/>\n</r>', 'utf16le'),
  ],
  [
    'a second spelling in Shift_JIS',
    ...['1', '2'].map((n) => latin1(`<?xml version="1.0" encoding="Shift_JIS"?><r k="\x87\x90"><a>${n}</a></r>`)),
  ],
])('the bytes of %s survive an edit', (_, before, after) => {
  const document = preserving(before);
  expect(Buffer.from(toBytes(document))).toEqual(before);
  document.selectElement('//a').setText('2');
  expect(Buffer.from(toBytes(document))).toEqual(after);
});

test('a writer keeps the spelling, and a format does not', () => {
  const document = preserving("<r  a='1' ></r>");
  const out = new StringWriter();
  new XMLWriter(out).write(document);
  expect([out.toString(), document.asXML(new OutputFormat())]).toEqual(["<r  a='1' ></r>", `${DECLARATION}<r a="1"/>`]);
});

const DEFAULTS = '<!DOCTYPE r [<!ATTLIST b xmlns CDATA "urn:b">]>';

describe('a namespace that the DTD would give an element is overridden', () =>
  edits([
    {
      name: 'on a new element',
      before: `${DEFAULTS}<r/>`,
      edit: (r) => r.addElement('b'),
      after: `${DEFAULTS}<r><b xmlns=""/></r>`,
    },
    {
      name: 'on a renamed element',
      before: `${DEFAULTS}<r><a/></r>`,
      edit: (r) => r.element('a').setName('b'),
      after: `${DEFAULTS}<r><b xmlns=""/></r>`,
    },
    {
      name: 'on an element that leaves it, and not on one that stays',
      before: `${DEFAULTS}<r><b/><b/></r>`,
      edit: (r) => [r.node(0).renameNamespace('urn:b', ''), r.node(1).addAttribute('k', 1)],
      after: `${DEFAULTS}<r><b xmlns=""/><b k="1"/></r>`,
    },
  ]));

describe('a charset from HTTP', () => {
  const declaring = (label) => `<?xml version="1.0" encoding="${label}"?>`;

  test.each([
    ['replaces the declared one', 'utf-8', Buffer.from(`${declaring('ISO-8859-1')}<a>é</a>`), declaring('utf-8')],
    ['is declared', 'iso-8859-1', latin1('<a>é</a>'), `${declaring('iso-8859-1')}\n`],
    ['is declared without a mark', 'utf-16le', Buffer.from('<a>é</a>', 'utf16le'), `${declaring('utf-16le')}\n`],
    ['yields to a mark', 'latin1', Buffer.from(`\ufeff${declaring('latin1')}<a>é</a>`), `\ufeff${declaring('UTF-8')}`],
    [
      'changes nothing under another name',
      'latin1',
      latin1(`${declaring('ISO-8859-1')}<a>é</a>`),
      declaring('ISO-8859-1'),
    ],
    ['changes nothing where it is the default', 'utf-8', Buffer.from('<a>é</a>'), ''],
  ])('%s', async (_, charset, bytes, head) => {
    const response = new Response(bytes, { headers: { 'content-type': `text/xml; charset=${charset}` } });
    const document = await new SAXReader({ preserveFormatting: true }).readStream(response);
    expect(document.asXML()).toBe(`${head}<a>é</a>`);
    expect(read(toBytes(document)).valueOf('/a')).toBe('é');
  });

  test('unlike the encoding setting, with which the caller will read the file again', () => {
    const bytes = latin1('<a>é</a>');
    expect(Buffer.from(toBytes(preserving(bytes, { encoding: 'latin1' })))).toEqual(bytes);
  });
});

test('text that declares a legacy encoding gets references in its bytes alone', () => {
  const source = '<?xml version="1.0" encoding="ISO-8859-1"?><r k="€\n">é > €</r>';
  const document = preserving(source);
  expect(document.asXML()).toBe(source);
  expect(Buffer.from(toBytes(document))).toEqual(latin1(source.replaceAll('€', '&#8364;')));
});
