import { fromJSONSchema } from 'dom4ts/mapping';
import { describe, expect, test } from 'vitest';
import { failure, problemsOf, read } from './support.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties, more) => ({ type: 'object', properties, ...more });
const array = (items, more) => ({ type: 'array', items, ...more });

function expectBothWays(mapping, xml, value, options) {
  expect(mapping.parse(read(xml), options)).toStrictEqual(value);
  expect(mapping.build(value, options).getRootElement().asXML()).toBe(xml);
}

describe('undeclared', () => {
  const mappingOf = (schema) => fromJSONSchema(schema, { undeclared: true });

  test('a key that is no XML name gets no advice on an option that the mapping lacks', () => {
    const build = () => mappingOf(object({})).build({ 'first name': 'Ada' });
    expect(build).toThrow(/"first name" is not a legal XML name$/);
  });

  test.each([
    {
      name: 'attributes, elements and text are as with no schema',
      schema: object({ age: integer }),
      xml: '<root id="07"><age>3</age><tag>a</tag><tag k="v">b</tag><home><city/></home>text</root>',
      value: { age: 3, '@id': '07', tag: ['a', { '@k': 'v', '#text': 'b' }], home: { city: '' }, '#text': 'text' },
    },
    {
      name: 'at any depth',
      schema: object({ pet: array(object({ age: integer })) }),
      xml: '<root><pet><age>3</age><name>Rex</name></pet></root>',
      value: { pet: [{ age: 3, name: 'Rex' }] },
    },
    {
      name: 'a prefix brings its declaration',
      schema: object({}),
      xml: '<root xmlns:v="u:v" v:a="1"><v:b>2</v:b><c xmlns="u:c"><d/></c></root>',
      value: { '@xmlns:v': 'u:v', '@v:a': '1', 'v:b': '2', c: { '@xmlns': 'u:c', d: '' } },
    },
    {
      name: 'the default namespace of the schema needs none',
      schema: object({}, { xml: { namespace: 'u:d' } }),
      xml: '<root xmlns="u:d"><a><b>1</b></a></root>',
      value: { a: { b: '1' } },
    },
    {
      name: 'a value of no type is free',
      schema: object({ any: {}, list: { type: 'array' } }),
      xml: '<root><any><a>1</a></any><any>x</any><list>2</list><list b="3"/></root>',
      value: { any: [{ a: '1' }, 'x'], list: ['2', { '@b': '3' }] },
    },
    {
      name: 'what an object with no element has taken is declared',
      schema: object({
        inner: object({ a: integer }, { xml: { nodeType: 'none' } }),
        t: { ...string, xml: { nodeType: 'text' } },
      }),
      xml: '<root><a>1</a>text<b>2</b></root>',
      value: { inner: { a: 1 }, t: 'text', b: '2' },
    },
    {
      name: 'additionalProperties gives their type',
      schema: object({ name: string }, { additionalProperties: integer }),
      xml: '<root n="1"><name>stock</name><sold>2</sold></root>',
      value: { name: 'stock', '@n': 1, sold: 2 },
    },
    {
      name: 'which may be an array of objects that have a name of their own',
      schema: { additionalProperties: array(object({ n: integer }, { xml: { name: 'ignored' } })) },
      xml: '<root><a><n>1</n></a></root>',
      value: { a: [{ n: 1 }] },
    },
    {
      name: 'or say that they are attributes',
      schema: { additionalProperties: { ...integer, xml: { attribute: true } } },
      xml: '<root a="1" b="2"/>',
      value: { a: 1, b: 2 },
    },
  ])('$name', ({ schema, xml, value }) => expectBothWays(mappingOf(schema), xml, value));

  test('build takes what fromJSON takes', () => {
    const built = mappingOf(object({})).build({ '@at': new Date(0), '#comment': 'c', n: [1, null] });
    expect(built.getRootElement().asXML()).toBe('<root at="1970-01-01T00:00:00.000Z"><!--c--><n>1</n><n/></root>');
  });

  test('a prefixed element keeps the default namespace of its children', () => {
    const mapping = mappingOf(object({}, { xml: { prefix: 'k', namespace: 'u:k' } }));
    const value = mapping.parse(read('<k:root xmlns:k="u:k" xmlns="u:d"><a>1</a></k:root>'));
    expect(value).toEqual({ '@xmlns': 'u:d', a: '1' });
    expect(mapping.build(value).selectElement('/*/*').getNamespaceURI()).toBe('u:d');
  });

  test('additionalProperties: false keeps them out', () => {
    const closed = mappingOf(object({}, { additionalProperties: false }));
    expect(closed.parse(read('<root><a/></root>'))).toEqual({});
    expect(problemsOf(() => closed.build({ a: '' }))).toEqual(['INVALID_VALUE a']);
  });

  test('what an xpath has taken is declared', () => {
    const mapping = mappingOf(object({ by: { ...string, xpath: 'credits/author' } }));
    expect(mapping.parse(read('<root><credits><author>A</author></credits><n>1</n></root>'))).toEqual({
      by: 'A',
      n: '1',
    });
  });

  test('problems have their keys', () => {
    const mapping = mappingOf(object({ id: { ...string, xml: { attribute: true } } }));
    expect(problemsOf(() => mapping.parse(read('<root id="1"><id>2</id></root>')))).toEqual(['DUPLICATE_KEY id']);
    expect(problemsOf(() => mapping.build({ a: [{ 'b c': 1 }], 'k:d': 1, '@e': {} }))).toEqual([
      'INVALID_VALUE a[0]["b c"]',
      'INVALID_VALUE ["k:d"]',
      'INVALID_VALUE ["@e"]',
    ]);
    expect(problemsOf(() => mapping.build({ id: '1', '@id': '2' }))).toEqual(['DUPLICATE_KEY ["@id"]']);
    const typed = mappingOf({ additionalProperties: integer });
    expect(problemsOf(() => typed.parse(read('<root><a>x</a></root>')))).toEqual(['INVALID_VALUE a']);
  });
});

