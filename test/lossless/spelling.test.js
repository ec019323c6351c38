import { DocumentHelper, SAXReader, toBytes } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { block } from '../support/block.js';
import { codeOf, latin1, read } from '../support/helpers.js';
import { edits, preserving, withEdits } from './support.js';

const replacing = (xpath, from, to) => (r) => {
  for (const node of r.selectNodes(xpath)) node.setText(node.getText().replaceAll(from, to));
};

const DTD = '<!DOCTYPE r [<!ENTITY p "Big Co"><!ENTITY v "1"><!ENTITY m "(<m/>)"><!ATTLIST r t NMTOKENS #IMPLIED>]>';
const XHTML = '<!DOCTYPE r PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd">';

describe('a changed attribute keeps', () =>
  edits([
    {
      name: 'its lines, also between several changes',
      before: block`
        <r test="$old or
                 x > 1 or $old
        or $old"/>`,
      edit: replacing('@test', '$old', '$a + $b'),
      after: block`
        <r test="$a + $b or
                 x > 1 or $a + $b
        or $a + $b"/>`,
    },
    {
      name: 'its lines in their places when words become their neighbours',
      before: '<r k="x y\ny z"/>',
      edit: (r) => r.addAttribute('k', 'y y z z'),
      after: '<r k="y y\nz z"/>',
    },
    {
      name: 'a reference in its place among equal letters',
      before: '<r k="qa&#97;q"/>',
      edit: replacing('@k', 'q', 'z'),
      after: '<r k="za&#97;z"/>',
    },
    {
      name: 'no space before a line break when its spaces grow',
      before: '<r k="a\n  |b"/>',
      edit: replacing('@k', '|', ' | '),
      after: '<r k="a\n   | b"/>',
    },
    {
      name: 'no line where its spaces are normalised',
      before: block`
        <r k="a
              b"/>`,
      edit: replacing('@k', / +/g, ' '),
      after: '<r k="a b"/>',
    },
    {
      name: 'the spaces that its type drops',
      before: `${DTD}<r t=" a\n   b  c "/>`,
      edit: replacing('@t', 'b', 'x y'),
      after: `${DTD}<r t=" a\n   x y  c "/>`,
    },
    {
      name: 'an entity inside a word',
      before: `${DTD}<r k="old&v;old"/>`,
      edit: replacing('@k', 'old', 'new'),
      after: `${DTD}<r k="new&v;new"/>`,
    },
    {
      name: 'its references under a new name',
      before: '<r a="&#xA;&#160;"/>',
      edit: (r) => r.attribute('a').setName('b'),
      after: '<r b="&#xA;&#160;"/>',
    },
    {
      name: 'all but the entities when the DOCTYPE goes',
      before: `${DTD}<r k="&#xe900;\n  &v;" t=" a  b"/>`,
      edit: (_, document) => document.setDocType(null),
      after: '<r k="&#xe900;\n  1" t="a b"/>',
    },
  ]));

