import { fromJSON, toJSON } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { xmlSource } from '../support/documents.js';
import { read } from '../support/helpers.js';

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';

test.each([
  ['<a/>', {}, { a: '' }],
  ['<a> 08<![CDATA[<]]><!--c--></a>', {}, { a: ' 08<' }],
  ['<a n="1">true</a>', {}, { a: { '@n': '1', '#text': 'true' } }],
  ['<a>\n <b>1</b>\n <c/>\n <b>2</b>\n</a>', {}, { a: { b: ['1', '2'], c: '' } }],
  ['<a><b/><c/></a>', { arrays: true }, { a: { b: [''], c: [''] } }],
  ['<a><b/><c/></a>', { arrays: ['b'] }, { a: { b: [''], c: '' } }],
  ['<a><b/><c/></a>', { arrays: (element) => element.getPath() === '/a/c' }, { a: { b: '', c: [''] } }],
  ['<k:a xmlns:k="u" k:n="1"/>', {}, { 'k:a': { '@k:n': '1' } }],
  ['<k:a xmlns:k="u" k:n="1"/>', { localNames: true }, { a: { '@n': '1' } }],
  ['<a b="1">t<b>2</b></a>', { attributePrefix: '', textKey: '_' }, { a: { b: ['1', '2'], _: 't' } }],
  ['<p>a<b>x</b>c</p>', {}, { p: { b: 'x', '#text': 'ac' } }],
  ['<p>a<![CDATA[&]]><b>x</b>c</p>', { ordered: true }, { p: { '#content': ['a&', { b: 'x' }, 'c'] } }],
])('converts %j with %j', (xml, options, expected) => expect(toJSON(read(xml), options)).toStrictEqual(expected));

test('an element gives its content, and other nodes their text', () => {
  const root = read('<a n="1"/>').getRootElement();
  expect(toJSON(root)).toEqual({ '@n': '1' });
  expect(toJSON(root.attribute('n'))).toBe('1');
});

test('names that objects inherit are ordinary keys', () => {
  const value = toJSON(read('<__proto__><__proto__><x/></__proto__><constructor/></__proto__>'));
  expect(JSON.stringify(value)).toBe('{"__proto__":{"__proto__":{"x":""},"constructor":""}}');
});

test('depth is no limit', () => {
  let depth = 0;
  for (let at = toJSON(read('<a>'.repeat(10_000) + '</a>'.repeat(10_000))); at !== ''; at = at.a) depth++;
  expect(depth).toBe(10_000);
});

test('an unknown option is refused', () =>
  expect(() => toJSON(read('<a/>'), { array: true })).toThrow(/one of arrays/));

test.each([
  ['<d>\n <k>a</k>\n <t/>\n <k>b</k>\n</d>', { '#content': [{ k: 'a' }, { t: '' }, { k: 'b' }] }],
  ['<d>\n <k>a</k>\n <k>b</k>\n <t/>\n</d>', { k: ['a', 'b'], t: '' }],
  ['<d><b>a</b> <i>b</i></d>', { '#content': [{ b: 'a' }, ' ', { i: 'b' }] }],
  ['<d>a<b><i/>\n</b></d>', { '#content': ['a', { b: { '#content': [{ i: '' }, '\n'] } }] }],
  ['<d xml:space="preserve">\n<i/></d>', { '@xml:space': 'preserve', '#content': ['\n', { i: '' }] }],
  [`<d ${XHTML}><b/>\n<i/></d>`, { '#content': [{ b: '' }, '\n', { i: '' }] }],
  ['<!DOCTYPE d [<!ELEMENT d (#PCDATA|b)*>]><d><b/>\n<b/></d>', { '#content': [{ b: '' }, '\n', { b: '' }] }],
  ['<d><b/>&#13;\n</d>', { '#content': [{ b: '' }, '\r\n'] }],
])("ordered: 'always' keeps all of %j but its indentation", (xml, expected) => {
  expect(toJSON(read(xml), { ordered: 'always' })).toStrictEqual({ d: expected });
});

test('declarations are kept where they bind something, and an element brings those of its ancestors', () => {
  const document = read('<a xmlns="u:d" xmlns:k="u:k"><b xmlns:k="u:k"/><c xmlns=""/></a>');
  const options = { declarations: true };
  expect(toJSON(document, options)).toStrictEqual({
    a: { '@xmlns': 'u:d', '@xmlns:k': 'u:k', b: '', c: { '@xmlns': '' } },
  });
  expect(toJSON(document.getRootElement().element('b'), options)).toStrictEqual({ '@xmlns': 'u:d', '@xmlns:k': 'u:k' });
});

