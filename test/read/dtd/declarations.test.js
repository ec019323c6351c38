import { expect, test } from 'vitest';
import { codeOf, errorOf, read, root } from '../../support/helpers.js';
import { withDtd } from './support.js';

test.each([
  [
    'markup and nesting',
    '<!ENTITY a "<k:b c=\'&t;\'>&t;</k:b>"><!ENTITY t "x">',
    '<r xmlns:k="urn:k">1&a;2</r>',
    '<r xmlns:k="urn:k">1<k:b c="x">x</k:b>2</r>',
  ],
  ['a namespace from an entity', '<!ENTITY ns "urn:svg">', '<r xmlns="&ns;"/>', '<r xmlns="urn:svg"/>'],
  ['escaped markup', '<!ENTITY e "&#38;#60;&amp;">', '<r a="&e;">&e;</r>', '<r a="&lt;&amp;">&lt;&amp;</r>'],
  ['line ends in a value', '<!ENTITY e "a&#13;&#10;b">', '<r a="&e;">&e;</r>', '<r a="a  b">a&#13;\nb</r>'],
  ['the first declaration', '<!ENTITY e "1"><!ENTITY e "2">', '<r>&e;</r>', '<r>1</r>'],
  ['a parameter entity', '<!ENTITY % p "<!ENTITY e \'v\'>">%p;', '<r>&e;</r>', '<r>v</r>'],
  [
    'defaults and types',
    '<!ATTLIST r xmlns CDATA #FIXED "urn:d" a NMTOKENS #IMPLIED b (x|y) " y ">',
    '<r a=" 1  2 "/>',
    '<r xmlns="urn:d" a="1 2" b="y"/>',
  ],
  ['an instruction with quotes', '<?p a?b > "c?>', '<r/>', '<r/>'],
  [
    'nothing after an unread entity',
    '<!ENTITY % p SYSTEM "p">%p;<!ENTITY e "v"><!ATTLIST r a CDATA "1">',
    '<r>&e;</r>',
    '<r>&e;</r>',
  ],
])('applies %s', (_, subset, body, expected) => expect(root(withDtd(subset, body)).asXML()).toBe(expected));

test.each([
  ['<!ENTITY a "&b;"><!ENTITY b "&a;">', '<r>&a;</r>', /itself/],
  ['<!ENTITY a "<b>">', '<r>&a;</b></r>', /entity "a"/],
  ['<!ENTITY a "</r><r>">', '<r>&a;</r>', /entity "a"/],
  ['<!ENTITY a "]]>">', '<r>&a;</r>', /]]>/],
  ['<!ENTITY a "<">', '<r k="&a;"/>', /"<"/],
  ['<!ENTITY a SYSTEM "a">', '<r k="&a;"/>', /external/],
  ['<!ENTITY a SYSTEM "a" NDATA n>', '<r>&a;</r>', /unparsed/],
  ['<!ENTITY % p "ANY"><!ELEMENT r %p;>', '<r/>', /between declarations/],
  ['<![INCLUDE[]]>', '<r/>', /./],
])('%s with %s is not well-formed', (subset, body, reason) => {
  expect(errorOf(() => read(withDtd(subset, body)))).toMatchObject({
    code: 'NOT_WELL_FORMED',
    reason: expect.stringMatching(reason),
  });
});

test('an entity cannot put a control character into a comment', () => {
  expect(codeOf(() => read(`<?xml version="1.1"?>${withDtd('<!ENTITY e "<!--&#1;-->">', '<r>&e;</r>')}`))).toBe(
    'NOT_WELL_FORMED',
  );
});

test('declarations are listed, and the subset is written back as it was', () => {
  const declarations = [
    '<!ELEMENT r (a,(b|c)+)?>',
    '<!ATTLIST r k (x|y) #FIXED "x">',
    '<!ENTITY % p "&#34;">',
    '<!ENTITY u PUBLIC "p" "u.gif" NDATA n>',
    '<!NOTATION n SYSTEM "n">',
  ];
  const xml = withDtd(`\n<!-- why -->${declarations.join('\n')}`, '<r k="x"/>');
  const document = read(xml);
  const [element, attribute, entity, external] = document.getDocType().getInternalDeclarations();
  expect(document.getDocType().getInternalDeclarations().map(String)).toEqual(declarations);
  expect([
    element.getModel(),
    attribute.getType(),
    attribute.getValueDefault(),
    entity.getName(),
    entity.getValue(),
    external.getNotationName(),
  ]).toEqual(['(a,(b|c)+)?', '(x|y)', '#FIXED', '%p', '"', 'n']);
  expect(document.asXML()).toContain(xml);
});