describe('a changed text keeps', () =>
  edits([
    {
      name: 'its references, and spells new characters like them',
      before: '<r>Acme&#160;Pro -> &apos;go&apos;</r>',
      edit: (r) => r.setText("Bolt\xa0Pro -> 'go' > 'stop'\xa0<"),
      after: '<r>Bolt&#160;Pro -> &apos;go&apos; > &apos;stop&apos;&#160;&lt;</r>',
    },
    {
      name: 'an entity, unless its own text changes',
      before: `${DTD}<r><a>&p;</a><b>&p;</b></r>`,
      edit: (r) => [replacing('a', 'Big', 'Big Big')(r), replacing('b', 'Co', 'Inc')(r)],
      after: `${DTD}<r><a>Big &p;</a><b>Big Inc</b></r>`,
    },
    {
      name: 'an external entity',
      settings: { entityResolver: () => 'far' },
      before: '<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r>a&#32;&e;&#32;a</r>',
      edit: replacing('.', /\ba\b/g, 'b'),
      after: '<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r>b&#32;&e;&#32;b</r>',
    },
    {
      name: "HTML's entities",
      before: `${XHTML}<r>a&nbsp;b</r>`,
      edit: replacing('.', 'b', 'c'),
      after: `${XHTML}<r>a&nbsp;c</r>`,
    },
    {
      name: 'its spelling beside an entity with markup',
      before: `${DTD}<r>a&#160;&m;&#160;a</r>`,
      edit: replacing('text()', 'a', 'b'),
      after: `${DTD}<r>b&#160;&m;&#160;b</r>`,
    },
    {
      name: 'its spelling where that entity is expanded',
      before: `${DTD}<r>a&#160;&m;&#160;a</r>`,
      edit: (r) => r.element('m').setName('n'),
      after: `${DTD}<r>a&#160;(<n/>)&#160;a</r>`,
    },
    {
      name: 'its spelling when it is split',
      before: '<r>&#8220;a word here&#8221;</r>',
      edit: (r) => {
        r.node(0).setText('“a ');
        r.addElement('b').addText('word');
        r.addText(' here”');
      },
      after: '<r>&#8220;a <b>word</b> here&#8221;</r>',
    },
    {
      name: 'its spelling when it moves',
      before: '<r><b>a&#160;b</b>&apos;</r>',
      edit: (r) => [r.node(1).wrap('i'), r.element('b').unwrap()],
      after: '<r>a&#160;b<i>&apos;</i></r>',
    },
    {
      name: 'its spelling in a copy',
      before: '<r><s k="a&#160;">a&#160;</s></r>',
      edit: (r) => replacing('s[2] | s[2]/@k', 'a', 'b')(r.add(r.element('s').clone())),
      after: '<r><s k="a&#160;">a&#160;</s><s k="b&#160;">b&#160;</s></r>',
    },
    {
      name: 'its CDATA sections',
      before: block`
        <r>
          a <![CDATA[<a>]]> &lt;a
        </r>`,
      edit: replacing('.', 'a', 'b]]'),
      after: block`
        <r>
          b]] <![CDATA[<b]]]]><![CDATA[>]]> &lt;b]]
        </r>`,
    },
    {
      name: 'a comment that the reader dropped',
      settings: { ignoreComments: true },
      before: '<r>a<!--c-->b</r>',
      edit: (r) => r.setText('x'),
      after: '<r><!--c-->x</r>',
    },
    {
      name: 'no section that was replaced on purpose',
      before: '<r>a<![CDATA[<]]></r>',
      edit: (r) => r.node(1).replaceWith(DocumentHelper.createText('<')),
      after: '<r>a&lt;</r>',
    },
    {
      name: 'the line ends of a comment, and the space in an instruction',
      before: '<r>\n<!--a\r\nb\n--><?p   a?></r>',
      edit: replacing('comment() | processing-instruction()', 'a', 'x'),
      after: '<r>\n<!--x\r\nb\n--><?p   x?></r>',
    },
  ]));

describe('a changed DOCTYPE keeps', () =>
  edits([
    {
      name: 'its lines and quotes',
      before: block`
        <!DOCTYPE book PUBLIC '-//V4.2//EN'
          "4.2/book.dtd"[ <!ENTITY v "1"> ] >
        <book>&v;</book>`,
      edit(_, document) {
        document.getDocType().setPublicID('-//V4.5//EN');
        document.getDocType().setSystemID('4.5/book.dtd');
      },
      after: block`
        <!DOCTYPE book PUBLIC '-//V4.5//EN'
          "4.5/book.dtd"[ <!ENTITY v "1"> ] >
        <book>&v;</book>`,
    },
    {
      name: 'its internal subset when it gets an identifier',
      before: '<!DOCTYPE r\n[ ]><r/>',
      edit: (_, document) => document.getDocType().setSystemID('r.dtd'),
      after: '<!DOCTYPE r SYSTEM "r.dtd"\n[ ]><r/>',
    },
    {
      name: 'no quotes that its new identifier holds',
      before: "<!DOCTYPE r SYSTEM 'a'><r/>",
      edit: (_, document) => document.getDocType().setSystemID("it's"),
      after: `<!DOCTYPE r SYSTEM "it's"><r/>`,
    },
  ]));