test('xml:space counts from above the element that is converted', () => {
  const inner = read('<r xml:space="preserve"><d>\n<i/></d></r>').selectElement('//d');
  expect(toJSON(inner, { ordered: 'always' })).toStrictEqual({ '#content': ['\n', { i: '' }] });
});

test.each([
  ['<d><b>a</b> <i>b</i></d>', { '#content': [{ b: 'a' }, ' ', { i: 'b' }] }],
  [`<d ${XHTML}><b>a</b>\n<i>b</i></d>`, { '#content': [{ b: 'a' }, '\n', { i: 'b' }] }],
  [`<d ${XHTML}>\n<b>a</b>\n</d>`, { b: 'a' }],
  ['<d> <b>a</b> <i>b</i> </d>', { b: 'a', i: 'b' }],
])('ordered: true keeps whitespace in %j only between words', (xml, expected) => {
  expect(toJSON(read(xml), { ordered: true })).toStrictEqual({ d: expected });
});

test.each([
  ['<a><![CDATA[<]]></a>', {}, { '#cdata': '<' }],
  ['<a><![CDATA[]]><![CDATA[y]]></a>', {}, { '#cdata': ['', 'y'] }],
  ['<a>x<![CDATA[y]]></a>', {}, { '#text': 'x', '#cdata': 'y' }],
  ['<a>x<![CDATA[y]]>z</a>', {}, { '#content': ['x', { '#cdata': 'y' }, 'z'] }],
  ['<a n="1">x<!--c-->y</a>', {}, { '@n': '1', '#comment': 'c', '#text': 'xy' }],
  ['<a>x<!--c-->y</a>', { ordered: true }, { '#content': ['x', { '#comment': 'c' }, 'y'] }],
  ['<a>\n<!--1-->\n<b/>\n<!--2-->\n</a>', {}, { '#comment': ['1', '2'], b: '' }],
  ['<a>\n<b/><!--1-->\n<b/></a>', { ordered: 'always' }, { '#content': [{ b: '' }, { '#comment': '1' }, { b: '' }] }],
])('keeps the sections and comments of %j with %j', (xml, options, expected) => {
  expect(JSON.stringify(toJSON(read(xml), { cdata: true, comments: true, ...options }))).toBe(
    JSON.stringify({ a: expected }),
  );
});

test('replace gets each value with its node, innermost first', () => {
  const seen = [];
  const replace = (value, node) => seen.push([node.getName(), value]) && node.getName().toUpperCase();
  expect(toJSON(read('<r n="1"><a>x</a><b><c/></b></r>'), { replace })).toEqual({ r: 'R' });
  expect(seen).toEqual([
    ['n', '1'],
    ['a', 'x'],
    ['c', ''],
    ['b', { c: 'C' }],
    ['r', { '@n': 'N', a: 'A', b: 'B' }],
  ]);
});

test.each([
  ['<r><x/><a x="1">t</a><b><x/></b><null/></r>', { r: { a: 't', b: {}, null: null } }],
  ['<r><list>1 2</list></r>', { r: { list: ['1', '2'] } }],
  ['<r><list>1 2</list><list>3</list><list>4</list></r>', { r: { list: [['1', '2'], ['3'], ['4']] } }],
  ['<x/>', {}],
])('replace may leave out a node of %j, or give null or an array', (xml, expected) => {
  const changes = { x: () => undefined, null: () => null, list: (text) => text.split(' ') };
  const replace = (value, node) => (node.getName() in changes ? changes[node.getName()](value) : value);
  for (const ordered of [false, true]) expect(toJSON(read(xml), { replace, ordered })).toStrictEqual(expected);
});

test('the data is the same whether or not the nodes have been made', () => {
  const flag = fc.boolean();
  const options = fc.record({
    ordered: fc.constantFrom(false, true, 'always'),
    cdata: flag,
    comments: flag,
    arrays: flag,
  });
  fc.assert(
    fc.property(xmlSource, options, (source, chosen) => {
      const withNodes = toJSON(read(source), { ...chosen, replace: (value) => value });
      expect(JSON.stringify(toJSON(read(source), chosen))).toBe(JSON.stringify(withNodes));
    }),
  );
});

test('under many prefixes, each element has only its own declarations, and they go back', () => {
  const many = Array.from({ length: 100 }, (_, i) => `xmlns:p${i}="urn:${i}"`).join(' ');
  const document = read(`<r ${many}><a xmlns:q="urn:q" xmlns:p1="urn:new" xmlns:p2="urn:2"><p1:b p3:k="1"/></a></r>`);
  const data = toJSON(document, { declarations: true });
  expect(Object.keys(data.r.a)).toEqual(['@xmlns:p1', '@xmlns:q', 'p1:b']);
  expect(fromJSON(data).isEqualNode(document)).toBe(true);
});
