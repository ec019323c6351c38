import { SAXReader } from 'dom4ts';
import { compileSchema } from 'dom4ts/schema';
import { expect, test } from 'vitest';
import { read } from '../mapping/support.js';
import { MANY, QUALIFIED, TARGET, XSI, int, root, schema, schemaText } from '../xsd/support.js';

const holder = (name, content, constraints = '') => `
  <element name="${name}" ${MANY}><complexType><sequence>${content}</sequence></complexType>${constraints}</element>`;
const TWO_IDS = root(`
  <sequence>
    ${holder('a', int('id', 'nillable="true"'))}
    ${holder('b', '<element name="id" type="xs:date"/>')}
  </sequence>`);

async function faultsByRecord(compiled, xml, path) {
  const faults = [];
  for await (const record of new SAXReader().streamElements(xml, path)) {
    faults.push(compiled.validate(record).map(({ node }) => node.getText()));
  }
  return faults;
}

test.each([
  ['no namespace', '', '<r>', '</r>'],
  ['a default namespace', QUALIFIED, '<r xmlns="u:t">', '</r>'],
  ['a namespace that local elements lack', TARGET, '<t:r xmlns:t="u:t">', '</t:r>'],
])('a local element is checked by its own declaration, with %s', async (_, attributes, start, end) => {
  const compiled = await compileSchema(schema(TWO_IDS + '<element name="id" type="xs:boolean"/>', attributes));
  const xml = `${start}
    <a><id>5</id></a> <a><id>x</id></a> <a><id ${XSI} xsi:nil="true"/></a>
    <b><id> 2024-01-02 </id></b> <b><id>5</id></b>
  ${end}`;
  expect(await faultsByRecord(compiled, xml, '//id')).toEqual([[], ['x'], [], [], ['5']]);
  expect(await faultsByRecord(compiled, xml, '/r/*')).toEqual([[], ['x'], [], [], ['5']]);
});

test('a local element is no root, and a detached one is known by its name if that is enough', async () => {
  const { validate } = await compileSchema(schema(TWO_IDS));
  const document = read('<a><id>1</id></a>');
  expect(validate(document)).toMatchObject([{ message: expect.stringContaining('No matching global') }]);
  expect(validate(document.getRootElement().createCopy())).toEqual([]);
  expect(validate(document.selectElement('//id').createCopy())).toMatchObject([
    { message: expect.stringContaining('in several places') },
  ]);
});

test('the keys within a record are checked, and not those around it', async () => {
  const identity = (kind, name, xpath, more = '') =>
    `<${kind} name="${name}" ${more}><selector xpath="${xpath}"/><field xpath="."/></${kind}>`;
  const inner = identity('key', 'inner', 'n') + identity('keyref', 'outward', 'n', 'refer="outer"');
  const body = `
    <element name="r">
      <complexType><sequence>${holder('a', holder('b', int('n', MANY), inner))}</sequence></complexType>
      ${identity('key', 'outer', 'a/b/n')}
    </element>`;
  const { validate } = await compileSchema(schema(body));
  const document = read('<r><a><b><n>1</n></b></a><a><b><n>1</n><n>1</n></b></a></r>');
  for (const path of ['//a', '//b']) {
    expect(document.selectElements(path).map(validate)).toMatchObject([
      [],
      [{ message: expect.stringContaining("identity-constraint 'inner'") }],
    ]);
  }
});

test('a record may be declared in a chameleon, and use the prefixes of its ancestors', async () => {
  const part = schemaText(
    root(`<sequence><element name="q" type="Q" ${MANY}/></sequence>`) +
      '<simpleType name="Q"><restriction base="xs:QName"/></simpleType>',
    'elementFormDefault="qualified"',
  );
  const compiled = await compileSchema(schema('<include schemaLocation="c.xsd"/>', TARGET), { resolver: () => part });
  const xml = '<r xmlns="u:t" xmlns:k="u:k"><q>k:a</q><q>j:a</q></r>';
  const [valid, invalid] = await faultsByRecord(compiled, xml, '//q');
  expect([valid, invalid[0]]).toEqual([[], 'j:a']);
});
