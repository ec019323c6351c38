import { fromJSONSchema } from 'dom4ts/mapping';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, read } from './support.js';

const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties, more) => ({ type: 'object', properties, ...more });
const array = (items, more) => ({ type: 'array', items, ...more });
const summary = (error) => error.problems.map(({ code, key }) => `${code} ${key}`);
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

describe('both directions', () => {
  const item = { ...string, xml: { name: 'i' } };
  test.each([
    ['a name', { ...string, xml: { name: 'w' } }, '08', '<root><w>08</w></root>'],
    ['an attribute', { ...integer, xml: { attribute: true } }, 1, '<root v="1"/>'],
    ['text', { type: 'number', xml: { nodeType: 'text' } }, 1.5, '<root>1.5</root>'],
    ['an array of one', array(string), ['a'], '<root><v>a</v></root>'],
    ['an unwrapped array', array(string, { xml: { name: 'ignored' } }), ['a', 'b'], '<root><v>a</v><v>b</v></root>'],
    ['named items', array(item), ['a'], '<root><i>a</i></root>'],
    ['a wrapper', array(item, { xml: { wrapped: true } }), ['a'], '<root><v><i>a</i></v></root>'],
    ['a named wrapper', array(string, { xml: { wrapped: true, name: 'w' } }), ['a'], '<root><w><w>a</w></w></root>'],
    ['an empty wrapper', array(item, { xml: { wrapped: true } }), [], '<root><v/></root>'],
    ['nested arrays', array(array(item)), [['a'], []], '<root><v><i>a</i></v><v/></root>'],
    ['a prefix', { ...string, xml: { prefix: 'k', namespace: 'u:k' } }, '', '<root><k:v xmlns:k="u:k"/></root>'],
    [
      'a default namespace',
      object({ w: string }, { xml: { namespace: 'u:d' } }),
      { w: '' },
      '<root><v xmlns="u:d"><w/></v></root>',
    ],
    ['xml:lang', { ...string, xml: { attribute: true, name: 'xml:lang' } }, 'en', '<root xml:lang="en"/>'],
    [
      'an attribute in a namespace',
      { ...string, xml: { attribute: true, namespace: 'u:k' } },
      '',
      '<root xmlns:ns1="u:k" ns1:v=""/>',
    ],
    ['nullable', { ...string, nullable: true }, null, `<root><v ${XSI} xsi:nil="true"/></root>`],
    ['a null type', { type: ['integer', 'null'], xml: { attribute: true } }, null, '<root/>'],
    ['a choice with null', { anyOf: [integer, { type: 'null' }] }, 1, '<root><v>1</v></root>'],
    ['a bigint', { ...integer, format: 'bigint' }, 2n ** 64n, '<root><v>18446744073709551616</v></root>'],
    ['CDATA', { ...string, xml: { nodeType: 'cdata' } }, 'a<', '<root><![CDATA[a<]]></root>'],
    [
      'no node',
      object({ a: { ...integer, xml: { attribute: true } }, b: string }, { xml: { nodeType: 'none' } }),
      { a: 1, b: '' },
      '<root a="1"><b/></root>',
    ],
    ['an array with no node', array(string, { xml: { nodeType: 'none' } }), ['a'], '<root><v>a</v></root>'],
    ['the schema true', true, '1', '<root><v>1</v></root>'],
    ['null in an enum', { enum: ['a', null] }, null, `<root><v ${XSI} xsi:nil="true"/></root>`],
    ['an enum with no type', { enum: [1, 2] }, 2, '<root><v>2</v></root>'],
    [
      'allOf',
      { allOf: [object({ a: string }), object({ b: integer })] },
      { a: '', b: 1 },
      '<root><v><a/><b>1</b></v></root>',
    ],
  ])('%s', (_, property, value, xml) => {
    const mapping = fromJSONSchema(object({ v: property }, { required: ['v'] }));
    expect(mapping.build({ v: value }).getRootElement().asXML()).toBe(xml);
    expect(mapping.parse(read(xml))).toStrictEqual({ v: value });
  });

  test('components name the root and the items of a top-level array', () => {
    const schemas = { 'a/b': integer, Pet: object({ id: { $ref: '#/components/schemas/a~1b' } }) };
    const components = { schemas: { ...schemas, Pets: array({ $ref: '#/components/schemas/Pet' }) } };
    const mapping = fromJSONSchema({ components, $ref: '#/components/schemas/Pets' });
    const document = mapping.build([{ id: 1 }]);
    expect(document.getRootElement().asXML()).toBe('<Pets><Pet><id>1</id></Pet></Pets>');
    expect(mapping.parse(document)).toEqual([{ id: 1 }]);
  });

  test('what travels one way is not required', () => {
    const properties = { id: { ...integer, readOnly: true }, secret: { ...string, writeOnly: true } };
    const mapping = fromJSONSchema(object(properties, { required: ['id', 'secret'] }));
    for (const value of [{ id: 1 }, { secret: 's' }]) expect(mapping.parse(mapping.build(value))).toEqual(value);
  });

  test('an object with no node is left out when none of its members is there', () => {
    const mapping = fromJSONSchema(
      object({ v: object({ a: string }, { xml: { nodeType: 'none' }, required: ['a'] }) }),
    );
    expect(mapping.parse(read('<r/>'))).toStrictEqual({});
  });

  test('beside a $ref, nodeType none leaves the node to the component, whose name may be percent-encoded', () => {
    const $defs = {
      é: object({ a: string }, { xml: { name: 'e' } }),
      ü: object({ v: { $ref: '#/$defs/%C3%A9', xml: { nodeType: 'none' } } }),
    };
    const document = fromJSONSchema({ $defs, $ref: '#/$defs/%C3%BC' }).build({ v: { a: '' } });
    expect(document.getRootElement().asXML()).toBe('<ü><e><a/></e></ü>');
  });

  test('names that objects inherit are ordinary keys', () => {
    const mapping = fromJSONSchema(object({ ['__proto__']: object({ x: string }), constructor: string }));
    for (const json of ['{}', '{"__proto__":{"x":"1"},"constructor":"c"}']) {
      expect(JSON.stringify(mapping.parse(mapping.build(JSON.parse(json))))).toBe(json);
    }
  });

  test('recursion has no limit of depth', () => {
    const mapping = fromJSONSchema(object({ next: { $ref: '#' } }));
    let value = {};
    for (let i = 1; i < 10_000; i++) value = { next: value };
    let depth = 0;
    for (let at = mapping.parse(read(mapping.build(value).asXML())); at; at = at.next) depth++;
    expect(depth).toBe(10_000);
  });

  test('any value of any schema survives being built, written, read and parsed', () => {
    const text = fc.string({ unit: fc.constantFrom(...' \t\r\n<&>"\']0a', '😀') });
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => each + 0);
    const scalars = Object.entries({ string: text, number, integer: fc.maxSafeInteger(), boolean: fc.boolean() });
    const scalar = fc.constantFrom(...scalars).map(([type, values]) => ({ schema: { type }, values }));
    const names = fc.constantFrom({}, { namespace: 'u:d' }, { namespace: '' }, { prefix: 'k', namespace: 'u:k' });
    const hinted = (kinds, hints) =>
      fc
        .tuple(kinds, names)
        .map(([{ schema, values }, xml]) => ({ schema: { ...schema, xml: { ...xml, ...hints } }, values }));
    const nullable = ({ schema, values }) => ({ schema: { ...schema, nullable: true }, values: fc.option(values) });
    const listOf = ({ schema, values }) => ({ schema: array(schema), values: fc.array(values, { maxLength: 3 }) });
    const recordOf = (fields) => {
      const pick = (part) => Object.fromEntries(fields.map((field, i) => [`p${i}`, field[part]]));
      const schema = object(pick('schema'), { required: Object.keys(pick('schema')) });
      return { schema, values: fc.record(pick('values'), { noNullPrototype: true }) };
    };
    const { record } = fc.letrec((tie) => ({
      record: fc.array(tie('field'), { maxLength: 4 }).map(recordOf),
      element: hinted(
        fc.oneof({ maxDepth: 3 }, scalar, scalar.map(nullable), tie('record'), tie('record').map(nullable)),
      ),
      field: fc.oneof(
        hinted(scalar, { attribute: true }),
        tie('element'),
        hinted(tie('element').map(listOf)),
        hinted(tie('element').map(listOf), { wrapped: true }),
      ),
    }));
    fc.assert(
      fc.property(
        record.chain(({ schema, values }) => fc.tuple(fc.constant(schema), values)),
        ([schema, value]) => {
          const mapping = fromJSONSchema(schema);
          expect(mapping.parse(read(mapping.build(value).asXML()))).toStrictEqual(value);
        },
      ),
    );
  });
});

