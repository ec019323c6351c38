import { SAXReader } from 'dom4ts';
import { fromXSD } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { failure, read } from '../support.js';
import { MANY, QUALIFIED, int, root, schema } from './support.js';

const holder = (name, content) =>
  `<element name="${name}" ${MANY}><complexType><sequence>${content}</sequence></complexType></element>`;
const mapping = fromXSD(
  schema(
    root(`<sequence>${holder('a', int('id'))}${holder('b', '<element name="id" type="xs:string"/>')}</sequence>`),
    QUALIFIED,
  ),
);
const XML = '<r xmlns="u:t"><a><id>01</id></a><b><id>02</id></b></r>';

async function parsed(path, options) {
  const values = [];
  for await (const record of new SAXReader().streamElements([XML], path)) values.push(mapping.parse(record, options));
  return values;
}

test('a record is known by its name', async () => expect(await parsed('/r/*')).toEqual([{ id: 1 }, { id: '02' }]));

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
  ['/*//a/*', [1]],
])('the path %s tells namesakes apart', async (path, values) => expect(await parsed(path, { path })).toEqual(values));

test('namesakes of different types are not guessed', async () => {
  await expect(parsed('//id')).rejects.toMatchObject({ problems: [{ code: 'AMBIGUOUS', hint: { option: 'path' } }] });
  await expect(parsed('//id', { path: '/r/id' })).rejects.toThrow('at "/r/id"');
  await expect(parsed('//id', { path: 'id' })).rejects.toThrow('element path');
});

test('a local element is no root', () => {
  expect(failure(() => mapping.parse(read('<a xmlns="u:t"><id>1</id></a>'))).message).toContain('as a root');
});
