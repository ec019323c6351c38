import { DefaultElement, DocumentHelper, SAXReader } from 'dom4ts';
import { Transformer, XSLTException } from 'dom4ts/xslt';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codeOf, errorOf, read } from '../../support/helpers.js';
import { mutate, SEEDS } from './mutations.js';
import { IDENTITY, compile, main, run, sheet, valueOf } from './support.js';

describe('options', () => {
  const top = `
    <xsl:output method="text"/>
    <xsl:param name="p" select="'default'"/><xsl:param name="my:q" select="/.."/><xsl:variable name="v" select="0"/>
    ${main(valueOf('concat($p, count($my:q), $my:q[last()], $v)'))}`;

  test('parameters of a call are laid over those of the constructor, and nothing stays for the next', () => {
    const transformer = compile(sheet(top), { parameters: { p: `'"<`, v: 1 } });
    const ask = (parameters) => transformer.transformToString(read('<r/>'), { parameters });
    expect(ask({ p: false, 'Q{urn:my}q': ['b', 2, ''] })).toBe('false30');
    expect(ask({ p: undefined, 'Q{urn:my}q': read('<r><a>t</a></r>').selectElement('//a') })).toBe(`'"<1t0`);
    expect(ask({ p: null })).toBe('00');
  });

  test('functions get values and nodes, and can return either', () => {
    const functions = {
      'Q{urn:my}describe': (...args) => args.map((arg) => (Array.isArray(arg) ? arg[0].getName() : typeof arg)).join(),
      'Q{urn:my}last': (nodes) => nodes.pop(),
      'Q{urn:my}make': () => DocumentHelper.createElement('made').addText('new'),
    };
    const body = `${valueOf("concat(my:describe(1, 'a', r), name(my:last(r/*)/..))")}<xsl:copy-of select="my:make()"/>`;
    expect(run(main(body), '<r><a/></r>', { functions })).toBe('number,string,rr<made>new</made>');
  });

  test('messages and further results are handed over', () => {
    const heard = [];
    const body = `
      <xsl:message>one <b>two</b></xsl:message>
      <exsl:document href="{name(*)}.txt" method="text" encoding="latin1">é</exsl:document>`;
    const onResultDocument = (uri, text, toBytes) => heard.push([uri, text, [...toBytes()]]);
    expect(run(main(body), '<r/>', { onMessage: (text) => heard.push(text), onResultDocument })).toBe('');
    expect(heard).toEqual(['one two', ['r.txt', 'é', [0xe9]]]);
    expect(() => run(main(body))).toThrow(/r\.txt.*onResultDocument/);
  });

  test.each([
    { parameter: {} },
    { parameters: { p: {} } },
    { parameters: { 'my:q': 1 } },
    { functions: { f: () => 1 } },
    { resolver: 'folder' },
  ])('%j is refused', (options) => expect(codeOf(() => compile(sheet(top), options))).toBe('ILLEGAL_ARGUMENT'));
});

test('transform gives ordinary nodes, and takes an element as a root', () => {
  const result = compile(sheet(IDENTITY)).transform(read('<r xmlns:p="u"><a t="p:x"/></r>').selectElement('//a'));
  expect(result.getRootElement().constructor).toBe(DefaultElement);
  expect(result.getRootElement().asXML()).toBe('<a xmlns:p="u" t="p:x"/>');
  expect(codeOf(() => compile(sheet(main('<a/><b/>'))).transform(read('<r/>')))).toBe('NOT_A_DOCUMENT');
});

test("later changes to the stylesheet's tree have no effect", () => {
  const tree = read(sheet(`<my:data>kept</my:data>${main(`<a>${valueOf("document('')/*/my:data")}</a>`)}`));
  const transformer = new Transformer(tree);
  tree.getRootElement().clearContent();
  expect(transformer.transform(read('<r/>')).valueOf('a')).toBe('kept');
});

