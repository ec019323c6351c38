import { DocumentHelper } from 'dom4ts';
import { fromJSON, toJSON } from 'dom4ts/mapping';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meaningOf } from '../support/helpers.js';
import { failure, problemsOf, read } from '../mapping/support.js';

test.each([
  [{ a: null }, {}, '<a/>'],
  [
    { a: { '@n': 1, '@gone': null, b: ['<', true, 2n], c: undefined } },
    {},
    '<a n="1"><b>&lt;</b><b>true</b><b>2</b></a>',
  ],
  [{ a: new Date(0) }, {}, '<a>1970-01-01T00:00:00.000Z</a>'],
  [{ a: { $n: '1', _: 't' } }, { attributePrefix: '$', textKey: '_' }, '<a n="1">t</a>'],
  [{ a: { n: '1', xmlns: 'u' } }, { attributePrefix: '' }, '<a xmlns="u"><n>1</n></a>'],
  [{ a: { '#content': ['x', { b: 1 }, 'y'] } }, {}, '<a>x<b>1</b>y</a>'],
  [{ a: { 'k:b': '' } }, { namespaces: { '': 'u:d', k: 'u:k' } }, '<a xmlns="u:d" xmlns:k="u:k"><k:b/></a>'],
  [{ 'k:a': { '@xml:lang': 'en', '@xmlns:k': 'u:k' } }, {}, '<k:a xmlns:k="u:k" xml:lang="en"/>'],
  [JSON.parse('{"__proto__":{"__proto__":""}}'), {}, '<__proto__><__proto__/></__proto__>'],
])('builds case %#', (value, options, xml) => expect(fromJSON(value, options).getRootElement().asXML()).toBe(xml));

test('lists every problem', () => {
  const a = { 'b c': 1, d: [[1]], e: new Map(), f: NaN, '@g': {}, h: '\0', '#content': [{ x: 1, y: 2 }] };
  a.self = a;
  const keys = ['a["b c"]', 'a.d[0]', 'a.e', 'a.f', 'a["@g"]', 'a.h', 'a["#content"][0]'];
  expect(problemsOf(() => fromJSON({ a }))).toEqual([...keys.map((key) => `INVALID_VALUE ${key}`), 'CYCLE a.self']);
});

test.each([[{}], [{ a: 1, b: 2 }], [[]], ['<a/>']])('%j is not one root', (value) => {
  expect(() => fromJSON(value)).toThrow('one key');
});

test('several roots are counted', () => {
  expect(() => fromJSON({ a: 1, b: 2 })).toThrow('found an object with 2 keys');
});

test('an unbound prefix names the option that binds it', () => {
  expect(failure(() => fromJSON({ 'k:a': '' })).problems[0].hint).toMatchObject({ option: 'namespaces', subject: 'k' });
});

test('one attribute under two prefixes is a problem', () => {
  const build = () => fromJSON({ a: { '@j:n': 1, '@k:n': 2 } }, { namespaces: { j: 'u', k: 'u' } });
  expect(problemsOf(build)).toEqual(['DUPLICATE_KEY a["@k:n"]']);
});

test('depth is no limit', () => {
  let value = '';
  for (let i = 0; i < 10_000; i++) value = { a: value };
  expect(fromJSON(value).selectNodes('//a')).toHaveLength(10_000);
});

test('any tree comes back from JSON with its order and declarations', () => {
  const name = fc.constantFrom(['a', ''], ['b', ''], ['a', 'u:d'], ['k:a', 'u:k'], ['k:b', 'u:other']);
  const text = fc.constantFrom('x', ' ', '<&\n', '\t');
  const { element } = fc.letrec((tie) => ({
    element: fc.tuple(
      name,
      fc.option(text),
      fc.array(fc.oneof({ maxDepth: 3 }, text, tie('element'), tie('element')), { maxLength: 4 }),
    ),
  }));
  const add = (parent, [[qualified, uri], value, children]) => {
    const added = parent.addElement(qualified, uri).addAttribute('n', value);
    for (const child of children) {
      if (typeof child === 'string') added.addText(child);
      else add(added, child);
    }
    return parent;
  };
  const options = { ordered: 'always', declarations: true };
  fc.assert(
    fc.property(element, (tree) => {
      const document = add(DocumentHelper.createDocument(), tree);
      const json = JSON.stringify(toJSON(document, options));
      expect(meaningOf(read(fromJSON(JSON.parse(json), options).asXML()))).toEqual(meaningOf(document));
    }),
  );
});
