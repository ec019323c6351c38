// What libxml2 alone gets wrong about XML Schema.
import { compileSchema } from 'dom4ts/schema';
import { describe, expect, test } from 'vitest';
import { read } from '../mapping/support.js';

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const xsd = (body, more = '') => `<xs:schema ${XS} ${more}>${body}</xs:schema>`;
const element = (name, content) =>
  `<xs:element name="${name}"><xs:complexType>${content}</xs:complexType></xs:element>`;
const anyOf = (particles) => `<xs:choice minOccurs="0" maxOccurs="unbounded">${particles}</xs:choice>`;
const compile = (text, files = {}) => compileSchema(read(text), { resolver: (_, name) => files[name] });
const faultsOf = (schema, xml) => schema.validate(read(xml)).map(({ node }) => node.getUniquePath());

describe('XSD references', () => {
  const SCHEMA = xsd(`
    <xs:simpleType name="Ref"><xs:restriction base="xs:IDREF"/></xs:simpleType>
    <xs:simpleType name="Refs"><xs:list itemType="Ref"/></xs:simpleType>
    <xs:simpleType name="Either"><xs:union memberTypes="xs:int xs:ID xs:IDREF"/></xs:simpleType>
    <xs:attributeGroup name="links">
      <xs:attribute name="id" type="xs:ID"/><xs:attribute name="to" type="Ref"/>
      <xs:attribute name="all" type="Refs"/><xs:attribute name="either" type="Either"/>
    </xs:attributeGroup>
    <xs:complexType name="Base"><xs:attributeGroup ref="links"/></xs:complexType>
    <xs:complexType name="More"><xs:complexContent><xs:extension base="Base">
      <xs:attribute name="more" type="xs:IDREFS"/>
    </xs:extension></xs:complexContent></xs:complexType>
    <xs:group name="texts"><xs:choice><xs:element name="key" type="xs:ID"/><xs:element ref="ref"/>
    </xs:choice></xs:group>
    <xs:element name="ref" type="xs:IDREF"/>
    <xs:element name="alias" substitutionGroup="ref"/>
    ${element(
      'r',
      anyOf(`<xs:element name="e" type="Base"/><xs:group ref="texts"/>
        ${element('plain', '<xs:attribute name="to"/><xs:attribute name="id"/>')}
        ${element(
          'sized',
          `<xs:simpleContent><xs:extension base="Ref"><xs:attribute name="n"/>
        </xs:extension></xs:simpleContent>`,
        )}
        ${element('lax', anyOf('<xs:any processContents="lax"/>'))}
        ${element('skip', anyOf('<xs:any processContents="skip"/>'))}`),
    )}`);

  test.each([
    ['<e to=" a " all="a b"/><e id=" a"/><key>\nb</key><ref>a</ref>', []],
    ['<e to="a"/>', ['/r/e/@to']],
    ['<e id="a" all="a b c"/>', ['/r/e/@all', '/r/e/@all']],
    ['<e to="a"/><plain id="a" to="b"/>', ['/r/e/@to']],
    [`<e ${XSI} xsi:type="More" to="a" more="b"/>`, ['/r/e/@to', '/r/e/@more']],
    ['<ref>a</ref><alias>a</alias><sized n="1">a</sized>', ['/r/ref', '/r/alias', '/r/sized']],
    ['<lax><x><ref>a</ref></x></lax><skip><ref>a</ref></skip>', ['/r/lax/x/ref']],
    ['<e either="1"/><e either="a" to="a"/>', []],
    ['<key>a</key><key>a</key><e id="a"/>', ['/r/key[2]', '/r/e/@id']],
    ['<e id="a"/><e id="a"/>', ['/r/e[2]/@id']],
    ['<e to="1 2"/>', ['/r/e/@to']],
  ])('%s', async (content, faults) => expect(faultsOf(await compile(SCHEMA), `<r>${content}</r>`)).toEqual(faults));

  test('a problem names the ID, and has its place', async () => {
    expect((await compile(SCHEMA)).validate(read('<r>\n<e to="a"/></r>'))).toMatchObject([
      { message: "Element 'e', attribute 'to': No element has the ID 'a'.", line: 2, column: 4 },
    ]);
  });

  test('types are followed through namespaces, a chameleon and a redefinition', async () => {
    const main = xsd(
      `<xs:redefine schemaLocation="base.xsd"><xs:complexType name="T"><xs:complexContent><xs:extension base="T">
        <xs:attribute name="new" type="xs:IDREF" form="qualified"/>
      </xs:extension></xs:complexContent></xs:complexType></xs:redefine><xs:element name="r" type="T"/>`,
      'targetNamespace="urn:k" xmlns="urn:k"',
    );
    const base = xsd(
      `<xs:simpleType name="Ref"><xs:restriction base="xs:IDREF"/></xs:simpleType>
      <xs:complexType name="T"><xs:sequence><xs:element name="old" type="Ref"/></xs:sequence></xs:complexType>`,
      'elementFormDefault="qualified"',
    );
    const schema = await compile(main, { 'base.xsd': base });
    const problems = schema.validate(read('<k:r xmlns:k="urn:k" k:new="a"><k:old>b</k:old></k:r>'));
    expect(problems.map(({ node }) => node.getName())).toEqual(['new', 'old']);
  });
});