test('rewriteElements keeps the spelling inside a value too', async () => {
  const source = '<r><a k="old\n  &#160;">old &apos;<![CDATA[<]]></a></r>';
  const chunks = [];
  const change = (a) => replacing('. | @k', 'old', 'new')(a);
  for await (const chunk of new SAXReader().rewriteElements(source, '//a', change)) chunks.push(chunk);
  expect(Buffer.concat(chunks).toString()).toBe(source.replaceAll('old', 'new'));
});

describe('what is kept and what is new do not join', () =>
  edits([
    { name: 'into "]]>"', before: '<r>]]x></r>', edit: replacing('.', 'x', ''), after: '<r>]]&gt;</r>' },
    { name: 'into one line end', before: '<r>\rx\n</r>', edit: replacing('.', 'x', ''), after: '<r>\r\r\n</r>' },
    {
      name: 'into one line end of XML 1.1',
      before: '<?xml version="1.1"?><r>\rx\x85</r>',
      edit: replacing('.', 'x', ''),
      after: '<?xml version="1.1"?><r>\r\r\x85</r>',
    },
  ]));

test('a changed comment cannot be given a carriage return', () => {
  const document = preserving('<r><!--a--></r>');
  document.selectSingleNode('//comment()').setText('a\rb');
  expect(codeOf(() => document.asXML())).toBe('UNWRITABLE');
});

test('a long value keeps its spelling around thousands of changes and a long insertion', () => {
  const lines = Array.from({ length: 3000 }, (_, i) => `old&#160;${i % 2 ? i : 'é'} &#233; old`);
  const added = 'and more '.repeat(1000);
  const change = (text) => text.replaceAll('old', 'new one').replace('1501', `${added}1501`);
  const source = `<r k="${lines.join('\n  ')}"/>`;
  const document = preserving(source);
  const attribute = document.selectSingleNode('//@k');
  attribute.setText(change(attribute.getText()));
  expect(document.asXML()).toBe(change(source));
});

describe('in a value of any spelling', () => {
  const COMMON = ['a', 'b', 'ab', ' ', '  ', '\n', '\r\n', '\r', '\t', '>', ']', 'é', '😀', '\x85', '\u2028'];
  const REFERENCES = ['&amp;', '&gt;', '&apos;', '&#97;', '&#x20;', '&#13;', '&#10;', '&#x1F600;', '&p;', '&v;'];
  const SECTIONS = ['<![CDATA[a]]>', '<![CDATA[]]>', '<![CDATA[<&]]]]>', '<![CDATA[>\r\nb\r]]>'];
  const spelled = (units) => fc.array(fc.constantFrom(...units), { maxLength: 12, size: 'max' });
  const file = (version, value, text) => `<?xml version="${version}"?>${DTD}<r k="${value}">${text}</r>`;
  const version = fc.constantFrom('1.0', '1.1');
  const inserted = fc.string({ unit: fc.constantFrom(...COMMON, ']]', '<', '&', '"', ';', 'Big', '1'), maxLength: 3 });
  const splices = fc.array(fc.tuple(fc.nat(), fc.nat(3), inserted), { minLength: 1, maxLength: 4 });

  test('random edits read back as the tree, and so do their text edits', () => {
    const [value, text] = [spelled([...COMMON, ...REFERENCES]), spelled([...COMMON, ...REFERENCES, ...SECTIONS])];
    fc.assert(
      fc.property(version, value, text, splices, fc.boolean(), (version, value, text, splices, byNode) => {
        fc.pre(
          !text
            .join('')
            .replaceAll(/<!\[CDATA\[.*?\]\]>/gs, '|')
            .includes(']]>'),
        );
        const source = file(version, value.join(''), text.join(''));
        const document = preserving(source);
        for (const node of document.selectNodes(byNode ? '/r/@k | /r/text()' : '/r/@k | /r')) {
          const characters = [...node.getText()];
          for (const [at, count, put] of splices) characters.splice(at % (characters.length + 1), count, put);
          node.setText(characters.join(''));
        }
        const values = (each) => [each.valueOf('/r/@k'), each.getRootElement().getText()];
        expect(values(read(document.asXML()))).toEqual(values(document));
        expect(withEdits(source, document)).toBe(document.asXML());
      }),
    );
  });

  test('swapping letters changes only their bytes', () => {
    const units = [...COMMON, ...REFERENCES, 'q', 'q', 'q'].filter((unit) => unit !== ']');
    const sections = [...units, '<![CDATA[a q<]]>'];
    fc.assert(
      fc.property(
        version,
        spelled(units),
        spelled(sections),
        fc.constantFrom('z', 'ß', 'a'),
        (version, a, b, letter) => {
          // A letter that the value has elsewhere can be mistaken for that one, so it is swapped in only once.
          const swap = (text) => (letter === 'a' ? text.replace('q', letter) : text.replaceAll('q', letter));
          const document = preserving(Buffer.from(file(version, a.join(''), b.join(''))));
          for (const node of document.selectNodes('/r/@k | /r')) node.setText(swap(node.getText()));
          expect(Buffer.from(toBytes(document)).toString()).toBe(file(version, swap(a.join('')), swap(b.join(''))));
        },
      ),
    );
  });
});

