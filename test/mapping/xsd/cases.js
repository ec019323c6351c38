// Each case has the `body` and the `attributes` of a schema, a document, and the `value` of its root.
import { MANY, QUALIFIED, TARGET, XS, XSI, int, root } from '../../xsd/support.js';

const extension = (name, base, content, attributes = '') =>
  `<complexType name="${name}" ${attributes}><complexContent><extension base="${base}">${content}
    </extension></complexContent></complexType>`;
const SHAPES = `
  <complexType name="Shape" abstract="true"><sequence>${int('x')}</sequence>
  <attribute name="id" type="xs:int"/></complexType>
  ${extension('Circle', 'Shape', `<sequence>${int('radius')}</sequence>`)}
  ${extension('Ring', 'Circle', '<attribute name="gap" type="xs:int"/>')}`;
const PRICE = `<complexType name="Price"><simpleContent><extension base="xs:decimal">
  <attribute name="unit"/></extension></simpleContent></complexType>`;
const HEAD = `<element name="head" type="xs:int" abstract="true"/>
  <element name="a" substitutionGroup="head"/><element name="b" substitutionGroup="a"/>`;

export const CASES = [
  {
    name: 'an empty type',
    body: root(''),
    xml: '<r/>',
    value: {},
  },
  {
    name: 'occurrences',
    body: root(
      `<sequence>${int('a')}${int('b', 'minOccurs="0"')}${int('c', MANY)}${int('d', 'maxOccurs="1000000"')}</sequence>`,
    ),
    xml: '<r><a>1</a><d>2</d></r>',
    value: { a: 1, c: [], d: [2] },
  },
  {
    name: 'a group that repeats one name',
    body: root(`<sequence maxOccurs="2"><choice>${int('a')}</choice></sequence>`),
    xml: '<r><a>1</a></r>',
    value: { a: [1] },
  },
  {
    name: 'one name twice in a row',
    body: root(`<sequence>${int('a')}${int('a')}${int('b')}</sequence>`),
    xml: '<r><a>1</a><a>2</a><b>3</b></r>',
    value: { a: [1, 2], b: 3 },
  },
  {
    name: 'one name in two branches',
    body: root(`<choice>${int('b')}<sequence>${int('a')}${int('b')}</sequence></choice>`),
    xml: '<r><a>1</a><b>2</b></r>',
    value: { a: 1, b: 2 },
  },
  {
    name: 'one name around another',
    body: root(`<sequence>${int('a', 'minOccurs="0"')}${int('b')}${int('a', 'minOccurs="0"')}</sequence>`),
    xml: '<r><b>1</b><a>2</a></r>',
    value: { '#content': [{ b: 1 }, { a: 2 }] },
  },
  {
    name: 'all',
    body: root(`<all>${int('a')}${int('b')}</all>`),
    xml: '<r><b>2</b><a>1</a></r>',
    value: { a: 1, b: 2 },
  },
  {
    name: 'an optional all',
    body: root(`<all minOccurs="0">${int('a')}${int('b')}</all>`),
    xml: '<r/>',
    value: {},
  },
  {
    name: 'groups',
    body: `<group name="g"><sequence>${int('a')}</sequence></group>
      <attributeGroup name="g"><attribute name="n" type="xs:int"/></attributeGroup>
    ${root('<group ref="g" maxOccurs="2"/><attributeGroup ref="g"/>')}`,
    xml: '<r n="1"><a>2</a></r>',
    value: { '@n': 1, a: [2] },
  },
  {
    name: 'recursion',
    body: root('<sequence><element ref="r" minOccurs="0"/></sequence>'),
    xml: '<r><r/></r>',
    value: { r: {} },
  },
  {
    name: 'mixed content',
    body: root(`<sequence>${int('b', MANY)}</sequence>`, 'mixed="true"'),
    xml: '<r>x<!-- -->y<b>1</b> <b>2</b></r>',
    value: { '#content': ['xy', { b: 1 }, ' ', { b: 2 }] },
  },
  {
    name: 'mixed content with no elements',
    body: root('<attribute name="n"/>', 'mixed="true"'),
    xml: '<r> x</r>',
    value: { '#text': ' x' },
  },
  {
    name: 'simple content',
    body: `${PRICE}<element name="r" type="Price"/>`,
    xml: '<r>1.50</r>',
    value: { '#text': 1.5 },
  },
  {
    name: 'restricted simple content',
    body:
      PRICE +
      root(
        `<simpleContent><restriction base="Price"><simpleType><restriction base="xs:int"/></simpleType>
          <attribute name="unit" use="prohibited"/></restriction></simpleContent>`,
      ),
    xml: '<r>1</r>',
    value: 1,
  },
  {
    name: 'restricted complex content',
    body:
      SHAPES +
      root(
        `<complexContent><restriction base="Shape"><sequence>${int('x', 'fixed="3"')}</sequence>
          </restriction></complexContent>`,
      ),
    xml: '<r id="1"><x/></r>',
    value: { '@id': 1, x: 3 },
  },
  {
    name: 'defaults',
    body: root(`<sequence>${int('a', 'default="1"')}${int('b', 'default="2" minOccurs="0"')}
      <element name="c" type="xs:token" default="d"/></sequence>
    <attribute name="n" type="xs:boolean" default="1"/><attribute name="f" type="xs:NMTOKENS" fixed="x y"/>`),
    xml: '<r><a/><c> </c></r>',
    value: { '@n': true, '@f': ['x', 'y'], a: 1, c: '' },
  },
  {
    name: 'the spelling of a fixed value',
    body: '<element name="r" type="xs:float" fixed="1.0"/>',
    xml: '<r/>',
    value: 1,
  },
  {
    name: 'nil',
    body: PRICE + root(`<sequence><element name="p" type="Price" nillable="true" ${MANY}/></sequence>`),
    xml: `<r ${XSI}><p xsi:nil="1"/><p xsi:nil="true" unit="g"/><p xsi:nil="false">1</p></r>`,
    value: { p: [null, { '@unit': 'g', '#text': null }, { '#text': 1 }] },
  },
  {
    name: 'xsi:type',
    body: SHAPES + root(`<sequence><element name="s" type="Shape" nillable="true" ${MANY}/></sequence>`),
    xml: `<r xmlns="u:t" xmlns:k="u:t" ${XSI}>
      <s xsi:type="k:Ring" gap="1"><x>2</x><radius>3</radius></s>
      <s xsi:type="Circle" xsi:nil="1"/>
    </r>`,
    value: {
      s: [
        { '@xsi:type': 'Ring', '@gap': 1, x: 2, radius: 3 },
        { '@xsi:type': 'Circle', '#text': null },
      ],
    },
    attributes: QUALIFIED,
  },
  {
    name: 'xsi:type on simple values',
    body: root(`<sequence>${int('a')}<element name="b"/></sequence>`),
    xml: `<r ${XSI} xmlns:d="${XS}" xsi:noNamespaceSchemaLocation="r.xsd">
      <a xsi:type="d:int">1</a>
      <b xsi:type="d:boolean">1</b>
    </r>`,
    value: { a: 1, b: { '@xsi:type': 'xs:boolean', '#text': true } },
  },
  {
    name: 'a substitution group',
    body: HEAD + root('<sequence><element ref="head"/></sequence>'),
    xml: '<r><b>1</b></r>',
    value: { b: 1 },
  },
  {
    name: 'a repeated substitution group',
    body: HEAD + root(`<sequence><element ref="head" ${MANY}/></sequence>`),
    xml: '<r><b>1</b><a>2</a></r>',
    value: { '#content': [{ b: 1 }, { a: 2 }] },
  },
  {
    name: 'a blocked substitution group',
    body: `${int('h', 'block="substitution"')}<element name="a" substitutionGroup="h"/>${root(`<sequence>
      <element ref="h" ${MANY}/></sequence>`)}`,
    xml: '<r><h>1</h></r>',
    value: { h: [1] },
  },
  {
    name: 'forms',
    body: root(
      `<sequence>${int('a')}${int('a', 'form="qualified"')}</sequence><attribute name="n" form="qualified"/>
        <attribute name="n"/>`,
    ),
    xml: '<t:r xmlns:t="u:t" t:n="1" n="2"><a>3</a><t:a>4</t:a></t:r>',
    value: { '@{u:t}n': '1', '@n': '2', a: 3, '{u:t}a': 4 },
    attributes: TARGET,
  },
  {
    name: 'wildcards',
    body: `${int('g')}<attribute name="n" type="xs:int"/>${root(`<sequence>${int('a')}
      <any processContents="lax" ${MANY}/></sequence><attribute name="a.b" form="qualified"/>
      <attribute name="a.b"/><anyAttribute processContents="lax"/>`)}`,
    xml: `<r xmlns="u:t" xmlns:t="u:t" t:n="1" n="2" xml:lang="en">
      <a>3</a><g>4</g><a>5</a>
      <o xmlns="" n="6">
        <t:g>7</t:g>
      </o>
    </r>`,
    value: {
      '@{u:t}n': 1,
      '@n': '2',
      '@xml:lang': 'en',
      a: 3,
      '#any': [{ g: 4 }, { a: '5' }, { '{}o': { '@n': '6', '#content': [{ '{u:t}g': 7 }] } }],
    },
    attributes: QUALIFIED,
  },
  {
    name: 'a wildcard that skips',
    body: int('g') + root('<sequence><any processContents="skip"/></sequence>'),
    xml: `<r ${XSI}><g xsi:nil="true">x</g></r>`,
    value: { '#any': [{ g: { [`@{${XS}-instance}nil`]: 'true', '#text': 'x' } }] },
  },
  {
    name: 'an inherited attribute wildcard',
    body: `<complexType name="B"><anyAttribute namespace="u:a" processContents="skip"/></complexType>
    ${extension('D', 'B', '<anyAttribute namespace="##local" processContents="skip"/>')}<element name="r" type="D"/>`,
    xml: '<r xmlns:a="u:a" a:n="1" n="2"/>',
    value: { '@{u:a}n': '1', '@n': '2' },
  },
  {
    name: 'QName values',
    body: root(`<sequence><element name="q" type="xs:QName" ${MANY}/></sequence>`),
    xml: '<t:r xmlns:t="u:t"><t:q>a</t:q><t:q xmlns="u:d">a</t:q><t:q>t:a</t:q><t:q>xml:a</t:q></t:r>',
    value: { q: ['a', '{u:d}a', '{u:t}a', 'xml:a'] },
    attributes: QUALIFIED,
  },
  {
    name: 'names that objects inherit',
    body: root(`<sequence>${int('__proto__', MANY)}${int('hasOwnProperty', MANY)}</sequence>`),
    xml: '<r><__proto__>1</__proto__></r>',
    value: JSON.parse('{"__proto__":[1],"hasOwnProperty":[]}'),
  },
];
