import { reformat, reindent } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block } from '../support/block.js';
import { xmlSource } from '../support/documents.js';
import { codeOf, errorOf, latin1, meaningOf, read, withoutLayout } from '../support/helpers.js';

test.each([
  {
    name: 'each element gets a line, and each tag one spelling',
    before: block`
      <r ><a
        k = 'say "a>b"' xmlns:p='urn:p'><b >1 > 0</b ></a>

      <!--c--><?p?></r>`,
    after: block`
      <r>
        <a xmlns:p="urn:p" k="say &quot;a&gt;b&quot;">
          <b>1 &gt; 0</b>
        </a>
        <!--c-->
        <?p?>
      </r>
      `,
  },
  {
    name: 'the declaration, the DOCTYPE and references keep their spelling, and defaults stay unwritten',
    before: block`
      <?xml version='1.0'?><!DOCTYPE r  [<!ENTITY m '<b/>'><!ATTLIST a k CDATA 'd'>]>
      <r><a>&m;&#xA0;😀</a><a>&m;<c /></a><a><![CDATA[>]]></a></r>`,
    after: block`
      <?xml version='1.0'?>
      <!DOCTYPE r  [<!ENTITY m '<b/>'><!ATTLIST a k CDATA 'd'>]>
      <r>
        <a>&m;&#xA0;😀</a>
        <a>&m;<c/></a>
        <a><![CDATA[>]]></a>
      </r>
      `,
  },
  {
    name: 'a reference to whitespace is text',
    before: '<r><a>&#10;<b><c/></b></a></r>',
    after: block`
      <r>
        <a>&#10;<b><c/></b></a>
      </r>
      `,
  },
  {
    name: 'a value keeps its lines',
    before: block`
      <r><a k="one;
         two"/></r>`,
    after: block`
      <r>
        <a k="one;
         two"/>
      </r>
      `,
  },
  {
    name: 'every line gets the ending of the first',
    before: block`
      <r>\r
      <a>x
      y</a><!--\r--></r>`,
    after: block`
      <r>\r
        <a>x\r
      y</a>\r
        <!--\r
      -->\r
      </r>\r
      `,
  },
  {
    name: 'a tag that passes the width wraps, but not in text',
    options: { attributeWrapWidth: 18 },
    before: '<r><Button Width="120" Height="30"/><a k="1" j="2"/><p>x<Button Width="120" Height="30"/></p></r>',
    after: block`
      <r>
        <Button
          Width="120"
          Height="30"/>
        <a k="1" j="2"/>
        <p>x<Button Width="120" Height="30"/></p>
      </r>
      `,
  },
  {
    name: 'wrapped attributes can stand under the first',
    options: { attributeWrapWidth: 20, alignAttributes: true, indent: '\t' },
    before: '<r><Bütton Width="120" Height="30">x</Bütton></r>',
    after: block`
      <r>
      \t<Bütton Width="120"
      \t        Height="30">x</Bütton>
      </r>
      `,
  },
  {
    name: 'compact drops the layout',
    options: { compact: true },
    before: block`
      <!--c-->
      <r>
        <a> x </a>
      </r>
      `,
    after: '<!--c--><r><a> x </a></r>',
  },
  {
    name: 'a space between two elements is text',
    before: '<r><a><b/> <b/></a></r>',
    after: block`
      <r>
        <a><b/> <b/></a>
      </r>
      `,
  },
  {
    name: 'unless spaces are layout',
    options: { spacesAreLayout: true },
    before: '<r><a><b/> <b/></a></r>',
    after: block`
      <r>
        <a>
          <b/>
          <b/>
        </a>
      </r>
      `,
  },
])('$name', ({ before, after, options }) => expect(reformat(before, options)).toBe(after));

