import { toJSON } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { read } from '../mapping/support.js';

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
