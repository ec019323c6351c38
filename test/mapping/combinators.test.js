import { DocumentHelper, SAXReader, XMLException } from 'dom4ts';
import * as all from 'dom4ts/mapping';
import { m, MappingException } from 'dom4ts/mapping';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failure, read } from './support.js';

const valueOf = (mapping, text) => mapping.parse(read(`<a>${text}</a>`).getRootElement());
const summary = (error) => error.problems.map(({ code, key, path }) => [code, key, path]);

test('maps nested objects and arrays, with no guessing', () => {
  const orders = m.array('//order', m.object({ id: m.string('@id'), n: m.array('n', m.integer('.')) }));
  const document = read('<shop><order id="08"><n>08</n></order><order id="9"/></shop>');
  expect(orders.parse(document)).toStrictEqual([
    { id: '08', n: [8] },
    { id: '9', n: [] },
  ]);
  expect(all.array).toBe(m.array);
});

describe('scalars', () => {
  test.each([
    ['string', ' a\n', ' a\n'],
    ['string', '', ''],
    ['number', ' -1.5e3\n', -1500],
    ['number', '.5', 0.5],
    ['number', '100000000000000000000', 1e20],
    ['integer', '+007', 7],
    ['integer', '-0', 0],
    ['bigint', '+9007199254740993', 9007199254740993n],
    ['boolean', ' 1 ', true],
    ['boolean', 'false', false],
    ['date', '2024-02-29', new Date('2024-02-29T00:00:00Z')],
    ['date', '0099-01-01T10:00', new Date('0099-01-01T10:00:00Z')],
    ['date', '2024-05-31T09:30:00.5-02:30', new Date('2024-05-31T12:00:00.500Z')],
    ['date', '2024-12-31T24:00:00Z', new Date('2025-01-01T00:00:00Z')],
  ])('%s reads %j', (type, text, value) => expect(valueOf(m[type](), text)).toStrictEqual(value));

  test.each([
    ...['', '0x10', '1,5', 'NaN', '1e999', '1 2'].map((text) => ['number', text]),
    ...['', '1.0', '1e3'].flatMap((text) => [
      ['integer', text],
      ['bigint', text],
    ]),
    ...['', 'yes', 'True'].map((text) => ['boolean', text]),
    ...['2023-02-29', '2024-13-01', '01/02/2024', '2024-01-01T24:01:00', '2024'].map((text) => ['date', text]),
  ])('%s refuses %j', (type, text) => {
    expect(summary(failure(() => valueOf(m[type](), text)))).toEqual([['INVALID_VALUE', '', '/a']]);
  });

  test.each(['integer', 'number'])('%s suggests bigint where digits would be lost', (type) => {
    expect(() => valueOf(m[type](), '9007199254740993')).toThrow(/m\.bigint/);
  });

  test('every number and date comes back from its standard spelling', () => {
    const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), dates, (number, date) => {
        expect(valueOf(m.number(), String(number))).toBe(number + 0);
        expect(valueOf(m.date(), date.toISOString())).toEqual(date);
      }),
    );
  });
});

test('an XPath may compute values', () => {
  const mapping = m.object('a', {
    count: m.integer('count(b)'),
    hasC: m.boolean('boolean(c)'),
    ids: m.array("tokenize(@ids, ' ')", m.integer()),
  });
  expect(mapping.parse(read('<a ids="1 2"><b/></a>'))).toEqual({ count: 1, hasC: false, ids: [1, 2] });
  expect(summary(failure(() => mapping.parse(read('<a ids="1 x"/>'))))).toEqual([['INVALID_VALUE', 'ids[1]', '/a']]);
});

test('optional and default cover what is absent or nil, and not what is wrong', () => {
  const mapping = m.object('a', {
    gone: m.object('gone', { x: m.string('x') }).optional(),
    nil: m.integer('nil').default(null),
    mapped: m
      .string('gone')
      .map((text) => text.length)
      .default(-1),
    twice: m.string('gone').optional().default('d'),
    n: m.integer('n').optional(),
  });
  const nil = '<nil xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="1"/>';
  expect(mapping.parse(read(`<a>${nil}</a>`))).toStrictEqual({ nil: null, mapped: -1, twice: 'd' });
  expect(summary(failure(() => mapping.parse(read('<a><n/></a>'))))).toEqual([['INVALID_VALUE', 'n', '/a/n']]);
});

test('one error lists every problem with its key, path and line', () => {
  const document = read('<r>\n<o id="x"/>\n<o><t/><t/></o></r>');
  const mapping = m.array('r/o', m.object({ id: m.integer('@id'), t: m.string('t').optional() }));
  const error = failure(() => mapping.parse(document));
  expect(error).toBeInstanceOf(MappingException);
  expect(error).toBeInstanceOf(XMLException);
  expect(error.code).toBe('MAPPING_FAILED');
  expect(summary(error)).toEqual([
    ['INVALID_VALUE', '[0].id', '/r/o[1]/@id'],
    ['MISSING', '[1].id', '/r/o[2]'],
    ['AMBIGUOUS', '[1].t', '/r/o[2]/t[2]'],
  ]);
  for (const { node, path } of error.problems) expect(document.selectSingleNode(path)).toBe(node);
  expect(error.message).toContain('[0].id: Expected an integer, but found "x" (/r/o[1]/@id, line 2)');
  expect(failure(() => m.integer('a').parse(DocumentHelper.parseText('<a/>'))).problems[0].line).toBeNull();
});

test('a long list of problems is whole in the error, and cut short in its message', () => {
  const document = new SAXReader().read(`<r>${'<n/>'.repeat(50_000)}</r>`);
  const error = failure(() => m.array('r/n', m.integer()).parse(document));
  expect(error.problems.at(-1).path).toBe('/r/n[50000]');
  expect(error.message).toContain('and 49900 more');
});

