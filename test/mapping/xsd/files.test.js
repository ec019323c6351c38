import { DocumentHelper } from 'dom4ts';
import { fromXSD } from 'dom4ts/mapping';
import { expect, test } from 'vitest';
import { failure, read } from '../support.js';
import { QUALIFIED, XS, expectBothWays, int, root, schema, schemaText } from './support.js';

const serving = (files) => ({ resolver: (_publicId, systemId) => files[systemId] ?? null });

test('includes and imports are found from the file that names them, and may form a cycle', async () => {
  const main = `<include schemaLocation="a/b.xsd"/>${root('<sequence><element ref="b"/></sequence>')}`;
  const files = {
    'main.xsd': schemaText(main, QUALIFIED),
    'a/b.xsd': schemaText(
      '<include schemaLocation="../main.xsd"/><import namespace="u:o" schemaLocation="./c.xsd"/><element name="b" type="o:C"/>',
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
      `<element name="r" type="T"/><complexType name="T"><group ref="g"/></complexType><group name="g"><sequence>${int('a')}</sequence></group>`,
    ),
    'two.xsd': schemaText(`<redefine schemaLocation="one.xsd">${group('b')}</redefine>`),
  };
  const type =
    '<complexType name="T"><complexContent><extension base="T"><sequence><element name="r" type="T" minOccurs="0"/></sequence></extension></complexContent></complexType>';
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
  ['<element name="r" type="T"/>', 'no type "T"'],
  ['<element name="r" type="k:T"/>', 'not bound'],
  ['<element/>', 'needs the attribute name'],
  [root('<sequnce/>'), '<sequnce> cannot stand'],
  [root(`<sequence>${int('a', 'maxOccurs="many"')}</sequence>`), '"many"'],
  ['<simpleType name="T"><restriction base="T"/></simpleType>', 'defined as itself'],
  ['<element name="a" substitutionGroup="a"/>', 'defined as itself'],
  [`<group name="g"><choice><group ref="g"/></choice></group>${root('<group ref="g"/>')}`, 'defined as itself'],
  ['<attribute name="a" type="xs:anyType"/>', 'needs a simple type'],
])('refuses the schema %s', (body, message) => {
  const error = failure(() => fromXSD(schema(`\n${body}`)));
  expect(error.code).toBe('INVALID_XSD');
  expect(error.message).toContain(message);
  expect(error.message).toContain('(main.xsd, line 2)');
});

test.each([
  ['alternative', '<element name="r"><alternative type="xs:int"/></element>'],
  ['openContent', root('<openContent><any/></openContent>')],
  ['override', '<override schemaLocation="x.xsd"/>'],
  ['notNamespace', root('<anyAttribute notNamespace="u"/>')],
  ['substitutionGroup', '<element name="a"/><element name="b"/><element name="c" substitutionGroup="a b"/>'],
])('refuses the %s of XSD 1.1 by name', (name, body) => {
  expect(failure(() => fromXSD(schema(body)))).toMatchObject({
    code: 'UNSUPPORTED_XSD',
    message: expect.stringContaining(name),
  });
});

test('assertions, and parts that are marked for 1.1, are ignored', () => {
  const body = root('<openContent vc:minVersion="1.1"/><assert test="false()"/>');
  expect(fromXSD(schema(body, 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"')).parse(read('<r/>'))).toEqual({
    r: {},
  });
});

test('with no lines, an error names the declaration', () => {
  const unplaced = DocumentHelper.parseText(schemaText(root('<group ref="g"/>')));
  expect(() => fromXSD(unplaced)).toThrow('in "r"');
});

test('wrong arguments are refused', () => {
  expect(() => fromXSD('<schema/>')).toThrow('a document with a root');
  expect(() => fromXSD(read('<schema/>'))).toThrow(XS);
  expect(() => fromXSD(schema(''), { number: 'string' })).toThrow('one of resolver');
  expect(() => fromXSD(schema(''), { numbers: 'bigint' })).toThrow("'string'");
});