test.each([
  ['tight', '<a/><b/><c k="1"/>', '<script></script><br/><i/>'],
  ['spaced', '<a /><b /><c k="1" />', '<script></script><br /><i />'],
  ['pair', '<a></a><b></b><c k="1"></c>', '<script></script><br/><i></i>'],
  ['keep', '<a /><b></b><c k="1"/>', '<script></script><br></br><i/>'],
])('empty elements that are %s', (emptyElements, plain, inXhtml) => {
  const options = { emptyElements, compact: true };
  const XHTML = '<p xmlns="http://www.w3.org/1999/xhtml">';
  expect(reformat('<r><a /><b></b><c k="1"/></r>', options)).toBe(`<r>${plain}</r>`);
  expect(reformat(`${XHTML}<script></script><br></br><i/></p>`, options)).toBe(`${XHTML}${inXhtml}</p>`);
});

test('the line ends of XML 1.1 are whitespace', () => {
  expect(reformat('<?xml version="1.1"?>\x85<r k="1"\u2028>\r\x85<a>x\x85</a></r>')).toBe(
    '<?xml version="1.1"?>\n<r k="1">\n  <a>x\n</a>\n</r>\n',
  );
});

test('bytes keep their encoding, and say so if they did not', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const [before, after] = ['<r><a>é</a></r>', '<r>\n  <a>é</a>\n</r>\n'];
  expect(Buffer.from(reformat(utf16(before)))).toEqual(utf16(after));
  expect(Buffer.from(reformat(Buffer.from(`\ufeff${before}`)))).toEqual(Buffer.from(`\ufeff${after}`));
  expect(Buffer.from(reformat(latin1(before), { encoding: 'ISO-8859-1' }))).toEqual(
    latin1(`<?xml version="1.0" encoding="ISO-8859-1"?>\n${after}`),
  );
});

test('with lenient, the repairs are written, and each is reported once', () => {
  const warnings = [];
  const options = { lenient: true, errorHandler: { warning: (problem) => warnings.push(problem.code) } };
  expect(reformat('<r><a>x & y</a></r>', options)).toBe('<r>\n  <a>x &amp; y</a>\n</r>\n');
  expect(warnings).toEqual(['REPAIRED']);
});

test('bad input gets the error of the reader, and a bad option its own', () => {
  expect(errorOf(() => reformat('<r>\n<a></r>', { systemId: 'a.xml' }))).toMatchObject({
    code: 'NOT_WELL_FORMED',
    line: 2,
    systemId: 'a.xml',
  });
  for (const options of [{ indent: 4 }, { emptyElements: 'long' }, { attributeWrapWidth: -1 }, { wrap: 80 }])
    expect(codeOf(() => reformat('<r/>', options))).toBe('ILLEGAL_ARGUMENT');
});

const styles = fc.record({
  indent: fc.constantFrom(undefined, '', '\t'),
  emptyElements: fc.constantFrom('tight', 'spaced', 'pair', 'keep'),
  attributeWrapWidth: fc.constantFrom(0, 10, 20),
  alignAttributes: fc.boolean(),
  compact: fc.boolean(),
  spacesAreLayout: fc.boolean(),
});

test('every style keeps the meaning, and a second run changes nothing', () => {
  const meaning = (text) => withoutLayout(meaningOf(read(text)));
  fc.assert(
    fc.property(xmlSource, styles, (source, style) => {
      const once = reformat(source, style);
      expect(meaning(once)).toEqual(meaning(source));
      expect(reformat(once, style)).toBe(once);
    }),
  );
});

test('spans from the tape and from saxes give the same result', () => {
  fc.assert(
    fc.property(xmlSource, styles, (withEntities, style) => {
      const source = withEntities.replace(/&[tm];/g, '');
      // A reference to a declared entity sends the document to saxes.
      const [plain, referring] = ['ttt', '&t;'].map((value) => source.replace('<r ', `<r x="${value}" `));
      for (const format of [(text) => reformat(text, style), (text) => reindent(text)])
        expect(format(referring).replace('&t;', 'ttt')).toBe(format(plain));
    }),
  );
});