describe('errors name the file and the line', () => {
  test.each([
    [main(valueOf('$nope')), 'XPST0008'],
    [main(valueOf('1 +')), 'XPST0003'],
    [main(valueOf('p:a')), 'XTSE0280'],
    [main(valueOf('nope()')), 'XPST0017'],
    [main('<xsl:value-of selct="."/>'), 'XTSE0090'],
    [main('<xsl:for-each select="1"/>'), 'XPTY0004'],
    [main('<xsl:when test="1"/>'), 'XTSE0010'],
    [main('<a/><xsl:param name="p"/>'), 'XTSE0010'],
    [main('<a k="{"/>'), 'XTSE0350'],
    [main('<xsl:call-template name="nope"/>'), 'XTSE0650'],
    [main('<xsl:variable name="v"/><a><xsl:variable name="v"/></a>'), 'XTSE0630'],
    ['<xsl:template match=".."/>', 'XTSE0340'],
    ['<xsl:template name="t"/><xsl:template name="t"/>', 'XTSE0660'],
    ['<xsl:attribute-set name="s" use-attribute-sets="s"/>', 'XTSE0720'],
    ['<xsl:variable name="a" select="$b"/><xsl:variable name="b" select="$a"/>', 'XTDE0640'],
    ['<xsl:include href="main.xsl"/>', 'XTSE0210'],
  ])('compiling %s', (top, specCode) => {
    const error = errorOf(() => compile(sheet(`\n\n${top}`)));
    expect(error).toBeInstanceOf(XSLTException);
    expect(error).toMatchObject({ code: 'INVALID_STYLESHEET', specCode, systemId: 'main.xsl', line: 3 });
    expect(error.message).toContain('(main.xsl, line 3)');
  });

  test.each([
    ['<xsl:message terminate="yes">stop</xsl:message>', 'TERMINATED', /stop/],
    ['<xsl:copy-of select="document(\'a.xml\')"/>', 'RESOURCE_NOT_LOADED', /a\.xml.*resolver/],
    ['<a>t<xsl:attribute name="k"/></a>', 'TRANSFORM_FAILED', /after the content of <a>/],
    ['<xsl:copy-of select="r/@k"/>', 'TRANSFORM_FAILED', /no element/],
    ['<xsl:element name="{1}"/>', 'TRANSFORM_FAILED', /"1" is not a legal name/],
    ['<xsl:variable name="v" select="1"/><xsl:copy-of select="$v/a"/>', 'TRANSFORM_FAILED', /Expected nodes/],
    [valueOf("key('none', 1)"), 'TRANSFORM_FAILED', /no xsl:key named none/],
    [valueOf("format-number(1, '0#')"), 'TRANSFORM_FAILED', /picture/],
    [valueOf('my:none()'), 'TRANSFORM_FAILED', /Q\{urn:my\}none/],
    [valueOf('my:fail()'), 'TRANSFORM_FAILED', /my:fail\(\) failed: mine/],
    ['<xsl:for-each select="r"><xsl:apply-imports/></xsl:for-each>', 'TRANSFORM_FAILED', /current template rule/],
  ])('running %s', (body, code, message) => {
    const fail = () => {
      throw new Error('mine');
    };
    const files = { 'part.xsl': sheet(main(`\n${body}`)) };
    const transformer = compile(sheet('<xsl:import href="part.xsl"/>'), {
      files,
      functions: { 'Q{urn:my}fail': fail },
    });
    const error = errorOf(() => transformer.transformToString(read('<r k="1"/>')));
    expect(error).toMatchObject({ code, systemId: 'part.xsl', line: 2, message: expect.stringMatching(message) });
  });

  test('an import that is missing or malformed', () => {
    for (const files of [undefined, {}, { 'a.xsl': '<a>' }]) {
      const error = errorOf(() => compile(sheet('<xsl:import href="a.xsl"/>'), { files }));
      expect(error).toMatchObject({ name: 'XSLTException', code: 'RESOURCE_NOT_LOADED', line: 1 });
    }
  });
});

test('what XML cannot hold, and an entity that was not loaded, are refused', () => {
  const transformer = compile(sheet(`<xsl:param name="p"/>${main(`<a>${valueOf('$p')}</a>`)}`));
  for (const method of ['transform', 'transformToString']) {
    expect(() => transformer[method](read('<r/>'), { parameters: { p: '\x01' } })).toThrow(/U\+0001/);
  }
  expect(() => transformer.transform(read('<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>'))).toThrow(/&e;.*entityResolver/);
});

test('a damaged stylesheet gives a result or an XSLTException, and a result in XML is well-formed', () => {
  fc.assert(
    fc.property(fc.constantFrom(...SEEDS), fc.infiniteStream(fc.noBias(fc.nat())), (seed, numbers) => {
      const stylesheet = mutate(new SAXReader().read(seed), (limit) => numbers.next().value % limit);
      let result;
      try {
        result = new Transformer(stylesheet).transform(read('<r k="1"><a>2</a><a>1</a></r>'));
      } catch (error) {
        return void expect(error).toBeInstanceOf(XSLTException);
      }
      expect(read(result.asXML()).isEqualNode(result)).toBe(true);
    }),
  );
});
