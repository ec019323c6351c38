import { fromXSD } from 'dom4ts/mapping';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, read } from '../support.js';
import { expectBothWays, schema, validatorOf } from '../../xsd/support.js';

const restriction = (base, facet, ...values) =>
  `<simpleType><restriction base="xs:${base}">
    ${values.map((value) => `<${facet} value="${value}"/>`).join('')}</restriction></simpleType>`;
const simple = (type) => (type.startsWith('<') ? type : restriction(type));
const union = (...members) => `<simpleType><union>${members.map(simple).join('')}</union></simpleType>`;
const list = (item) => `<simpleType><list>${simple(item)}</list></simpleType>`;
const schemaOf = (type) => schema(`<element name="r">${simple(type)}</element>`);
const textOf = (type, r, options) => fromXSD(schemaOf(type), options).build({ r }).getStringValue();

test.each([
  ['string', ' 0123\t', ' 0123\t'],
  ['normalizedString', ' a\tb', ' a b'],
  ['token', ' a \n b\u00a0', 'a b\u00a0'],
  [restriction('string', 'whiteSpace', 'collapse'), ' a ', 'a'],
  ['dateTime', ' 2024-02-29T24:00:00+14:00 ', '2024-02-29T24:00:00+14:00'],
  ['base64Binary', 'SG\nk=', 'SG k='],
  ['boolean', ' 0 ', false],
  ['int', '+007', 7],
  ['integer', '-0', 0],
  ['long', '9007199254740991', 2 ** 53 - 1],
  ['decimal', '0000000000000.10000000000000', 0.1],
  ['decimal', '1000000000000000000000', 1e21],
  ['double', '-0', -0],
  ['double', '-INF', -Infinity],
  ['float', 'NaN', NaN],
  ['float', '1E-7', 1e-7],
  [list('int'), ' 1\n2 ', [1, 2]],
  [list('int'), '', []],
  [list(union('int', 'boolean', 'token')), '1 true x', [1, true, 'x']],
  [union('date', 'int'), '2024', 2024],
  [union('boolean', 'int'), '01', 1],
  [union('byte', 'string'), '300', '300'],
  [union(restriction('token', 'enumeration', 'all'), 'int'), '5', 5],
  [union(restriction('token', 'pattern', '\\d{3}'), 'int'), '0123', 123],
  [union(restriction('token', 'pattern', '\\d{4}'), 'int'), '0123', '0123'],
  [union(restriction('int', 'maxExclusive', '5'), 'token'), '5', '5'],
  [union(restriction('token', 'maxLength', '1'), 'int'), '12', 12],
  [union('int', list('int')), '1 2', [1, 2]],
])('%s reads %j', (type, text, r) => expectBothWays(schemaOf(type), `<r>${text}</r>`, { r }));

test.each([
  ['decimal', '\\d+\\.\\d{2}', 1.5, '1.50'],
  ['int', '\\d{4}', 7, '0007'],
  ['int', '[+-]\\d+', 7, '+7'],
  ['boolean', '0|1', true, '1'],
  ['double', '\\d\\.\\d{2}E\\d', 1500, '1.50E3'],
  ['int', '[\\d-[1-9-[7]]]{2}', 7, '07'],
  ['int', '[^\\s1-6]\\p{Nd}|^$', 7, '07'],
  ['int', '\\p{IsBasicLatin}{3}', 7, '007'],
])('%s is spelled as the pattern %s asks', (base, pattern, value, text) => {
  expect(textOf(restriction(base, 'pattern', pattern), value)).toBe(text);
});

test('facets are not checked', () => {
  const mapping = fromXSD(schemaOf(restriction('int', 'enumeration', '1')));
  expect(mapping.parse(mapping.build({ r: 2 }))).toEqual({ r: 2 });
});

test.each([
  ['long', '9007199254740993'],
  ['decimal', '0.10000000000000000001'],
  ['positiveInteger', '1' + '0'.repeat(400)],
])('a %s that would round needs numbers: string', async (type, text) => {
  const [problem] = failure(() => fromXSD(schemaOf(type)).parse(read(`<r>${text}</r>`))).problems;
  expect(problem.hint.option).toBe('numbers');
  expect(fromXSD(schemaOf(type), { numbers: 'string' }).parse(read(`<r>${text}</r>`))).toEqual({ r: text });
  expect([textOf(type, text), textOf(type, text, { numbers: 'string' })]).toEqual([text, text]);
});

