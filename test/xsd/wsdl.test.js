import { fromXSD } from 'dom4ts/mapping';
import { compileSchema } from 'dom4ts/schema';
import { describe, expect, test } from 'vitest';
import { failure, read } from '../mapping/support.js';
import { QUALIFIED, XS, XSI, expectBothWays, int, root, schemaText } from './support.js';

const WSDL = 'http://schemas.xmlsoap.org/wsdl/';
const ENCODING = 'xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"';
const wsdl = (types, imports = '') => `
  <w:definitions xmlns:w="${WSDL}" xmlns:o="u:o" ${ENCODING}>${imports}<w:types>${types}</w:types></w:definitions>`;
const OTHER = schemaText('<simpleType name="T"><restriction base="xs:int"/></simpleType>', 'targetNamespace="u:o"');
const serving = (files) => ({ resolver: (_publicId, systemId) => files[systemId] });

test('its schemas see its prefixes and one another, even with no import', async () => {
  const service = read(wsdl(schemaText('<element name="r" type="o:T"/>') + OTHER));
  await expectBothWays(service, '<r>1</r>', { r: 1 });
  expect((await compileSchema(service)).validate(read('<r>x</r>'))).toHaveLength(1);
});

test('several schemas may share a namespace, and repeat a declaration', async () => {
  const service = read(wsdl(schemaText(int('a'), QUALIFIED) + schemaText(int('a') + int('b'), QUALIFIED)));
  await expectBothWays(service, '<b xmlns="u:t">1</b>', { b: 1 });
});

test('a WSDL may import another, whose schemas import theirs, as WCF has it', async () => {
  const files = {
    'https://host.test/a.svc?wsdl=wsdl0': wsdl(
      schemaText('<import namespace="u:t" schemaLocation="a.svc?xsd=xsd0"/>'),
      '<w:import location="a.svc?wsdl"/>',
    ),
    'https://host.test/a.svc?xsd=xsd0': schemaText(int('r'), QUALIFIED),
  };
  const service = read(wsdl('', '<w:import location="a.svc?wsdl=wsdl0"/>'), 'https://host.test/a.svc?wsdl');
  await expectBothWays(service, '<r xmlns="u:t">1</r>', { r: 1 }, serving(files));
  expect(failure(() => fromXSD(service)).code).toBe('SCHEMA_NOT_LOADED');
});

test('WSDL 2.0 may import a schema straight into its types', async () => {
  const service = read(`
    <description xmlns="http://www.w3.org/ns/wsdl">
      <types><import xmlns="${XS}" namespace="u:t" schemaLocation="t.xsd"/></types>
    </description>`);
  await expectBothWays(
    service,
    '<r xmlns="u:t">1</r>',
    { r: 1 },
    serving({ 't.xsd': schemaText(int('r'), QUALIFIED) }),
  );
});

test('one with no schema is refused', async () => {
  expect(() => fromXSD(read(wsdl('')))).toThrow('The WSDL has no schema');
  await expect(compileSchema(read(wsdl('')))).rejects.toMatchObject({ code: 'INVALID_SCHEMA' });
});

test('a fault is reported at its line, though libxml2 sees other imports', async () => {
  const faulty = schemaText('<import namespace="u:o"/>\n<element name="r" type="o:None"/>');
  const error = await compileSchema(read(wsdl(faulty + OTHER), 'a.wsdl')).catch((each) => each);
  expect(error.problems.map(({ line, node }) => [line, node.attributeValue('type')])).toEqual([[3, 'o:None']]);
});

describe('a .NET data set', () => {
  test('is a schema and rows, which stay untyped', async () => {
    const service = read(wsdl(schemaText(root('<sequence><element ref="xs:schema"/><any/></sequence>') + int('id'))));
    const diffgram = 'urn:schemas-microsoft-com:xml-diffgram-v1';
    const xml = `
      <r>
        <xs:schema xmlns:xs="${XS}" id="Set"><xs:element name="id"/></xs:schema>
        <d:diffgram xmlns:d="${diffgram}"><id>x</id></d:diffgram>
      </r>`;
    await expectBothWays(service, xml, {
      r: {
        schema: { '@id': 'Set', '#any': [{ element: { '@name': 'id' } }] },
        '#any': [{ [`{${diffgram}}diffgram`]: { '#any': [{ '{}id': 'x' }] } }],
      },
    });
  });

  test('needs no file for its types', async () => {
    const body = `
      <import namespace="u:set" schemaLocation="https://host.test/a.asmx?schema=Set"/>
      ${root('<sequence><any namespace="u:set"/></sequence>')}
      ${int('ping')}`;
    await expectBothWays(read(wsdl(schemaText(body))), '<ping>1</ping>', { ping: 1 });
  });
});

describe('SOAP encoding', () => {
  const arrayOf = (arrayType, content = '') =>
    read(
      wsdl(
        schemaText(
          root(`
            <complexContent>
              <restriction base="enc:Array">
                <annotation/>${content}<attribute ref="enc:arrayType" w:arrayType="${arrayType}"/>
              </restriction>
            </complexContent>`),
        ) + OTHER,
      ),
    );

  test('the items of an array have its type, whatever their names', () =>
    expectBothWays(arrayOf('o:T[]'), `<r ${ENCODING} enc:arrayType="T[2]"><item>1</item><n>2</n></r>`, {
      r: { '@arrayType': 'T[2]', '#any': [{ item: 1 }, { n: 2 }] },
    }));

  test('an array may hold arrays', () =>
    expectBothWays(arrayOf('xs:int[][]'), `<r ${XSI} ${ENCODING}><row><n xsi:type="enc:int">1</n></row></r>`, {
      r: { '#any': [{ row: { '#any': [{ n: { '@xsi:type': 'int', '#text': 1 } }] } }] },
    }));

  test('an array that declares its items has those', () =>
    expectBothWays(arrayOf('xs:int[]', `<sequence>${int('n', 'maxOccurs="9"')}</sequence>`), '<r><n>1</n></r>', {
      r: { n: [1] },
    }));

  test("its simple types and those of Axis are known, and are not among the schema's own", async () => {
    const content =
      '<sequence><element name="s" type="enc:string"/><element name="d" type="a:DataHandler"/></sequence>';
    const service = read(wsdl(schemaText(root(content), 'xmlns:a="http://xml.apache.org/xml-soap"')));
    const mapping = await expectBothWays(service, '<r><s>a</s><d href="cid:1"/></r>', {
      r: { s: 'a', d: { '@href': 'cid:1', '#content': [] } },
    });
    expect(mapping.toTypeScript()).not.toMatch(/Struct|Vector/);
  });
});