describe('whitespace around an XSD value', () => {
  const schemaFor = (type, fixed) =>
    compile(
      xsd(`<xs:simpleType name="Own"><xs:restriction base="xs:${type}"/></xs:simpleType>
        ${element(
          'r',
          `${anyOf(`<xs:element name="a" type="Own" fixed="${fixed}"/>`)}
        <xs:attribute name="v" type="xs:${type}"/>`,
        )}`),
    );

  test.each([
    ['date', '2024-01-02'],
    ['dateTime', '2024-01-02T10:00:00Z'],
    ['time', '10:00:00'],
    ['duration', 'P1D'],
    ['gMonthDay', '--01-02'],
    ['double', 'INF'],
    ['int', '1'],
  ])('does not count for %s', async (type, value) => {
    const schema = await schemaFor(type, value);
    const document = read(`<r v=" ${value} "><a>\n\t${value}<!--c--> </a><a> ${value} x </a></r>`);
    const before = document.asXML();
    expect(schema.validate(document).map(({ node }) => node.getUniquePath())).toEqual(['/r/a[2]']);
    expect(document.asXML()).toBe(before);
  });

  test('counts for a string', async () =>
    expect(faultsOf(await schemaFor('string', 'x'), '<r><a>x</a><a> x</a></r>')).toEqual(['/r/a[2]']));
});

describe('several imports of one namespace', () => {
  const importOf = (file, namespace = 'urn:k') => `<xs:import namespace="${namespace}" schemaLocation="${file}"/>`;
  const part = (name, before = '', namespace = 'urn:k') =>
    xsd(`${before}<xs:element name="${name}" type="xs:int"/>`, `targetNamespace="${namespace}"`);
  const declares = (schema, namespace, ...names) =>
    names.filter((name) => schema.validate(read(`<${name} xmlns="${namespace}">1</${name}>`)).length === 0).join(' ');
  const FILES = { 'a.xsd': part('a'), 'b.xsd': part('b'), 'copy.xsd': part('a') };
  const viaOther = (file) =>
    compile(xsd(importOf('a.xsd') + importOf('o.xsd', 'urn:o')), {
      ...FILES,
      'o.xsd': part('o', importOf(file), 'urn:o'),
    });

  test('are all read, from whichever file', async () => {
    const direct = await compile(xsd(['a.xsd', 'b.xsd', 'a.xsd'].map((file) => importOf(file)).join('')), FILES);
    for (const schema of [direct, await viaOther('b.xsd')])
      expect(declares(schema, 'urn:k', 'a', 'b', 'c')).toBe('a b');
  });

  test("also for the main file's namespace, and for a file that is included too", async () => {
    const files = { ...FILES, 'o.xsd': part('o', importOf('a.xsd') + importOf('b.xsd'), 'urn:o') };
    const schema = await compile(part('m', `<xs:include schemaLocation="a.xsd"/>${importOf('o.xsd', 'urn:o')}`), files);
    expect(declares(schema, 'urn:k', 'm', 'a', 'b')).toBe('m a b');
  });

  test.each(['copy.xsd', 'https://example.com/a.xsd'])('%s is taken for a copy of the first', async (file) =>
    expect(declares(await viaOther(file), 'urn:k', 'a')).toBe('a'),
  );

  test('a missing one is an error if it cannot be a copy, or is needed', async () => {
    const missing = { code: 'SCHEMA_NOT_LOADED', message: expect.stringContaining('no.xsd') };
    await expect(compile(xsd(importOf('a.xsd') + importOf('no.xsd')), FILES)).rejects.toMatchObject(missing);
    const other = xsd(
      `${importOf('no.xsd')}<xs:element name="o" type="k:T"/>`,
      'targetNamespace="urn:o" xmlns:k="urn:k"',
    );
    const main = xsd(importOf('a.xsd') + importOf('o.xsd', 'urn:o'));
    await expect(compile(main, { ...FILES, 'o.xsd': other })).rejects.toMatchObject(missing);
  });

  test('a fault in the second is reported there', async () => {
    const files = { ...FILES, 'b.xsd': part('b', '\n<xs:element name="c" type="xs:nothing"/>') };
    await expect(compile(xsd(importOf('a.xsd') + importOf('b.xsd')), files)).rejects.toThrow(/\(b\.xsd, line 2\)/);
  });
});

test('whitespace around the values of xsi:type and xsi:nil does not count', async () => {
  const schema = await compile(xsd('<xs:element name="a" type="xs:decimal" nillable="true"/>'));
  expect(faultsOf(schema, `<a ${XS} ${XSI} xsi:type=" xs:int " xsi:nil=" true "/>`)).toEqual([]);
  expect(faultsOf(schema, `<a ${XS} ${XSI} xsi:type=" xs:int ">1.5</a>`)).toEqual(['/a']);
});
