import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAXReader, folderResolver } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { codeOf, errorOf, latin1, read, root, scratchFolder } from '../support/helpers.js';

const withDtd = (subset, body) => `<!DOCTYPE r [${subset}]>${body}`;
const serving = (files) => (_publicId, systemId) => files[systemId] ?? null;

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

describe('external parts', () => {
  const XML = '<!DOCTYPE r PUBLIC "pub" "dtd/r.dtd" [<!ENTITY % draft "INCLUDE">]><r>&chapter;&status;</r>';
  const FILES = {
    'http://host.test/dtd/r.dtd': `<!ENTITY % draft "IGNORE"><!ENTITY % name "status"><!ENTITY chapter SYSTEM "../c.xml">
      <![%draft;[<!ENTITY %name; "draft %name;"><![IGNORE[<![ nested ]]> junk]]>]]><!ENTITY status "final">`,
    'http://host.test/c.xml': latin1('<?xml encoding="latin1"?><c>\xe9\r\n</c>'),
  };

  test('load through the resolver, against their own base', () => {
    const entityResolver = serving(FILES);
    const reader = new SAXReader().setEntityResolver(entityResolver);
    const document = reader.read(XML, 'http://host.test/doc.xml');
    expect(document.getRootElement().asXML()).toBe('<r><c>é\n</c>draft status</r>');
    expect(
      document
        .getDocType()
        .getExternalDeclarations()
        .map((each) => each.getName()),
    ).toEqual(['%name', 'chapter', 'status']);
    expect(reader.getEntityResolver()).toBe(entityResolver);
  });

  test('stay references without one, which an attribute cannot hold', () => {
    expect(root(XML).asXML()).toBe('<r>&chapter;&status;</r>');
    expect(errorOf(() => read(XML.replace('<r>', '<r a="&status;">')))).toMatchObject({
      code: 'ENTITY_NOT_LOADED',
      message: expect.stringContaining('entityResolver'),
    });
    expect(codeOf(() => new SAXReader(true).read(XML))).toBe('ENTITY_NOT_LOADED');
  });

  test("report the resolver's error, and faults in their own file", () => {
    const cause = new Error('offline');
    const entityResolver = () => {
      throw cause;
    };
    expect(errorOf(() => read(XML, { entityResolver }))).toMatchObject({ code: 'RESOLVER_FAILED', cause });
    expect(errorOf(() => read(XML, { entityResolver: () => '\n<!ELEMENT>' }))).toMatchObject({
      systemId: 'dtd/r.dtd',
      line: 2,
      column: 10,
    });
  });

  test('folderResolver stays in its folder', () => {
    const outer = scratchFolder();
    const folder = join(outer, 'in side');
    mkdirSync(folder);
    writeFileSync(join(outer, 'secret.txt'), 'secret');
    writeFileSync(join(folder, 'ok.txt'), 'ok');
    symlinkSync(join(outer, 'secret.txt'), join(folder, 'link.txt'));
    const ids = [
      'ok.txt',
      '../secret.txt',
      join(outer, 'secret.txt'),
      'link.txt',
      '../missing.txt',
      'http://host.test/ok.txt',
    ];
    const xml = withDtd(
      ids.map((id, i) => `<!ENTITY e${i} SYSTEM "${id}">`).join(''),
      `<r>${ids.map((_, i) => `&e${i};`).join('')}</r>`,
    );
    writeFileSync(join(folder, 'doc.xml'), xml);
    const reader = new SAXReader({ entityResolver: folderResolver(folder) });
    expect(String(folderResolver(folder)(null, '%6Fk.txt'))).toBe('ok');
    for (const document of [reader.readFileSync(join(folder, 'doc.xml')), reader.read(xml)]) {
      expect(document.getRootElement().asXML()).toBe('<r>ok&e1;&e2;&e3;&e4;&e5;</r>');
    }
  });
});

