import { fromXSD } from 'dom4ts/mapping';
import { compileSchema } from 'dom4ts/schema';
import { expect, test } from 'vitest';
import { failure, read } from '../mapping/support.js';
import { QUALIFIED, expectBothWays, int, root, schema, schemaText } from './support.js';

const serving = (files) => ({ resolver: (_publicId, systemId) => files[systemId] ?? null });

test('includes and imports are found from the file that names them, and may form a cycle', async () => {
  const main = `<include schemaLocation="a/b.xsd"/>${root('<sequence><element ref="b"/></sequence>')}`;
  const files = {
    'main.xsd': schemaText(main, QUALIFIED),
    'a/b.xsd': schemaText(
      `<include schemaLocation="../main.xsd"/><import namespace="u:o" schemaLocation="./c.xsd"/>
        <element name="b" type="o:C"/>`,
      `${QUALIFIED} xmlns:o="u:o"`,
    ),
    'a/c.xsd': schemaText(
      `<complexType name="C"><sequence>${int('c')}</sequence></complexType>`,
      'targetNamespace="u:o" elementFormDefault="qualified"',
    ),
  };
  const xml = '<r xmlns="u:t"><b><o:c xmlns:o="u:o">1</o:c></b></r>';
  const mapping = await expectBothWays(schema(main, QUALIFIED), xml, { r: { b: { c: 1 } } }, serving(files));
  expect(mapping.build({ r: { b: { c: 1 } } }).asXML()).toContain('<b><o:c>1</o:c></b>');
});

test('a chameleon takes the namespace of the file that includes it', async () => {
  const files = {
    'c.xsd': schemaText('<element name="r" type="T"/><simpleType name="T"><list itemType="xs:int"/></simpleType>'),
  };
  await expectBothWays(
    schema('<include schemaLocation="c.xsd"/>', QUALIFIED),
    '<r xmlns="u:t">1</r>',
    { r: [1] },
    serving(files),
  );
});

test('a redefinition builds on what it replaces, and all else sees the new one', async () => {
  const group = (name) => `<group name="g"><sequence><group ref="g"/>${int(name)}</sequence></group>`;
  const files = {
    'one.xsd': schemaText(
      `<element name="r" type="T"/><complexType name="T"><group ref="g"/></complexType><group name="g">
        <sequence>${int('a')}</sequence></group>`,
    ),
    'two.xsd': schemaText(`<redefine schemaLocation="one.xsd">${group('b')}</redefine>`),
  };
  const type = `<complexType name="T"><complexContent><extension base="T"><sequence>
      <element name="r" type="T" minOccurs="0"/></sequence></extension></complexContent></complexType>`;
  const mapping = fromXSD(schema(`<redefine schemaLocation="two.xsd">${group('c')}${type}</redefine>`), serving(files));
  const abc = '<a>1</a><b>2</b><c>3</c>';
  expect(mapping.parse(read(`<r>${abc}<r>${abc}</r></r>`))).toEqual({
    r: { a: 1, b: 2, c: 3, r: { a: 1, b: 2, c: 3 } },
  });
});

test('the attributes of the XML namespace need no file', () => {
  const imported =
    '<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>';
  const mapping = fromXSD(schema(imported + root('<attribute ref="xml:lang"/>')));
  expect(
    mapping
      .build({ r: { '@lang': 'en' } })
      .getRootElement()
      .asXML(),
  ).toBe('<r xml:lang="en"/>');
});

test('schemas inside another document see its prefixes and one another', () => {
  const first = schemaText('<import namespace="u:o"/><element name="r" type="o:T"/>');
  const second = schemaText('<simpleType name="T"><restriction base="xs:int"/></simpleType>', 'targetNamespace="u:o"');
  const schemas = read(`<types xmlns:o="u:o">${first}${second}</types>`).getRootElement().elements();
  expect(fromXSD(schemas).parse(read('<r>1</r>'))).toEqual({ r: 1 });
  expect(failure(() => fromXSD(schemas[0])).code).toBe('SCHEMA_NOT_LOADED');
});

test.each(['<include schemaLocation="x.xsd"/>', '<import namespace="u:o" schemaLocation="x.xsd"/>'])(
  '%s must load',
  (body) => {
    expect(failure(() => fromXSD(schema(body)))).toMatchObject({
      code: 'SCHEMA_NOT_LOADED',
      hint: { option: 'resolver' },
    });
    expect(() => fromXSD(schema(body), serving({}))).toThrow('x.xsd');
    const cause = new Error('no disk');
    const resolver = () => {
      throw cause;
    };
    expect(failure(() => fromXSD(schema(body), { resolver })).cause).toBe(cause);
  },
);

test.each([
  ['dir/main.xsd', '', 'dir/a b.xsd'],
  ['file:///dir/main.xsd', '', 'file:///dir/a%20b.xsd'],
  ['dir/main.xsd', 'xml:base="../other/"', 'other/a b.xsd'],
])('a location in %s %s is asked for as %s', async (systemId, base, expected) => {
  const asked = [];
  const main = read(schemaText('<include schemaLocation="a%20b.xsd"/>', base), systemId);
  const resolver = (_, name) => (asked.push(name), schemaText(''));
  fromXSD(main, { resolver });
  await compileSchema(main, { resolver });
  expect(asked).toEqual([expected, expected]);
});

test('one file may be included under two locations', async () => {
  const files = { 'a.xsd': schemaText(int('r')), 'copy/a.xsd': schemaText(int('r')) };
  const main = schema('<include schemaLocation="a.xsd"/><include schemaLocation="copy/a.xsd"/>');
  await expectBothWays(main, '<r>1</r>', { r: 1 }, serving(files));
});

test('of two imports that declare one name, the first counts, and the second adds the rest', async () => {
  const files = {
    'one.xsd': schemaText(int('a'), QUALIFIED),
    'two.xsd': schemaText(`<element name="a" type="xs:date"/>${int('b')}`, QUALIFIED),
  };
  const main = schema(`
    <import namespace="u:t" schemaLocation="one.xsd"/>
    <import namespace="u:t" schemaLocation="two.xsd"/>`);
  await expectBothWays(main, '<a xmlns="u:t">1</a>', { a: 1 }, serving(files));
  await expectBothWays(main, '<b xmlns="u:t">2</b>', { b: 2 }, serving(files));
});

test('a fault is not blamed on an import that the schema does without', async () => {
  const main = schema(`
    <import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
    <element name="r" type="xs:nothing"/>`);
  await expect(compileSchema(main)).rejects.toMatchObject({ code: 'INVALID_SCHEMA' });
});

test('a file may name the DTD of XML Schema, which need not be there', async () => {
  const resolver = (_, systemId) => {
    if (systemId !== 'a.xsd') throw new Error(`There is no ${systemId}`);
    return `<!DOCTYPE xs:schema PUBLIC "-//W3C//DTD XMLSCHEMA 200102//EN" "XMLSchema.dtd">${schemaText(int('r'))}`;
  };
  await expectBothWays(schema('<include schemaLocation="a.xsd"/>'), '<r>1</r>', { r: 1 }, { resolver });
});
