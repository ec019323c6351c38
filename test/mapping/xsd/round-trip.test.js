// With the right options, build(parse(document)) is the document again.
import { fromXSD } from 'dom4ts/mapping';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, problemsOf, read } from '../support.js';
import { MANY, QUALIFIED, TARGET, XSI, int, root, schema, validatorOf } from '../../xsd/support.js';

const again = (mapping, xml) =>
  mapping
    .build(mapping.parse(read(xml)))
    .getRootElement()
    .asXML();

describe('defaults: false', () => {
  const body = root(`
    <sequence>
      ${int('n', 'default="1" minOccurs="0"')}
      <element name="t" type="xs:token" default="d" minOccurs="0"/>
      <element name="p" fixed="2" minOccurs="0">
        <complexType>
          <simpleContent><extension base="xs:int"><attribute name="u"/></extension></simpleContent>
        </complexType>
      </element>
      <element name="any" default="x" minOccurs="0"/>
    </sequence>
    <attribute name="open" type="xs:boolean" default="false"/>
    <attribute name="list" fixed="1001"/>`);
  const mapping = fromXSD(schema(body), { defaults: false });

  test.each([
    ['<r/>', {}],
    ['<r open="false" list="1001"><n>1</n></r>', { '@open': false, '@list': '1001', n: 1 }],
    ['<r><n/><t/><p u="g"/><any/></r>', { n: '', t: '', p: { '@u': 'g', '#text': '' }, any: '' }],
    ['<r><t> </t></r>', { t: ' ' }],
  ])('%s', (xml, r) => {
    expect(mapping.parse(read(xml))).toStrictEqual({ r });
    expect(again(mapping, xml)).toBe(xml);
    expect(validatorOf(mapping)({ r })).toBe(true);
  });

  test('a required attribute must be given, even if it is fixed', () => {
    const required = fromXSD(schema(root('<attribute name="v" use="required" fixed="1"/>')), { defaults: false });
    expect(problemsOf(() => required.build({ r: {} }))).toEqual(['MISSING r["@v"]']);
  });
});

describe('declarations', () => {
  const body = root(`
    <sequence>
      <element name="path" type="xs:string" nillable="true" ${MANY}/>
      <element name="name" type="xs:QName" minOccurs="0"/>
      <element ref="r" minOccurs="0"/>
    </sequence>
    <attribute name="at" form="qualified"/>`);
  const mapping = fromXSD(schema(body, QUALIFIED), { declarations: true });

  test.each([
    '<q:r xmlns:q="u:t" xmlns:app="u:app" q:at="1"><q:path>app:depth</q:path></q:r>',
    '<r xmlns="u:t" xmlns:a="u:1"><path xmlns:a="u:2">a:b</path><path>a:b</path><name>a:b</name></r>',
    '<a:r xmlns:a="u:t"><b:r xmlns:b="u:t" xmlns:a="u:other"><b:name>a:x</b:name></b:r></a:r>',
    '<a:r xmlns:a="u:t" xmlns="u:other"><a:name>x</a:name></a:r>',
    '<r xmlns="u:t"><a:name xmlns:a="u:t" xmlns="">x</a:name></r>',
    `<r xmlns="u:t" ${XSI} xsi:schemaLocation="u:t r.xsd"><path xmlns:a="u:a" xsi:nil="true"/></r>`,
  ])('%s', (xml) => {
    expect(again(mapping, xml)).toBe(xml);
    expect(validatorOf(mapping)(mapping.parse(read(xml)))).toBe(true);
  });

  test('a simple value with a declaration moves to #text, and an element brings those of its ancestors', () => {
    const document = read('<r xmlns="u:t" xmlns:a="u:a"><path>a:b</path><path xmlns:c="u:c">c:d</path></r>');
    expect(mapping.parse(document).r.path).toEqual(['a:b', { '@xmlns:c': 'u:c', '#text': 'c:d' }]);
    expect(mapping.parse(document.selectElement('/*/*'))).toEqual({
      '@xmlns': 'u:t',
      '@xmlns:a': 'u:a',
      '#text': 'a:b',
    });
  });

  test('build finds a prefix that the data lacks, and takes none that it has', () => {
    const value = { r: { '@at': '1', r: { '@xmlns:ns1': 'u:other', '@at': '2', name: '{u:other}x' } } };
    expect(mapping.parse(read(mapping.build(value).asXML())).r.r).toMatchObject(value.r.r);
  });

  test('a wrong one is a problem, and so is any without the option', () => {
    expect(problemsOf(() => mapping.build({ r: { '@xmlns:a': 1 } }))).toEqual(['INVALID_VALUE r["@xmlns:a"]']);
    expect(problemsOf(() => mapping.build({ r: { '@xmlns:a b': 'u:a' } }))).toEqual(['INVALID_VALUE r']);
    const plain = fromXSD(schema(root('')), { declarations: true });
    expect(problemsOf(() => plain.build({ r: { '@xmlns': 'u:a' } }))).toEqual(['INVALID_VALUE r["@xmlns"]']);
    const [problem] = failure(() => fromXSD(schema(root(''))).build({ r: { '@xmlns:a': 'u:a' } })).problems;
    expect(problem.hint.option).toBe('declarations');
  });
});

describe('QNames', () => {
  const body = root(`
    <sequence><element ref="r" ${MANY}/></sequence>
    <attribute name="a" type="xs:QName"/>
    <attribute name="b" type="xs:QName"/>`);

  test('one in the default namespace gets no prefix', () => {
    const xml = '<r xmlns="u:t" a="Task_1"><r b="Task_2"/></r>';
    expect(again(fromXSD(schema(body, QUALIFIED)), xml)).toBe(xml);
  });

  test('each keeps its meaning, whatever is declared around it', () => {
    const uri = fc.constantFrom('u:t', 'u:1', 'u:2');
    const name = fc.oneof(
      uri.map((each) => `{${each}}n`),
      fc.constant('n'),
    );
    const keys = { '@a': name, '@b': name, '@xmlns': uri, '@xmlns:ns1': uri, '@xmlns:ns2': uri };
    const { element } = fc.letrec((tie) => ({
      element: fc.record(
        { ...keys, r: fc.array(tie('element'), { maxLength: 2, depthIdentifier: 'r' }) },
        { requiredKeys: [] },
      ),
    }));
    const names = ({ '@a': a, '@b': b, r = [] }) => [a, b, r.map(names)];
    for (const attributes of [QUALIFIED, TARGET]) {
      const mapping = fromXSD(schema(body, attributes), { declarations: true });
      fc.assert(
        fc.property(element, (r) => {
          expect(names(mapping.parse(read(mapping.build({ r }).asXML())).r)).toEqual(names(r));
        }),
      );
    }
  });
});