test('numbers: string keeps the spelling of wide types, and leaves the others numbers', async () => {
  await expectBothWays(schemaOf('decimal'), '<r> 1.50 </r>', { r: '1.50' }, { numbers: 'string' });
  await expectBothWays(schemaOf('int'), '<r>01</r>', { r: 1 }, { numbers: 'string' });
});

test.each([
  ['int', '1.0'],
  ['int', ''],
  ['decimal', '1e3'],
  ['double', 'Infinity'],
  ['boolean', 'yes'],
  ['QName', 'k:a'],
  [list('int'), '1 x'],
  [union('int', 'boolean'), 'x'],
])('%s does not read %j', (type, text) => {
  expect(failure(() => fromXSD(schemaOf(type)).parse(read(`<r>${text}</r>`))).problems[0].code).toBe('INVALID_VALUE');
});

test.each([
  ['string', 1, 'pass a string'],
  ['string', '\0', 'U+0000'],
  ['int', '1', 'pass a number'],
  ['int', 1.5, 'xs:int'],
  ['unsignedByte', 256, 'xs:unsignedByte'],
  ['long', 2 ** 53, 'pass a bigint'],
  ['decimal', NaN, 'xs:decimal'],
  ['date', '2023-02-29', 'such as 2024-05-31'],
  ['dateTime', new Date(0), 'pass a string'],
  ['ID', '1a', 'xs:ID'],
  ['QName', 'k:a', '{namespace}name'],
  [list('token'), ['a b'], 'whitespace'],
])('%s does not write %j', (type, value, message) => expect(() => textOf(type, value)).toThrow(message));

test('every number comes back as it was', () => {
  const [decimal, double] = [fromXSD(schemaOf('decimal')), fromXSD(schemaOf('double'))];
  fc.assert(
    fc.property(fc.double(), (r) => {
      expect(double.parse(double.build({ r }))).toEqual({ r });
      if (Number.isFinite(r)) expect(decimal.parse(decimal.build({ r }))).toEqual({ r: r + 0 });
    }),
  );
});

test.each([
  ['decimal', '100.50', '100.50'],
  ['long', '007', '007'],
  ['double', '+INF', 'INF'],
  [restriction('int', 'pattern', '\\d{2,99999}'), 7, '07'],
  [restriction('int', 'pattern', '(\\d'), 7, '7'],
  [restriction('decimal', 'pattern', '\\d{0,11}\\.\\d{2}'), 0, '0.00'],
  [restriction('decimal', 'pattern', '\\d{0,11}\\.\\d{2}'), '0.5', '0.50'],
  [restriction('decimal', 'pattern', '\\.\\d+'), 0.5, '.5'],
  [
    `<simpleType><restriction>${list('int')}<pattern value="\\d\\d( \\d\\d)*"/></restriction></simpleType>`,
    [1, 12],
    '01 12',
  ],
  [
    `<simpleType><restriction>${list('boolean')}<pattern value="[01 ]*"/></restriction></simpleType>`,
    [true, false],
    '1 0',
  ],
])('%s writes %j as %s', (type, value, text) => expect(textOf(type, value)).toBe(text));

test.each([
  ['decimal', '1e3'],
  ['integer', '1.0'],
  ['date', '0000-01-01'],
  ['gMonth', '--05--'],
  ['duration', 'PT1.S'],
  ['duration', 'PT.5S'],
  ['base64Binary', 'SGl='],
  ['anyURI', '100%'],
  ['anyURI', 'a#b#c'],
])('XSD 1.0 has no %s that is spelled %j', (type, value) => expect(() => textOf(type, value)).toThrow(`xs:${type}`));

test.each([
  [union('int', 'decimal'), '5', '5'],
  [union('short', 'double'), '1E2', '1E2'],
  [list(union('int', 'decimal')), '1 2.50', ['1', '2.50']],
  [union('int', 'token'), '5', 5],
])('with numbers: string, %s reads %j as %j', async (type, text, r) => {
  const mapping = await expectBothWays(schemaOf(type), `<r>${text}</r>`, { r }, { numbers: 'string' });
  expect(validatorOf(mapping)({ r })).toBe(true);
});

test('a language tag with millions of parts does not overflow the stack', () => {
  const tag = `a${'-a'.repeat(4e6)}`;
  expect(textOf('language', tag).length).toBe(tag.length);
});
