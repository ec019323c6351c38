import { reindent } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { codeOf, latin1, meaningOf, read, withoutLayout } from '../support/helpers.js';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" xml:space="preserve">';
const XHTML = '<div xmlns="http://www.w3.org/1999/xhtml">';

test.each([
  `<?xml version='1.0'?>\n<!DOCTYPE r [\n      <!ENTITY e "v">\n]>\n\n<r>\n   <a k = '&e;'\n      v="1\n 2" /> <!--a\n b-->\n\n   <b><c/></b>\n</r>`,
  '<r>\n  <p>a\n<b>\n<c/></b></p>\n  <s>\n</s>\n  <c><![CDATA[x]]>\n</c>\n</r>\n',
  '<r xml:space="preserve">\n<a>  \n<b/></a></r>',
  '<r>\n  <a><b>\n    <c/>\n  </b></a>\n  <a><b>\n      <c/>\n    </b>\n  </a>\n</r>',
  '<!DOCTYPE r [<!ENTITY m "<a/>">]>\n<r>\n&m;\n<b/></r>',
  '<stylesheet xmlns="http://www.w3.org/1999/XSL/Transform">\n<template>\n  <if/>\n</template>\n</stylesheet>',
  '<r>\n  <a/> <!--1-->\n       <!--2-->\n       <!--3-->\n  <b/>\n</r>',
  '<r>&#10;<a/>\n     </r>',
])('%j is left alone', (source) => expect(reindent(source)).toBe(source));

test.each([
  ['the usual step wins', '<r>\n <a/>\n\t<b/>\n\t<c/>\n</r>', '<r>\n\t<a/>\n\t<b/>\n\t<c/>\n</r>'],
  ['a flat file', '<r>\r<a>\r<b/>\r</a>\r</r>', '<r>\r  <a>\r    <b/>\r  </a>\r</r>'],
  ['around the root', '\ufeff  <!--c--> \n \n  <r/>  ', '\ufeff<!--c-->\n\n<r/>'],
  ['a comment keeps its text', '<r>\n<!--a \nb-->\n</r>', '<r>\n  <!--a \nb-->\n</r>'],
  [
    'a tag moves, and its value does not',
    '<r>\n<a b="\n"\n\n   c=">"\n/></r>',
    '<r>\n  <a b="\n"\n\n     c=">"\n  /></r>',
  ],
  [
    'a comment in the column of a trailing one moves with it',
    '<r>\n<a/> <!--1--> \n     <!--2-->\n   <!--3-->\n</r>',
    '<r>\n   <a/> <!--1-->\n        <!--2-->\n   <!--3-->\n</r>',
  ],
  ['the second tag on a line', '<r>\n<a/><b\n    c=""/></r>', '<r>\n  <a/><b\n      c=""/></r>'],
  ['a tag aligned with tabs', '<r>\n<link a=""\n\tb=""/></r>', '<r>\n  <link a=""\n          b=""/></r>'],
  ['SVG', `${SVG}\n<text>\n<tspan/>\n</text>\n</svg>`, `${SVG}\n  <text>\n<tspan/>\n</text>\n</svg>`],
  ['XHTML', `${XHTML}\n<a/>\n<pre>\n<b/>\n</pre></div>`, `${XHTML}\n  <a/>\n  <pre>\n<b/>\n</pre></div>`],
  ['a given indent', '<r>\n  <a>\n    <b/></a></r>', '<r>\n\t<a>\n\t\t<b/></a></r>', { indent: '\t' }],
  ['no indent', '<r>\n  <a/></r>', '<r>\n<a/></r>', { indent: '' }],
  ['preserved elements', '<r>\n<s>\n<b/></s></r>', '<r>\n  <s>\n<b/></s></r>', { preservedElements: ['s'] }],
])('%s', (_, before, after, options) => expect(reindent(before, options)).toBe(after));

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