test('in Shift_JIS, each spelling of a character stays between two edits and inside a value', () => {
  const file = (n) =>
    latin1(
      `<?xml version="1.0" encoding="Shift_JIS"?><r><x k="${n}"/>\xed\x40 \xfa\x5c<x>\xed\x40${n}\xfa\x5c</x></r>`,
    );
  const document = preserving(file('A'));
  replacing('//@k | //x/text()', 'A', 'B')(document);
  expect(Buffer.from(toBytes(document))).toEqual(file('B'));
});

test.each([
  ['Shift_JIS', ['\xed\x40', '\xfa\x5c', '\x93\xfa', '\xb1', '\x83\x41']],
  ['EUC-JP', ['\x8f\xb0\xa1', '\xc6\xfc', '\x8e\xb1', '\xad\xf0', '\xa2\xe2']],
  ['Big5', ['\x88\x62', '\xa4\x40', '\xa2\xcc', '\xa4\x51']],
  ['GB18030', ['\x80', '\xa2\xe3', '\x81\x30\x81\x30', '\x90\x30\x81\x30']],
])('in %s, swapping letters changes no other byte', (encoding, characters) => {
  const text = fc.array(fc.constantFrom(...characters, 'q', 'q', ' ', '7'), { maxLength: 10 });
  fc.assert(
    fc.property(text, text, (a, b) => {
      const swapped = (units, letter) => units.map((unit) => (unit === 'q' ? letter : unit)).join('');
      const file = (letter) =>
        latin1(`<?xml version="1.0" encoding="${encoding}"?><r k="${swapped(a, letter)}">${swapped(b, letter)}</r>`);
      const document = preserving(file('q'));
      replacing('/r/@k | /r/text()', 'q', 'z')(document);
      expect(Buffer.from(toBytes(document))).toEqual(file('z'));
    }),
  );
});

test.each(['<!--a b-->', '<?p a b?>'])('%s refuses a line end of XML 1.1, which would not be read back', (leaf) => {
  const document = read(`<?xml version="1.1"?><r>${leaf}</r>`, { preserveFormatting: true });
  document.getRootElement().node(0).setText('a\x85b');
  expect(codeOf(() => document.asXML())).toBe('UNWRITABLE');
});

test('a document that becomes standalone keeps only the references that its internal subset declares', () => {
  const docType = '<!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY own "1">]>';
  const standalone = (entityResolver) => {
    const document = read(`${docType}<r><a >&own; &outer;</a></r>`, { preserveFormatting: true, entityResolver });
    document.setStandalone(true);
    return document.asXML();
  };
  expect(standalone(() => '<!ENTITY outer "2">')).toContain(`${docType}<r><a >&own; 2</a></r>`);
  expect(codeOf(() => standalone(null))).toBe('UNDECLARED_ENTITY');
});
