import { reindent } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block } from '../support/block.js';
import { xmlSource } from '../support/documents.js';
import { codeOf, latin1, meaningOf, read, withoutLayout } from '../support/helpers.js';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve">';
const XHTML = '<div xmlns="http://www.w3.org/1999/xhtml">';

test.each([
  {
    name: 'spelling, values, comments and the DOCTYPE',
    source: block`
      <?xml version='1.0'?>
      <!DOCTYPE r [
            <!ENTITY e "v">
      ]>

      <r>
         <a k = '&e;'
            v="1
       2" /> <!--a
       b-->

         <b><c/></b>
      </r>`,
  },
  {
    name: 'elements with text, only whitespace or CDATA',
    source: block`
      <r>
        <p>a
      <b>
      <c/></b></p>
        <s>
      </s>
        <c><![CDATA[x]]>
      </c>
      </r>
      `,
  },
  {
    name: 'preserved space',
    source: block`
      <r xml:space="preserve">
      <a> \x20
      <b/></a></r>`,
  },
  {
    name: 'one level or two after two tags on a line',
    source: block`
      <r>
        <a><b>
          <c/>
        </b></a>
        <a><b>
            <c/>
          </b>
        </a>
      </r>`,
  },
  {
    name: 'an entity that holds markup',
    source: block`
      <!DOCTYPE r [<!ENTITY m "<a/>">]>
      <r>
      &m;
      <b/></r>`,
  },
  {
    name: 'templates at the margin',
    source: block`
      <stylesheet xmlns="http://www.w3.org/1999/XSL/Transform">
      <template>
        <if/>
      </template>
      </stylesheet>`,
  },
  {
    name: 'a column of comments',
    source: block`
      <r>
        <a/> <!--1-->
             <!--2-->
             <!--3-->
        <b/>
      </r>`,
  },
  {
    name: 'a line break that is spelled as a reference',
    source: block`
      <r>&#10;<a/>
           </r>`,
  },
])('leaves alone $name', ({ source }) => expect(reindent(source)).toBe(source));

test.each([
  {
    name: 'the usual step wins',
    before: block`
      <r>
       <a/>
      \t<b/>
      \t<c/>
      </r>`,
    after: block`
      <r>
      \t<a/>
      \t<b/>
      \t<c/>
      </r>`,
  },
  {
    name: 'a flat file',
    before: '<r>\r<a>\r<b/>\r</a>\r</r>',
    after: '<r>\r  <a>\r    <b/>\r  </a>\r</r>',
  },
  {
    name: 'around the root',
    before: block`
      \ufeff  <!--c-->\x20
      \x20
        <r/> \x20`,
    after: block`
      \ufeff<!--c-->

      <r/>`,
  },
  {
    name: 'a comment keeps its text',
    before: block`
      <r>
      <!--a\x20
      b-->
      </r>`,
    after: block`
      <r>
        <!--a\x20
      b-->
      </r>`,
  },
  {
    name: 'a tag moves, and its value does not',
    before: block`
      <r>
      <a b="
      "

         c=">"
      /></r>`,
    after: block`
      <r>
        <a b="
      "

           c=">"
        /></r>`,
  },
  {
    name: 'a comment in the column of a trailing one moves with it',
    before: block`
      <r>
      <a/> <!--1-->\x20
           <!--2-->
         <!--3-->
      </r>`,
    after: block`
      <r>
         <a/> <!--1-->
              <!--2-->
         <!--3-->
      </r>`,
  },
  {
    name: 'the second tag on a line',
    before: block`
      <r>
      <a/><b
          c=""/></r>`,
    after: block`
      <r>
        <a/><b
            c=""/></r>`,
  },
  {
    name: 'a tag aligned with tabs',
    before: block`
      <r>
      <link a=""
      \tb=""/></r>`,
    after: block`
      <r>
        <link a=""
                b=""/></r>`,
  },
  {
    name: 'SVG',
    before: block`
      ${SVG}
      <text>
      <tspan/>
      </text>
      </svg>`,
    after: block`
      ${SVG}
        <text>
      <tspan/>
      </text>
      </svg>`,
  },
  {
    name: 'XHTML',
    before: block`
      ${XHTML}
      <a/>
      <pre>
      <b/>
      </pre></div>`,
    after: block`
      ${XHTML}
        <a/>
        <pre>
      <b/>
      </pre></div>`,
  },
  {
    name: 'a given indent',
    options: { indent: '\t' },
    before: block`
      <r>
        <a>
          <b/></a></r>`,
    after: block`
      <r>
      \t<a>
      \t\t<b/></a></r>`,
  },
  {
    name: 'no indent',
    options: { indent: '' },
    before: block`
      <r>
        <a/></r>`,
    after: block`
      <r>
      <a/></r>`,
  },
  {
    name: 'preserved elements',
    options: { preservedElements: ['s'] },
    before: block`
      <r>
      <s>
      <b/></s></r>`,
    after: block`
      <r>
        <s>
      <b/></s></r>`,
  },
  {
    name: "the root's children stay at the margin",
    before: block`
      <plist>
      <dict>
      \t<key>a</key>
      \t\t\t<true/>
      \t<key>b</key>
      </dict>
      </plist>`,
    after: block`
      <plist>
      <dict>
      \t<key>a</key>
      \t<true/>
      \t<key>b</key>
      </dict>
      </plist>`,
  },
  {
    name: 'also when the unit that is given is their own',
    options: { indent: '\t' },
    before: block`
      <plist>
      <dict>
      \t<key>a</key>
      <true/>
      \t<key>b</key>
      </dict>
      </plist>`,
    after: block`
      <plist>
      <dict>
      \t<key>a</key>
      \t<true/>
      \t<key>b</key>
      </dict>
      </plist>`,
  },
  {
    name: 'a space between elements can be layout',
    options: { spacesAreLayout: true },
    before: block`
      <r><a/> <a/>
      <a/>
      </r>`,
    after: block`
      <r><a/> <a/>
        <a/>
      </r>`,
  },
])('$name', ({ before, after, options }) => expect(reindent(before, options)).toBe(after));

test.each([
  ['UTF-16', (gap) => Buffer.from(`\ufeff<r>\n${gap}<a>é</a></r>`, 'utf16le').swap16()],
  ['a second spelling in Shift_JIS', (gap) => latin1(`<r>\n${gap}<a>\x87\x90</a></r>`), { encoding: 'Shift_JIS' }],
  ['an undeclared encoding', (gap) => latin1(`<r>\n${gap}<a>é</a></r>`), { encoding: 'ISO-8859-1' }],
])('bytes in %s stay so', (_, file, options) => expect(Buffer.from(reindent(file(''), options))).toEqual(file('  ')));

test('bad input is refused', () => {
  expect(codeOf(() => reindent('<r>\n<a></r>'))).toBe('NOT_WELL_FORMED');
  for (const options of [{ indent: 4 }, { indent: '-' }, { ident: ' ' }])
    expect(codeOf(() => reindent('<r/>', options))).toBe('ILLEGAL_ARGUMENT');
});

test('only the ends of lines change, the meaning stays, and a second run changes nothing', () => {
  const trimmedLines = (text) => text.split('\n').map((line) => line.trim());
  fc.assert(
    fc.property(xmlSource, fc.constantFrom(undefined, '\t', '   '), (source, indent) => {
      const once = reindent(source, { indent });
      expect(trimmedLines(once)).toEqual(trimmedLines(source));
      expect(withoutLayout(meaningOf(read(once)))).toEqual(withoutLayout(meaningOf(read(source))));
      expect(reindent(once, { indent })).toBe(once);
    }),
  );
});