test('record keys are ordinary keys, and may not repeat', () => {
  const mapping = m.record('r/e', '@k', m.object({ ['__proto__']: m.integer() }));
  const value = mapping.parse(read('<r><e k="__proto__">1</e><e k="constructor">2</e></r>'));
  expect(JSON.stringify(value)).toBe('{"__proto__":{"__proto__":1},"constructor":{"__proto__":2}}');
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(summary(failure(() => mapping.parse(read('<r><e k="a">1</e><e k="a">2</e><e>3</e></r>'))))).toEqual([
    ['DUPLICATE_KEY', 'a', '/r/e[2]'],
    ['MISSING', '', '/r/e[3]'],
  ]);
});

describe('check and map', () => {
  test('a function may refuse or throw', () => {
    const positive = m.integer().check((n) => n > 0, 'Must be positive');
    expect(valueOf(positive, '1')).toBe(1);
    expect(failure(() => valueOf(positive, '0')).problems).toMatchObject([
      { code: 'CHECK_FAILED', message: 'Must be positive' },
    ]);
    expect(summary(failure(() => valueOf(m.string().map(JSON.parse), '{')))).toEqual([['INVALID_VALUE', '', '/a']]);
  });

  test('a Standard Schema gives its output, or all its issues', () => {
    const validator = z.object({ tags: z.array(z.string().min(2).toUpperCase()) });
    const mapping = m.object({ tags: m.array('t', m.string()) }).check(validator);
    expect(valueOf(mapping, '<t>ab</t>')).toEqual({ tags: ['AB'] });
    expect(failure(() => valueOf(mapping, '<t/><t>x</t>')).problems.map(({ key }) => key)).toEqual([
      'tags[0]',
      'tags[1]',
    ]);
  });

  test('an asynchronous check is refused', () => {
    for (const check of [async () => false, z.string().refine(async () => false)]) {
      expect(() => valueOf(m.string().check(check), 'x')).toThrow(/promise/);
    }
  });

  test('neither sees a value with a failed part', () => {
    const mapping = m.object({ n: m.integer() }).check(() => false);
    expect(failure(() => valueOf(mapping, 'x')).problems).toHaveLength(1);
  });
});

test('takes XPath options, and says when a default namespace hides the matches', () => {
  const document = read('<r xmlns="urn:x"><n>1</n><n>5</n></r>');
  const mapping = m.array('//n[. > $least]', m.integer());
  const variables = { least: 2 };
  expect(mapping.parse(document, { variables, namespaces: { '': 'urn:x' } })).toEqual([5]);
  expect(() => mapping.parse(document, { variables })).toThrow("{ namespaces: { '': 'urn:x' } }");
  expect(m.array('//other', m.string()).parse(document)).toEqual([]);
});

test('mistakes in the mapping show at once', () => {
  expect(failure(() => m.string('a[')).code).toBe('XPATH_SYNTAX');
  for (const mistake of [() => m.object({ a: 'x' }), () => m.array(m.string()), () => m.string().parse('<a/>')]) {
    expect(failure(mistake).code).toBe('ILLEGAL_ARGUMENT');
  }
});

test('position() and last() count the items of the nearest list', () => {
  const place = m.string('concat(position(), "/", last())');
  const groups = m.array('//g', m.object({ items: m.array('i', place), place, first: m.object('i[1]', { place }) }));
  const document = read('<r><g><i/><i/></g><g><i/></g></r>');
  for (const version of ['1.0', '3.1']) {
    expect(groups.parse(document, { version })).toEqual([
      { items: ['1/2', '2/2'], place: '1/2', first: { place: '1/1' } },
      { items: ['1/1'], place: '2/2', first: { place: '1/1' } },
    ]);
  }
  expect(m.record('//g', 'position()', place).parse(document)).toEqual({ 1: '1/2', 2: '2/2' });
  const numbers = { type: 'array', xpath: '//i', items: { type: 'integer', xpath: 'position()' } };
  expect(all.fromJSONSchema({ type: 'object', properties: { numbers } }).parse(document)).toEqual({
    numbers: [1, 2, 3],
  });
});

test('a path of child names gives what the same path does in brackets, made or not', () => {
  const piece = fc.constantFrom(
    ...['<a>1</a>', '<a k="2">x</a>', '<a/>', '<a>1<!--c-->2</a>', '<a><![CDATA[3]]></a>', '<a>&#52;</a>'],
    ...['<p:a p:k="5">6</p:a>', '<a xmlns="urn:p">7</a>', '<a xsi:nil="true">8</a>', '<b k="9"><a>1</a></b>', ' '],
  );
  const path = fc.constantFrom('a', 'p:a', 'b/a', 'a/@k', 'p:a/@p:k', '@k', 'b/@k', 'q:a', 'a/@xmlns');
  const options = fc.constantFrom(undefined, { namespaces: { '': 'urn:p', q: 'urn:p' } }, { version: '3.1' });
  const declarations = 'xmlns:p="urn:p" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 3 }), path, options, fc.boolean(), (pieces, xpath, given, isMade) => {
      const outcome = (each) => {
        const root = read(`<r k="0" ${declarations}>${pieces.join('')}</r>`).getRootElement();
        if (isMade) root.descendants();
        const mapping = m.number(each).map((value, node) => [value, node.getUniquePath()]);
        try {
          return mapping.parse(root, given);
        } catch (error) {
          return error.problems?.map(({ code }) => code) ?? error.code;
        }
      };
      expect(outcome(xpath)).toEqual(outcome(`(${xpath})[true()]`));
    }),
    { numRuns: 500 },
  );
});
