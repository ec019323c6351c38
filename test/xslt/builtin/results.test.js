import { canonicalize } from 'dom4ts';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { latin1, read } from '../../support/helpers.js';
import { IDENTITY, compile, main, run, sheet, valueOf } from './support.js';

describe('making nodes', () => {
  test.each([
    [`<a k="{{{1 + 1}}}{'}'}"/>`, '<a k="{2}}"/>'],
    ['<a k="1" j="2"><xsl:attribute name="k">3<b>4</b></xsl:attribute></a>', '<a k="34" j="2"/>'],
    [
      '<a xmlns="u"><xsl:element name="b"/><xsl:element name="c" namespace=""/></a>',
      '<a xmlns="u"><b/><c xmlns=""/></a>',
    ],
    ['<xsl:element name="p:{name(*)}" namespace="u"/>', '<p:r xmlns:p="u"/>'],
    ['<a><xsl:attribute name="k" namespace="u"/></a>', '<a xmlns:ns1="u" ns1:k=""/>'],
    ['<a xmlns:p="u"><xsl:attribute name="k" namespace="u"/></a>', '<a xmlns:p="u" p:k=""/>'],
    ['<p:a xmlns:p="u"><xsl:attribute name="p:k" namespace="v"/></p:a>', '<p:a xmlns:p="u" xmlns:ns1="v" ns1:k=""/>'],
    ['<a xmlns:p="u" xmlns:q="v" xsl:exclude-result-prefixes="p"><p:b/></a>', '<a xmlns:q="v"><p:b xmlns:p="u"/></a>'],
    ['<xsl:comment>a--b-</xsl:comment>', '<!--a- -b- -->'],
    ['<xsl:processing-instruction name="p">a?>b</xsl:processing-instruction>', '<?p a? >b?>'],
    [
      '<a> <xsl:text> </xsl:text> <!--c-->x<b xml:space="preserve"> </b></a>',
      '<a>  x<b xml:space="preserve"> </b></a>',
    ],
    [
      `<xsl:variable name="v"><xsl:text disable-output-escaping="yes">&lt;</xsl:text>&lt;</xsl:variable>
      <xsl:copy-of select="$v"/>`,
      '<&lt;',
    ],
    [
      `<xsl:variable name="v"><xsl:text disable-output-escaping="yes">&lt;</xsl:text></xsl:variable>
      <xsl:apply-templates select="$v/text()"/>`,
      '<',
    ],
  ])('%s', (body, expected) => expect(run(main(body))).toBe(expected));

  test('attribute sets merge, use others, and yield to the element', () => {
    const top = `
      <xsl:attribute-set name="base"><xsl:attribute name="a">1</xsl:attribute></xsl:attribute-set>
      <xsl:attribute-set name="s" use-attribute-sets="base">
        <xsl:attribute name="b">1</xsl:attribute>
      </xsl:attribute-set>
      <xsl:attribute-set name="s"><xsl:attribute name="c">${valueOf('count(r)')}</xsl:attribute></xsl:attribute-set>
      ${main('<e xsl:use-attribute-sets="s" b="2"/>')}`;
    expect(run(top)).toBe('<e a="1" b="2" c="1"/>');
  });

  test('an alias changes the namespace', () => {
    const top = `
      <xsl:namespace-alias xmlns:a="u" stylesheet-prefix="a" result-prefix="xsl"/>
      ${main('<a:if xmlns:a="u" a:k="1"/>')}`;
    expect(run(top)).toBe('<a:if xmlns:a="http://www.w3.org/1999/XSL/Transform" a:k="1"/>');
  });

  test('a copy has all the namespaces in scope, wherever it goes', () => {
    const top = main('<o xmlns:p="other"><xsl:copy-of select="//b"/></o>');
    expect(run(top, '<r xmlns:p="u"><a xmlns:q="v"><b t="p:x"/></a></r>')).toBe(
      '<o xmlns:p="other"><b xmlns:p="u" xmlns:q="v" t="p:x"/></o>',
    );
  });
});