describe('parse', () => {
  test('leaves out what is absent and not required', () => {
    const mapping = fromJSONSchema(object({ a: string, b: array(string), c: array(string) }, { required: ['c'] }));
    expect(mapping.parse(read('<r><other/></r>'))).toStrictEqual({ c: [] });
  });

  test('tells names apart by namespace, whatever the prefix', () => {
    const self = { ...string, xml: { name: 'link', prefix: 'atom', namespace: 'u:a' } };
    const document = read('<r xmlns="u:d" xmlns:x="u:a"><x:link>1</x:link><link>2</link></r>');
    expect(fromJSONSchema(object({ link: string, self })).parse(document)).toEqual({ link: '2', self: '1' });
  });

  test('follows xpath on the root, on properties and on items', () => {
    const properties = {
      'line count': { ...integer, xpath: 'count(k:l)' },
      ids: array({ ...integer, xpath: '@id' }, { xpath: 'k:l' }),
      first: object({ id: { ...string, xml: { attribute: true } } }, { xpath: 'k:l[1]' }),
    };
    const mapping = fromJSONSchema(array(object(properties), { xpath: '//o' }));
    const document = read('<r><o><l xmlns="u" id="1"/><l xmlns="u" id="2"/></o></r>');
    expect(mapping.parse(document, { namespaces: { k: 'u' } })).toEqual([
      { 'line count': 2, ids: [1, 2], first: { id: '1' } },
    ]);
  });

  test('lists every problem', () => {
    const mapping = fromJSONSchema(
      object({ a: integer, b: string, c: string, d: array(integer), e: string }, { required: ['b'] }),
    );
    const error = failure(() =>
      mapping.parse(read(`<r ${XSI}><a>x</a><c/><c/><d>1</d>\n<d>9007199254740993</d><e xsi:nil="true"/></r>`)),
    );
    expect(summary(error)).toEqual([
      'INVALID_VALUE a',
      'MISSING b',
      'AMBIGUOUS c',
      'INVALID_VALUE d[1]',
      'INVALID_VALUE e',
    ]);
    expect(error.message).toMatch(/"bigint".*\(\/r\/d\[2\], line 2\)/);
  });

  test('refuses another root than the one named', () => {
    expect(() => fromJSONSchema(object({}, { xml: { name: 'a' } })).parse(read('<b/>'))).toThrow('<a>, but found <b>');
  });

  test('stops an xpath that leads in a circle', () => {
    const mapping = fromJSONSchema(object({ self: { $ref: '#', xpath: '.' } }));
    expect(summary(failure(() => mapping.parse(read('<a/>'))))).toEqual(['CYCLE self.self']);
  });
});

