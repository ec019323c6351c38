import { fromXSD } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { read } from '../support.js';
import { XSI, int, root, schema } from '../../xsd/support.js';

const SCHEMA = schema(
  root(`
    <sequence>
      ${int('a')}
      ${int('b', 'minOccurs="0" maxOccurs="2"')}
      <element name="day" type="xs:date" minOccurs="0"/>
      <element name="o" minOccurs="0"><complexType/></element>
    </sequence>
    <attribute name="id" type="xs:byte"/>`),
);

/** The result of `use`, and the code and key of each problem. */
function heard(use) {
  const problems = [];
  const result = use(fromXSD(SCHEMA, { onProblem: ({ code, key }) => problems.push(`${code} ${key}`) }));
  return { result, problems };
}

test.each([
  {
    name: 'unknown nodes are skipped',
    xml: '<r x="1">text<more><a/></more><a>1<i/>2</a></r>',
    value: { a: 12, b: [] },
    problems: ['UNEXPECTED r["@x"]', 'UNEXPECTED r', 'UNEXPECTED r.more', 'UNEXPECTED r.a'],
  },
  {
    name: 'misplaced children are read, and each is reported',
    xml: '<r><o/><more/><b>2</b><a>1</a></r>',
    value: { a: 1, b: [2], o: {} },
    problems: ['UNEXPECTED r.more', 'UNEXPECTED r.o', 'UNEXPECTED r.a'],
  },
  {
    name: 'a missing child is left out, and does not hide a wrong order',
    xml: '<r><o/><b>2</b></r>',
    value: { b: [2], o: {} },
    problems: ['MISSING r.a', 'UNEXPECTED r.b'],
  },
  {
    name: 'surplus children are kept where there is an array',
    xml: '<r><a>1</a><a>2</a><a>3</a><b>1</b><b>2</b><b>3</b></r>',
    value: { a: 1, b: [1, 2, 3] },
    problems: ['UNEXPECTED r.a', 'UNEXPECTED r.a', 'UNEXPECTED r.b'],
  },
  {
    name: 'a text that is not of its type stays as it is',
    xml: '<r id="300"><a>n/a</a><day>31.5.2024</day></r>',
    value: { '@id': 300, a: 'n/a', b: [], day: '31.5.2024' },
    problems: ['INVALID_VALUE r["@id"]', 'INVALID_VALUE r.a', 'INVALID_VALUE r.day'],
  },
  {
    name: 'a wrong xsi:type or xsi:nil does not lose the value',
    xml: `<r ${XSI}><a xsi:type="New">1</a><b xsi:nil="true"/><b xsi:nil="true">2</b></r>`,
    value: { a: 1, b: [null, 2] },
    problems: ['INVALID_VALUE r.a', 'INVALID_VALUE r.b[0]', 'INVALID_VALUE r.b[1]'],
  },
])('parse: $name', ({ xml, value, problems }) => {
  expect(heard((mapping) => mapping.parse(read(xml)))).toStrictEqual({ result: { r: value }, problems });
});

test('parse: an unknown root gives no data', () => {
  expect(heard((mapping) => mapping.parse(read('<x/>')))).toEqual({ result: {}, problems: ['UNEXPECTED ["{}x"]'] });
});

test.each([
  [{ b: [2], typo: 1 }, '<r><b>2</b></r>', ['UNEXPECTED r.typo', 'MISSING r.a']],
  [{ a: 'n/a', b: [1, 2, 3] }, '<r><a>n/a</a><b>1</b><b>2</b><b>3</b></r>', ['INVALID_VALUE r.a', 'UNEXPECTED r.b[2]']],
  [
    { '@id': '\0', a: 1, o: 'text' },
    '<r><a>1</a></r>',
    ['INVALID_VALUE r["@id"]', 'INVALID_VALUE r["@id"]', 'INVALID_VALUE r.o'],
  ],
  [{ a: null }, `<r ${XSI}><a xsi:nil="true"/></r>`, ['INVALID_VALUE r.a']],
])('build writes what it can of %j', (r, result, problems) => {
  expect(heard((mapping) => mapping.build({ r }).getRootElement().asXML())).toEqual({ result, problems });
});

test('the handler can stop the work', () => {
  const stop = new Error('stop');
  const onProblem = () => {
    throw stop;
  };
  expect(() => fromXSD(SCHEMA, { onProblem }).build({ r: {} })).toThrow(stop);
});