describe('the source', () => {
  test('stripping goes by precedence and name, heeds xml:space, and leaves the tree alone', () => {
    const text = '<r> <a> </a><b xml:space="preserve"> <c> </c></b><c> <![CDATA[x]]></c></r>';
    const source = read(text);
    const transformer = compile(sheet(`<xsl:preserve-space elements="a"/><xsl:strip-space elements="*"/>${IDENTITY}`));
    expect(transformer.transform(source).getRootElement().asXML()).toBe(
      '<r><a> </a><b xml:space="preserve"> <c> </c></b><c> x</c></r>',
    );
    expect(source.getRootElement().asXML()).toBe(text);
  });

  test('an identity transform keeps the order of attributes, and any depth', () => {
    const deep = `${'<a z="1" b="2">'.repeat(20_000)}x${'</a>'.repeat(20_000)}`;
    const transformer = compile(sheet(`<xsl:output omit-xml-declaration="yes"/>${IDENTITY}`));
    expect(transformer.transformToString(read(deep, { limits: { depth: Infinity } }))).toBe(deep);
  });

  const pick = fc.constantFrom;
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        pick('a', 'p:a', 'q:b'),
        pick('', ' xmlns="urn:u"', ' xmlns=""', ' xmlns:p="urn:v"', ' xmlns:q="urn:u" xmlns:s="urn:w"'),
        pick('', ' k="&#10;&quot;"', ' q:k="1" p:j="2"'),
        fc.array(fc.oneof({ maxDepth: 4 }, pick('t&#13;', '<![CDATA[<]]>', '<!--c-->', '<?p d?>'), tie('element')), {
          maxLength: 3,
        }),
      )
      .map(
        ([name, declarations, attributes, children]) =>
          `<${name}${declarations}${attributes}>${children.join('')}</${name}>`,
      ),
  }));

  test.each([
    ['xsl:copy', IDENTITY],
    [
      'xsl:copy-of through a variable',
      main('<xsl:variable name="v"><xsl:copy-of select="/"/></xsl:variable><xsl:copy-of select="$v"/>'),
    ],
  ])('%s gives the same document, as text and as a tree', (_, top) => {
    const transformer = compile(sheet(top));
    const canonical = (document) => canonicalize(document, { comments: true });
    fc.assert(
      fc.property(element, (content) => {
        const text = `<r xmlns:p="urn:u" xmlns:q="urn:v">${content}</r>`;
        expect(canonical(read(transformer.transformToString(read(text))))).toBe(canonical(read(text)));
        expect(canonical(transformer.transform(read(text).clone()))).toBe(canonical(read(text)));
      }),
    );
  });
});