test('build lists every problem', () => {
  const properties = {
    a: integer,
    b: string,
    c: array(string),
    d: string,
    'e e': string,
    f: integer,
    self: { $ref: '#' },
  };
  const value = { a: '1', c: ['\0', null], d: new Date(), 'e e': '', f: 2 ** 53, extra: 1 };
  value.self = value;
  const error = failure(() => fromJSONSchema(object(properties, { required: ['b'] })).build(value));
  expect(error.code).toBe('BUILD_FAILED');
  expect(error.problems.map(({ key }) => key)).toEqual([
    'a',
    'b',
    'c[0]',
    'c[1]',
    'd',
    '["e e"]',
    'f',
    'self',
    'extra',
  ]);
});

test.each([
  ['oneOf', { oneOf: [string, integer] }],
  ['anyOf', { anyOf: [string] }],
  ['if', { if: string }],
  ['patternProperties', { patternProperties: {} }],
  ['additionalProperties', { additionalProperties: string }],
  ['prefixItems', { prefixItems: [string] }],
  ['items', { items: [string] }],
  ['type', { type: ['string', 'integer'] }],
  ['$ref', { $ref: 'other.json' }],
])('refuses the keyword %s by name and place', (keyword, schema) => {
  const error = failure(() => fromJSONSchema(object({ v: schema })));
  expect(error.code).toBe('UNSUPPORTED_KEYWORD');
  expect(error.message).toContain(`"${keyword}"`);
  expect(error.message).toContain('#/properties/v');
});

test.each([
  ['{}', /must be an object/],
  [{ $ref: '#' }, /defined as itself/],
  [{ $ref: '#/constructor' }, /leads to nothing/],
  [object({ v: { $ref: '#' } }, { xml: { nodeType: 'none' } }), /contains itself/],
  [object({ a: string, v: object({ a: string }, { xml: { nodeType: 'none' } }) }), /both written as a/],
  [{ type: 'int' }, /"int"/],
  [{ type: 'array' }, /needs items/],
  [{ xml: { wraped: true } }, /xml\.wraped/],
  [{ xpath: 'a[' }, /#\/xpath/],
  [object({ v: array(string, { xml: { attribute: true } }) }), /needs an element/],
  [object({ left: { $ref: '#' }, right: { $ref: '#' } }, { xml: { name: 'node' } }), /"left" and "right"/],
])('refuses the schema %j', (schema, message) => {
  expect(failure(() => fromJSONSchema(schema))).toMatchObject({
    code: 'INVALID_JSON_SCHEMA',
    message: expect.stringMatching(message),
  });
});