describe('buildByXPath', () => {
  const mappingOf = (schema) => fromJSONSchema(schema, { buildByXPath: true });
  const at = (xpath, schema = string) => ({ ...schema, xpath });

  test.each([
    {
      name: 'paths share their elements, also with a property that has none',
      schema: object({ city: at('home/city'), zip: at('./home/@zip'), home: object({ street: string }) }),
      xml: '<root><home zip="01"><city>A</city><street>B</street></home></root>',
      value: { city: 'A', zip: '01', home: { street: 'B' } },
    },
    {
      name: 'an absolute path names the root',
      schema: object({ books: at('/shelf/book', array(object({ id: at('@id'), title: at('.') }))) }),
      xml: '<shelf><book id="1">A</book><book id="2">B</book></shelf>',
      value: {
        books: [
          { id: '1', title: 'A' },
          { id: '2', title: 'B' },
        ],
      },
    },
    {
      name: 'arrays repeat the last element, in step with each other',
      schema: object({ ids: at('all/one/@id', array(integer)), names: at('all/one/text()', array(string)) }),
      xml: '<root><all><one id="1">A</one><one id="2">B</one></all></root>',
      value: { ids: [1, 2], names: ['A', 'B'] },
    },
    {
      name: 'an item may have a path of its own',
      schema: at('list/entry', array(at('value/@n', integer))),
      xml: '<list><entry><value n="1"/></entry><entry><value n="2"/></entry></list>',
      value: [1, 2],
    },
    { name: 'an empty array still has its root', schema: at('/list/n', array(integer)), xml: '<list/>', value: [] },
    {
      name: 'the option namespaces binds prefixes',
      schema: at('/feed', object({ by: at('dc:creator'), lang: at('@xml:lang') })),
      xml: '<feed xmlns="u:atom" xml:lang="en"><dc:creator xmlns:dc="u:dc">A</dc:creator></feed>',
      value: { by: 'A', lang: 'en' },
      options: { namespaces: { '': 'u:atom', dc: 'u:dc' } },
    },
  ])('$name', ({ schema, xml, value, options }) => expectBothWays(mappingOf(schema), xml, value, options));

  test.each(['//a', 'a[1]', '../a', 'a/*', 'count(a)', 'a | b', '@a/b', '/', 'a ! b', '/other/a'])(
    'refuses %s',
    (xpath) => {
      const error = failure(() => mappingOf(object({ v: at(xpath) }, { xml: { name: 'r' } })));
      expect(error.code).toBe('UNSUPPORTED_KEYWORD');
      expect(error.message).toContain(`"${xpath}" at #/properties/v`);
    },
  );

  test('two values in one place must agree', () => {
    const mapping = mappingOf(object({ a: at('n'), b: at('n/text()'), c: at('@n'), d: at('@n') }));
    expectBothWays(mapping, '<root n="2"><n>1</n></root>', { a: '1', b: '1', c: '2', d: '2' });
    expect(problemsOf(() => mapping.build({ a: '1', b: '2', c: '3', d: '4' }))).toEqual([
      'DUPLICATE_KEY b',
      'DUPLICATE_KEY d',
    ]);
  });
});

test.each([
  ['allOf', (inner) => ({ allOf: [inner] })],
  ['items', array],
  ['objects with no element', (inner) => object({ a: inner }, { xml: { nodeType: 'none' } })],
])('a schema that nests %s without end is refused', (_, wrap) => {
  let schema = object({});
  for (let i = 0; i < 20_000; i++) schema = wrap(schema);
  expect(failure(() => fromJSONSchema(schema)).code).toBe('INVALID_JSON_SCHEMA');
});