describe('output', () => {
  const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
  const transformer = (attributes, body) => compile(sheet(`<xsl:output ${attributes}/>${main(body)}`));
  const write = (attributes, body) => transformer(attributes, body).transformToString(read('<r/>'));

  test('XML with a declaration, a DOCTYPE, sections and indentation', () => {
    const attributes =
      'standalone="no" doctype-system="a.dtd" doctype-public="P" cdata-section-elements="c" indent="yes"';
    expect(write(attributes, '<a><b>t<i><j/></i></b><c>]]&gt;</c></a>')).toBe(
      `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE a PUBLIC "P" "a.dtd">
<a>
  <b>t<i><j/></i></b>
  <c><![CDATA[]]]]><![CDATA[>]]></c>
</a>
`,
    );
  });

  test('a long result is whole, and half of a surrogate pair is refused', () => {
    const text = `<r>${'<a k="é">😀</a>'.repeat(5000)}</r>`;
    expect(run(main('<xsl:copy-of select="."/>'), text)).toBe(text);
    const top = `<xsl:param name="p"/>${main('<a><xsl:value-of select="$p"/></a>')}`;
    expect(() => run(top, '<r/>', { parameters: { p: '\ud83d' } })).toThrow(/U\+D83D/);
  });

  test('XHTML can be read as HTML', () => {
    const attributes = 'omit-xml-declaration="yes" doctype-public="-//W3C//DTD XHTML 1.0 Strict//EN"';
    expect(write(attributes, '<p><script/><br/></p>')).toBe('<p><script></script><br /></p>');
  });

  test('a root named html chooses HTML, which gets line breaks only between blocks', () => {
    const body = '<html><head><meta charset="x"/><title>t</title></head><body><p><b>a</b><i>b</i></p></body></html>';
    expect(write('', body)).toBe(
      `<html>
<head>
<meta http-equiv="Content-Type" content="text/html; charset=UTF-8">
<title>t</title>
</head>
<body>
<p><b>a</b><i>b</i></p>
</body>
</html>
`,
    );
  });

  test.each([
    ['<BR/><p/>', '<BR><p></p>'],
    ['<input checked="Checked" value="value"/>', '<input checked value="value">'],
    ['<a href="é?a&amp;b" title="é &lt; &amp;{{ &lt;/a"/>', '<a href="%C3%A9?a&amp;b" title="é < &{ &lt;/a"></a>'],
    ['<script>a &lt; "&lt;/script>"</script>', '<script>a < "<\\/script>"</script>'],
    ['<script>"&lt;!--&lt;script>"</script>', '<script>"<!--\\u003Cscript>"</script>'],
    ['<script>&lt;!-- "&lt;script>" --></script>', '<script><!-- "<script>" --></script>'],
    ['<script><xsl:comment>"&lt;/script>"</xsl:comment></script>', '<script><!--"<\\/script>"--></script>'],
    ['<noscript><style>&lt;/noscript></style></noscript>', '<noscript><style><\\/noscript></style></noscript>'],
    ['<svg><style>&lt;img></style></svg>', '<svg><style>&lt;img&gt;</style></svg>'],
    ['<xsl:comment>>&lt;img></xsl:comment>', '<!-- ><img>-->'],
    ['<xsl:comment>->&lt;img></xsl:comment>', '<!-- -><img>-->'],
    [`<script ${XHTML}>a &lt; "&lt;/script>"</script>`, `<script ${XHTML}>a < "<\\/script>"</script>`],
    ['<script xmlns="u">&lt;</script>', '<script xmlns="u">&lt;</script>'],
    ['<br xmlns="u"/>', '<br xmlns="u"/>'],
    ['<xsl:processing-instruction name="p">d</xsl:processing-instruction>', '<?p d>'],
  ])('HTML: %s', (body, expected) => expect(write('method="html" indent="no"', body)).toBe(expected));

  test.each(['method="html" doctype-system="a>b"', `doctype-system="'&quot;"`])('%s is refused', (attributes) => {
    expect(() => write(attributes, '<a/>')).toThrow('would end the DOCTYPE early');
  });

  test('no line parts inline elements at the top of an HTML fragment', () => {
    expect(write('method="html"', '<b>a</b><i>b</i>')).toBe('<b>a</b><i>b</i>');
  });

  test('text is the text alone', () => expect(write('method="text"', '<a k="1">&lt;<!--c--></a>')).toBe('<'));

  test('bytes are in the encoding that the result declares', () => {
    const bytes = (attributes, body) => Buffer.from(transformer(attributes, body).transformToBytes(read('<r/>')));
    expect(bytes('encoding="latin1"', '<a>é€</a>')).toEqual(
      latin1('<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>é&#8364;</a>'),
    );
    for (const [asked, declared] of [
      ['UTF-16', 'UTF-16'],
      ['no-such', 'UTF-8'],
    ]) {
      const result = read(bytes(`encoding="${asked}"`, '<a>é€</a>'));
      expect([result.getXMLEncoding(), result.valueOf('a')]).toEqual([declared, 'é€']);
    }
    expect(() => bytes('method="text" encoding="latin1"', '€')).toThrow(/U\+20AC.*ISO-8859-1/);
    expect(() => bytes('encoding="latin1"', '<xsl:comment>€</xsl:comment>')).toThrow(/U\+20AC/);
  });
});