describe('validation', () => {
  const RULES = `<!ELEMENT r (a+,(b|m)?)><!ELEMENT a EMPTY><!ELEMENT b ANY><!ELEMENT m (#PCDATA|a)*><!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u" NDATA n>
    <!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED e ENTITY #IMPLIED t NMTOKEN #IMPLIED c (x|y) #IMPLIED f CDATA #FIXED "1"><!ATTLIST b must CDATA #REQUIRED>`;
  const problemsOf = (xml, settings) => {
    const reasons = [];
    read(xml, { validating: true, errorHandler: { error: (error) => reasons.push(error.reason) }, ...settings });
    return reasons;
  };

  test('a valid document passes', () => {
    expect(
      problemsOf(withDtd(RULES, '<r> <a to="i i" e="u" t="1" c="x"/><!--c--><a id="i"/><m>t<a/></m></r>')),
    ).toEqual([]);
    expect(problemsOf(withDtd('<!ELEMENT r ((a,a)|(a,r))*><!ELEMENT a EMPTY>', '<r><a/><r/><a/><a/></r>'))).toEqual([]);
  });

  test.each([
    ['<a/>', /root element/],
    ['<r/>', /end yet: expected a/],
    ['<r><a/><m/><m/></r>', /"m" here: expected the end tag/],
    ['<r>t<a/></r>', /hold text/],
    ['<r>&#32;<a/></r>', /character reference/],
    ['<r><a><!--c--></a></r>', /comment/],
    ['<r><a/><m><m/></m></r>', /cannot hold "m"/],
    ['<r><a/><b must=""><z/></b></r>', /"z" is not declared/],
    ['<r><a z="1"/></r>', /"z" of "a" is not declared/],
    ['<r><a/><b/></r>', /required attribute "must"/],
    ['<r><a id="i"/><a id="i"/></r>', /repeats the ID/],
    ['<r><a id="1"/></r>', /not a name/],
    ['<r><a to="none"/></r>', /No element has the ID "none"/],
    ['<r><a e="n"/></r>', /unparsed/],
    ['<r><a t="a b"/></r>', /name token/],
    ['<r><a c="z"/></r>', /one of x, y/],
    ['<r><a f="2"/></r>', /fixed value "1"/],
  ])('%s breaks one rule', (body, reason) =>
    expect(problemsOf(withDtd(RULES, body))).toEqual([expect.stringMatching(reason)]),
  );

  test.each([
    ['<!ELEMENT r ANY>', /declared twice/],
    ['<!ELEMENT x (#PCDATA|a|a)*>', /twice/],
    ['<!ATTLIST x a ID #IMPLIED b ID #IMPLIED>', /second/],
    ['<!ATTLIST x a ID "d">', /#IMPLIED or #REQUIRED/],
    ['<!ATTLIST x a (p|q) "z">', /default "z"/],
    ['<!ATTLIST x a NOTATION (n) #IMPLIED>', /notation "n"/],
    ['<!ENTITY u SYSTEM "u" NDATA n>', /notation "n"/],
    ['%none;', /"none" is not declared/],
  ])('%s breaks one rule', (subset, reason) =>
    expect(problemsOf(withDtd(`<!ELEMENT r ANY>${subset}`, '<r/>'))).toEqual([expect.stringMatching(reason)]),
  );

  test('a standalone document may not rely on outer declarations', () => {
    const entityResolver = () => '<!ELEMENT r (r?)><!ATTLIST r a CDATA "1">';
    expect(
      problemsOf('<?xml version="1.0" standalone="yes"?><!DOCTYPE r SYSTEM "d"><r> </r>', { entityResolver }),
    ).toEqual([expect.stringMatching(/"a" depends/), expect.stringMatching(/whitespace/)]);
  });

  test('with no handler, the first error is thrown with its place', () => {
    const reader = new SAXReader().setValidating(true);
    expect(reader.isValidating()).toBe(true);
    expect(errorOf(() => reader.read(withDtd(RULES, '<r>\n  <a c="z"/></r>')))).toMatchObject({
      code: 'NOT_VALID',
      line: 3,
      column: 6,
    });
    expect(errorOf(() => reader.read('<r/>')).reason).toContain('no DOCTYPE');
  });

  test('a repeated declaration is a warning', () => {
    const codes = [];
    read(withDtd('<!ENTITY e "1"><!ENTITY e "2">', '<r/>'), {
      errorHandler: { warning: (problem) => codes.push(problem.code) },
    });
    expect(codes).toEqual(['DTD_WARNING']);
  });
});

describe('limits', () => {
  const chain = (n, copies, mark = '&') =>
    Array.from(
      { length: n },
      (_, i) => `<!ENTITY ${mark === '%' ? '% ' : ''}e${i + 1} "${`${mark}e${i};`.repeat(copies)}">`,
    ).join('');
  const external = '<!DOCTYPE r SYSTEM "d"><r/>';

  test.each([
    ['depth', '<a>'.repeat(10_001)],
    ['entityExpansion', withDtd(`<!ENTITY e0 "">${chain(12, 10)}`, '<r>&e12;</r>')],
    ['entityExpansion', withDtd(`<!ENTITY e0 "ha">${chain(12, 10)}`, '<r a="&e12;"/>')],
    [
      'entityExpansion',
      withDtd(`<!ENTITY e0 "${'x'.repeat(9999)}"><!ENTITY m "<a b='&e0;'/>">`, `<r>${'&m;'.repeat(2000)}</r>`),
    ],
    ['entityExpansion', withDtd(`<!ATTLIST a b CDATA "${'x'.repeat(9999)}">`, `<r>${'<a/>'.repeat(2000)}</r>`)],
    ['entityExpansion', external, `<!ENTITY % e0 "ha">${chain(12, 10, '%')}`],
    ['entityDepth', withDtd(`<!ENTITY e0 "">${chain(9999, 1)}`, '<r>&e9999;</r>')],
    ['contentModelDepth', withDtd(`<!ELEMENT r ${'('.repeat(9999)}`, '<r/>')],
  ])('%s is named (%#)', (limit, xml, dtd) => {
    expect(errorOf(() => read(xml, { entityResolver: () => dtd }))).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      reason: expect.stringContaining(`limits.${limit}`),
    });
  });

  test('each can be moved, up to its highest value', () => {
    const reader = new SAXReader()
      .setLimits({ depth: 2, entityDepth: 500, contentModelDepth: 500 })
      .setValidating(true);
    const subset = `<!ELEMENT r ${'('.repeat(500)}r?${')'.repeat(500)}><!ATTLIST r a CDATA #IMPLIED><!ENTITY e0 " ">${chain(499, 1)}`;
    expect(reader.read(withDtd(subset, '<r a="&e499;">&e499;<r/></r>')).valueOf('/r/@a')).toBe(' ');
    expect(codeOf(() => reader.read(withDtd(subset, '<r><r><r/></r></r>')))).toBe('LIMIT_EXCEEDED');
    expect(
      codeOf(() =>
        read(withDtd('<!ENTITY e "abc">', '<r>&e;</r>'), { limits: { entityExpansion: 2, entityExpansionRatio: 0 } }),
      ),
    ).toBe('LIMIT_EXCEEDED');
  });
});
