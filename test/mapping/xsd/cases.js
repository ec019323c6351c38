// Each case is a name, the body of a schema, a document and the value of its root, and perhaps attributes of the schema.
import { MANY, QUALIFIED, TARGET, XS, XSI, int, root } from './support.js';

const extension = (name, base, content, attributes = '') =>
  `<complexType name="${name}" ${attributes}><complexContent><extension base="${base}">${content}</extension></complexContent></complexType>`;
const SHAPES = `
  <complexType name="Shape" abstract="true"><sequence>${int('x')}</sequence><attribute name="id" type="xs:int"/></complexType>
  ${extension('Circle', 'Shape', `<sequence>${int('radius')}</sequence>`)}
  ${extension('Ring', 'Circle', '<attribute name="gap" type="xs:int"/>')}`;
const PRICE = `<complexType name="Price"><simpleContent><extension base="xs:decimal"><attribute name="unit"/></extension></simpleContent></complexType>`;
const HEAD = `<element name="head" type="xs:int" abstract="true"/><element name="a" substitutionGroup="head"/><element name="b" substitutionGroup="a"/>`;

// prettier-ignore
export const CASES = [
  ['an empty type', root(''), '<r/>', {}],
  ['occurrences', root(`<sequence>${int('a')}${int('b', 'minOccurs="0"')}${int('c', MANY)}${int('d', 'maxOccurs="1000000"')}</sequence>`),
    '<r><a>1</a><d>2</d></r>', { a: 1, c: [], d: [2] }],
  ['a group that repeats one name', root(`<sequence maxOccurs="2"><choice>${int('a')}</choice></sequence>`), '<r><a>1</a></r>', { a: [1] }],
  ['one name twice in a row', root(`<sequence>${int('a')}${int('a')}${int('b')}</sequence>`), '<r><a>1</a><a>2</a><b>3</b></r>', { a: [1, 2], b: 3 }],
  ['one name in two branches', root(`<choice>${int('b')}<sequence>${int('a')}${int('b')}</sequence></choice>`), '<r><a>1</a><b>2</b></r>', { a: 1, b: 2 }],
  ['one name around another', root(`<sequence>${int('a', 'minOccurs="0"')}${int('b')}${int('a', 'minOccurs="0"')}</sequence>`),
    '<r><b>1</b><a>2</a></r>', { '#content': [{ b: 1 }, { a: 2 }] }],
  ['all', root(`<all>${int('a')}${int('b')}</all>`), '<r><b>2</b><a>1</a></r>', { a: 1, b: 2 }],
  ['an optional all', root(`<all minOccurs="0">${int('a')}${int('b')}</all>`), '<r/>', {}],
  ['groups', `<group name="g"><sequence>${int('a')}</sequence></group><attributeGroup name="g"><attribute name="n" type="xs:int"/></attributeGroup>
    ${root('<group ref="g" maxOccurs="2"/><attributeGroup ref="g"/>')}`, '<r n="1"><a>2</a></r>', { '@n': 1, a: [2] }],
  ['recursion', root('<sequence><element ref="r" minOccurs="0"/></sequence>'), '<r><r/></r>', { r: {} }],
  ['mixed content', root(`<sequence>${int('b', MANY)}</sequence>`, 'mixed="true"'), '<r>x<!-- -->y<b>1</b> <b>2</b></r>', { '#content': ['xy', { b: 1 }, ' ', { b: 2 }] }],
  ['mixed content with no elements', root('<attribute name="n"/>', 'mixed="true"'), '<r> x</r>', { '#text': ' x' }],
  ['simple content', `${PRICE}<element name="r" type="Price"/>`, '<r>1.50</r>', { '#text': 1.5 }],
  ['restricted simple content', PRICE + root('<simpleContent><restriction base="Price"><simpleType><restriction base="xs:int"/></simpleType><attribute name="unit" use="prohibited"/></restriction></simpleContent>'),
    '<r>1</r>', 1],
  ['restricted complex content', SHAPES + root(`<complexContent><restriction base="Shape"><sequence>${int('x', 'fixed="3"')}</sequence></restriction></complexContent>`),
    '<r id="1"><x/></r>', { '@id': 1, x: 3 }],
  ['defaults', root(`<sequence>${int('a', 'default="1"')}${int('b', 'default="2" minOccurs="0"')}<element name="c" type="xs:token" default="d"/></sequence>
    <attribute name="n" type="xs:boolean" default="1"/><attribute name="f" type="xs:NMTOKENS" fixed="x y"/>`),
    '<r><a/><c> </c></r>', { '@n': true, '@f': ['x', 'y'], a: 1, c: '' }],
  ['the spelling of a fixed value', '<element name="r" type="xs:float" fixed="1.0"/>', '<r/>', 1],
  ['nil', PRICE + root(`<sequence><element name="p" type="Price" nillable="true" ${MANY}/></sequence>`),
    `<r ${XSI}><p xsi:nil="1"/><p xsi:nil="true" unit="g"/><p xsi:nil="false">1</p></r>`, { p: [null, { '@unit': 'g', '#text': null }, { '#text': 1 }] }],
  ['xsi:type', SHAPES + root(`<sequence><element name="s" type="Shape" nillable="true" ${MANY}/></sequence>`),
    `<r xmlns="u:t" xmlns:k="u:t" ${XSI}><s xsi:type="k:Ring" gap="1"><x>2</x><radius>3</radius></s><s xsi:type="Circle" xsi:nil="1"/></r>`,
    { s: [{ '@xsi:type': 'Ring', '@gap': 1, x: 2, radius: 3 }, { '@xsi:type': 'Circle', '#text': null }] }, QUALIFIED],
  ['xsi:type on simple values', root(`<sequence>${int('a')}<element name="b"/></sequence>`),
    `<r ${XSI} xmlns:d="${XS}" xsi:noNamespaceSchemaLocation="r.xsd"><a xsi:type="d:int">1</a><b xsi:type="d:boolean">1</b></r>`,
    { a: 1, b: { '@xsi:type': 'xs:boolean', '#text': true } }],
  ['a substitution group', HEAD + root('<sequence><element ref="head"/></sequence>'), '<r><b>1</b></r>', { b: 1 }],
  ['a repeated substitution group', HEAD + root(`<sequence><element ref="head" ${MANY}/></sequence>`), '<r><b>1</b><a>2</a></r>', { '#content': [{ b: 1 }, { a: 2 }] }],
  ['a blocked substitution group', `${int('h', 'block="substitution"')}<element name="a" substitutionGroup="h"/>${root(`<sequence><element ref="h" ${MANY}/></sequence>`)}`,
    '<r><h>1</h></r>', { h: [1] }],
  ['forms', root(`<sequence>${int('a')}${int('a', 'form="qualified"')}</sequence><attribute name="n" form="qualified"/><attribute name="n"/>`),
    '<t:r xmlns:t="u:t" t:n="1" n="2"><a>3</a><t:a>4</t:a></t:r>', { '@{u:t}n': '1', '@n': '2', a: 3, '{u:t}a': 4 }, TARGET],
  ['wildcards', `${int('g')}<attribute name="n" type="xs:int"/>${root(`<sequence>${int('a')}<any processContents="lax" ${MANY}/></sequence><attribute name="a.b" form="qualified"/><attribute name="a.b"/><anyAttribute processContents="lax"/>`)}`,
    '<r xmlns="u:t" xmlns:t="u:t" t:n="1" n="2" xml:lang="en"><a>3</a><g>4</g><a>5</a><o xmlns="" n="6">\n<t:g>7</t:g>\n</o></r>',
    { '@{u:t}n': 1, '@n': '2', '@xml:lang': 'en', a: 3, '#any': [{ g: 4 }, { a: '5' }, { '{}o': { '@n': '6', '#content': [{ '{u:t}g': 7 }] } }] }, QUALIFIED],
  ['a wildcard that skips', int('g') + root('<sequence><any processContents="skip"/></sequence>'),
    `<r ${XSI}><g xsi:nil="true">x</g></r>`, { '#any': [{ g: { [`@{${XS}-instance}nil`]: 'true', '#text': 'x' } }] }],
  ['an inherited attribute wildcard', `<complexType name="B"><anyAttribute namespace="u:a" processContents="skip"/></complexType>
    ${extension('D', 'B', '<anyAttribute namespace="##local" processContents="skip"/>')}<element name="r" type="D"/>`,
    '<r xmlns:a="u:a" a:n="1" n="2"/>', { '@{u:a}n': '1', '@n': '2' }],
  ['QName values', root(`<sequence><element name="q" type="xs:QName" ${MANY}/></sequence>`),
    '<t:r xmlns:t="u:t"><t:q>a</t:q><t:q xmlns="u:d">a</t:q><t:q>t:a</t:q><t:q>xml:a</t:q></t:r>', { q: ['a', '{u:d}a', '{u:t}a', 'xml:a'] }, QUALIFIED],
  ['names that objects inherit', root(`<sequence>${int('__proto__', MANY)}${int('hasOwnProperty', MANY)}</sequence>`),
    '<r><__proto__>1</__proto__></r>', JSON.parse('{"__proto__":[1],"hasOwnProperty":[]}')],
];
