import { SAXReader } from 'dom4ts';
import { fromXSD } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { failure, read } from '../support.js';
import { MANY, QUALIFIED, XSI, int, root, schema } from '../../xsd/support.js';

const holder = (name, content) =>
  `<element name="${name}" ${MANY}><complexType><sequence>${content}</sequence></complexType></element>`;
const mapping = fromXSD(
  schema(
    root(`<sequence>${holder('a', int('id'))}${holder('b', '<element name="id" type="xs:string"/>')}</sequence>`),
    QUALIFIED,
  ),
);
const XML = '<r xmlns="u:t"><a><id>01</id></a><b><id>02</id></b></r>';

async function parsed(path, chunks = [XML]) {
  const values = [];
  for await (const record of new SAXReader().streamElements(chunks, path)) values.push(mapping.parse(record));
  return values;
}

test('a copy is known by its name', () =>
  expect(mapping.parse(read(XML).selectElement('/*/*').createCopy())).toEqual({ id: 1 }));

test('an element in a tree is known by its ancestors, also inside an envelope', () => {
  for (const xml of [XML, `<envelope>${XML}</envelope>`]) {
    expect(
      read(xml)
        .selectElements('//*[not(*)]')
        .map((id) => mapping.parse(id)),
    ).toEqual([1, '02']);
  }
});

test.each([
  ['/r/a/id', [1]],
  ['//b/id', ['02']],
  ['//id', [1, '02']],
  ['/r/*', [{ id: 1 }, { id: '02' }]],
])('a record on the path %s is known by its ancestors, whether or not they have ended', async (path, values) => {
  expect([await parsed(path), await parsed(path, [...XML])]).toEqual([values, values]);
});

test("an ancestor's xsi:type counts for a record", async () => {
  const derived = (name, child) =>
    `<complexType name="${name}"><complexContent><extension base="B"><sequence>${child}</sequence>
      </extension></complexContent></complexType>`;
  const body = root(`<sequence><element name="b" type="B" ${MANY}/></sequence>`) + '<complexType name="B"/>';
  const types = derived('N', int('v')) + derived('S', '<element name="v" type="xs:string"/>');
  const typed = fromXSD(schema(body + types, QUALIFIED));
  const xml = `<r xmlns="u:t" xmlns:t="u:t" ${XSI}><b xsi:type="t:N"><v>01</v></b><b xsi:type="t:S"><v>02</v></b></r>`;
  const values = [];
  for await (const record of new SAXReader().streamElements([xml], '//v')) values.push(typed.parse(record));
  expect(values).toEqual([1, '02']);
});

test('elements of one name and different types are not guessed', () => {
  const id = read(XML).selectElement('//*[not(*)]').detach();
  expect(failure(() => mapping.parse(id)).problems).toMatchObject([{ code: 'AMBIGUOUS' }]);
});

test('a local element is no root', () => {
  expect(failure(() => mapping.parse(read('<a xmlns="u:t"><id>1</id></a>'))).message).toContain('as a root');
});

test.each([
  ['r/a', { id: 1 }, '<a xmlns="u:t"><id>1</id></a>'],
  ['b', { id: '02' }, '<b xmlns="u:t"><id>02</id></b>'],
  ['/r/a/id', 1, '<id xmlns="u:t">1</id>'],
  ['{u:t}b/id', '02', '<id xmlns="u:t">02</id>'],
])('buildElement makes the element at %s', (path, value, xml) => {
  const element = mapping.buildElement(path, value);
  expect([element.asXML(), element.getDocument()]).toEqual([xml, null]);
});

test.each([
  ['id', 1, 'different types'],
  ['r/c', 1, 'it has a, b'],
  ['c', 1, 'the schema has no "c"'],
  [undefined, 1, 'must be a string'],
  ['r/a', { id: 'x' }, 'id: Expected an xs:int'],
  ['r/a', 1, 'Expected an object'],
])('buildElement refuses %s with %j', (path, value, message) =>
  expect(() => mapping.buildElement(path, value)).toThrow(message),
);
