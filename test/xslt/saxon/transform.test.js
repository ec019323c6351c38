import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SAXReader, XMLException, folderResolver, isDocument } from 'dom4ts';
import { XSLTException, transform, transformToString } from 'dom4ts/xslt';
import { describe, expect, test } from 'vitest';
import { folderWith, listeningServer, packageWithoutPeers, runScript } from '../../cli/support.js';
import { read } from '../../mapping/support.js';

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const IXSL = 'http://saxonica.com/ns/interactiveXSLT';
const sheet = (top) =>
  `<xsl:stylesheet version="3.0" ${XSL} xmlns:xs="http://www.w3.org/2001/XMLSchema" exclude-result-prefixes="xs">
    ${top}
  </xsl:stylesheet>`;
const template = (body, top = '') => sheet(`${top}<xsl:template match="/">${body}</xsl:template>`);
const valueOf = (xpath) => `<xsl:value-of select="${xpath}"/>`;
const TEXT = '<xsl:output method="text"/>';
const run = (body, options, top = '', systemId) =>
  transformToString(read('<a/>'), read(template(body, top + TEXT), systemId), options);
const caught = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

test('transform gives a tree, whatever the output method', async () => {
  const source = read(
    '<!DOCTYPE k:a [<!ENTITY e "é"><!ATTLIST k:a d CDATA "1">]><!--c--><k:a xmlns:k="u">&e;&#13;<br/></k:a>',
  );
  const identity = sheet('<xsl:output method="html" indent="yes"/><xsl:mode on-no-match="shallow-copy"/>');
  const result = await transform(source, read(identity));
  expect(isDocument(result)).toBe(true);
  expect(result.node(0).getText()).toBe('c');
  expect(result.getRootElement().asXML()).toBe(source.getRootElement().asXML());
});

test('transformToString follows xsl:output, and takes elements and XSLT 1.0', async () => {
  const html = `<p xsl:version="1.0" ${XSL}>${valueOf('/b/n + 1')}<br/></p>`;
  const element = read('<a><b><n>1</n><n>5</n></b></a>').selectElement('//b');
  expect(await transformToString(element, read(html))).toMatch(/<p>2<br\/><\/p>$/);
  expect(await transformToString(element, read(template('<br/>', '<xsl:output method="html"/>')))).toMatch(/<br>$/);
  expect(await run('')).toBe('');
});

test('parameters keep their types', async () => {
  const types = {
    s: 'xs:string',
    i: 'xs:integer',
    w: 'xs:double',
    d: 'xs:double',
    b: 'xs:boolean',
    list: 'xs:string*',
    none: 'item()?',
    e: 'element()',
    'Q{u}q': 'document-node()',
  };
  const top = Object.entries(types).map(([name, type]) => `<xsl:param name="${name}" as="${type}"/>`);
  const tree = read('<t>x</t>');
  const parameters = {
    s: `'"<`,
    i: 2,
    w: 3,
    d: 0.5,
    b: false,
    list: ['', 'b'],
    none: null,
    e: tree.getRootElement(),
    '{u}q': tree,
    unset: undefined,
  };
  const body = valueOf('$s, $i, $w, $d, $b, count($list), count($none), name($e), $Q{u}q/t');
  expect(await run(body, { parameters }, top.join(''))).toBe(`'"< 2 3 0.5 false 2 0 t x`);
  for (const bad of [{ a: {} }, { 'k:a': 1 }])
    expect((await caught(run('', { parameters: bad }))).code).toBe('ILLEGAL_ARGUMENT');
});

describe('errors', () => {
  test.each([
    [valueOf('1 +'), 'INVALID_STYLESHEET', 'XPST0003'],
    ['<xsl:nothing/>', 'INVALID_STYLESHEET', 'XTSE0010'],
    [valueOf('1 idiv count(b)'), 'TRANSFORM_FAILED', 'FOAR0001'],
    ['<xsl:message terminate="yes">stop</xsl:message>', 'TERMINATED', 'XTMM9000'],
  ])('%s is %s', async (body, code, specCode) => {
    const error = await caught(run(body));
    expect(error).toBeInstanceOf(XSLTException);
    expect(error).toBeInstanceOf(XMLException);
    expect(error).toMatchObject({ code, specCode });
    expect(error.message).not.toContain('no-base');
  });

  test('what onMessage throws is not lost', async () => {
    const error = new Error('mine');
    const onMessage = () => {
      throw error;
    };
    expect(await caught(run('<xsl:message>m</xsl:message>', { onMessage }))).toBe(error);
  });

  test('a result with no single root points to transformToString', async () => {
    const error = await caught(transform(read('<a/>'), read(template('<a/><b/>'))));
    expect(error).toMatchObject({ code: 'NOT_A_DOCUMENT', message: expect.stringContaining('transformToString') });
  });

  test('too deep a document is a clear error', async () => {
    const deep = read('<a>'.repeat(10_000) + '</a>'.repeat(10_000));
    await expect(transform(deep, read(sheet('<xsl:mode on-no-match="shallow-copy"/>')))).rejects.toThrow(
      /out of stack/,
    );
  });

  test('text in place of a tree, and an entity that was not loaded', async () => {
    expect((await caught(transform(read('<a/>'), sheet('')))).code).toBe('ILLEGAL_ARGUMENT');
    await expect(transform(read('<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>'), read(sheet('')))).rejects.toThrow(
      /&e;.*entityResolver/,
    );
  });
});

describe('what a stylesheet can reach', () => {
  const files = {
    'data.xml': Buffer.from(
      '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE d SYSTEM "d.dtd"><d>é&e;</d>',
      'latin1',
    ),
    'd.dtd': '<!ENTITY e "!">',
    'data.json': '{"a":"é!"}',
    'data.txt': '\ufeffé!',
    'sub/part.xsl': sheet(`<xsl:variable name="v" select="document('../data.xml')"/>`),
  };

  test.each([
    [valueOf("doc('data.xml')"), ''],
    [valueOf("unparsed-text('data.txt')"), ''],
    [valueOf("json-doc('data.json')?a"), ''],
    [`<xsl:source-document href="data.xml">${valueOf('.')}</xsl:source-document>`, ''],
    [valueOf('$v'), '<xsl:import href="sub/part.xsl"/>'],
  ])('%s %s reads through the resolver alone', async (body, top) => {
    const folder = folderWith(files);
    const base = pathToFileURL(join(folder, 'main.xsl')).href;
    const resolver = folderResolver(folder);
    expect(await run(body, { resolver }, top, base)).toBe('é!');
    expect(await run(body, { resolver }, top)).toBe('é!');
    expect(await caught(run(body, {}, top, base))).toMatchObject({
      code: 'RESOURCE_NOT_LOADED',
      message: expect.stringContaining('folderResolver'),
    });
  });

  test('text that is not Unicode is refused, and not garbled', async () => {
    const resolver = () => Buffer.from('é', 'latin1');
    await expect(run(valueOf("unparsed-text('a.txt', 'ISO-8859-1')"), { resolver })).rejects.toThrow(
      /a\.txt is not UTF-8/,
    );
  });

  test('it can read itself, but learns nothing of other files or the environment', async () => {
    const stylesheet = template(
      valueOf("count(document('')/*), doc-available('data.xml'), count(available-environment-variables())"),
      TEXT,
    );
    const document = await new SAXReader().readFile(join(folderWith({ ...files, 'main.xsl': stylesheet }), 'main.xsl'));
    expect(await transformToString(read('<a/>'), document)).toBe('1 false 0');
  });

  test('it fetches nothing, even when trusted', async () => {
    const { url, requests } = await listeningServer();
    const scheduled = `
      <i:schedule-action xmlns:i="${IXSL}" xsl:extension-element-prefixes="i" document="${url}/b">
        <xsl:call-template name="t"/>
      </i:schedule-action>`;
    expect((await caught(run(valueOf(`doc('${url}/a')`)))).code).toBe('RESOURCE_NOT_LOADED');
    expect((await caught(run(scheduled, { trusted: true }, '<xsl:template name="t"/>'))).message).toMatch(
      /cannot fetch/,
    );
    await fetch(`${url}/last`);
    expect(requests).toEqual(['/last']);
  });

  test('a second result is handed over, and never written', async () => {
    const folder = folderWith({});
    const base = pathToFileURL(join(folder, 'main.xsl')).href;
    const target = new URL('out.txt', base).href;
    const body = `
      <xsl:result-document href="${target}">two</xsl:result-document>
      <xsl:result-document href="b.txt">three</xsl:result-document>
      <xsl:text>one</xsl:text>`;
    const results = {};
    expect(await run(body, { onResultDocument: (uri, text) => (results[uri] = text) }, '', base)).toBe('one');
    expect(results).toEqual({ [target]: 'two', 'b.txt': 'three' });
    await expect(run(body, {}, '', base)).rejects.toThrow(/onResultDocument/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test.each([
    `<xsl:value-of xmlns:i="${IXSL}" select="i:eval('6 * 7')"/>`,
    valueOf("Q{http://saxonica.com/ns/globalJS}parseInt('42')"),
    valueOf("function-lookup(xs:QName('xs:integer'), 1)('42')"),
    `<xsl:evaluate xpath="'42'"/>`,
    `<xsl:value-of _select="{42}"/>`,
    `<b xsl:expand-text="yes">{function-<!-- -->lookup(xs:QName('xs:integer'), 1)('42')}</b>`,
  ])('%s needs trust', async (body) => {
    expect((await caught(run(body))).code).toBe('UNTRUSTED_STYLESHEET');
    expect(await run(body, { trusted: true })).toBe('42');
  });

  test('so does an included file, but not a mere likeness', async () => {
    const resolver = () => sheet(`<xsl:variable name="v" select="transform(map {})"/>`);
    expect((await caught(run('', { resolver }, '<xsl:include href="a.xsl"/>'))).code).toBe('UNTRUSTED_STYLESHEET');
    const own = '<xsl:function xmlns:k="u" name="k:transform">ok</xsl:function>';
    expect(await run('<g on="transform(1)"><xsl:value-of xmlns:k="u" select="k:transform()"/></g>', {}, own)).toBe(
      'ok',
    );
  });
});

test('messages go to onMessage, nothing else is printed, and saxon-js is left as it was', async () => {
  const noisy = template(`
    <xsl:message>one <b>two</b></xsl:message>
    ${valueOf("trace(1, 'x'), a|div")}
    <xsl:message terminate="yes">end</xsl:message>`);
  const script = `
    import { DocumentHelper } from 'dom4ts';
    import { transformToString } from 'dom4ts/xslt';
    import saxon from 'saxon-js';
    const { readFile } = saxon.getPlatform();
    for (const options of [{}, { onMessage: (message) => console.log(message) }]) {
      const trees = ['<a/>', ${JSON.stringify(noisy)}].map((text) => DocumentHelper.parseText(text));
      await transformToString(...trees, options).catch((error) => console.log(error.code));
    }
    console.log(saxon.getPlatform().readFile === readFile);`;
  expect(await runScript(script)).toMatchObject({ stdout: 'TERMINATED\none two\nend\nTERMINATED\ntrue\n', stderr: '' });
});

test('without the peer, the error says what to install', async () => {
  const script = `
    import { DocumentHelper } from 'dom4ts';
    import { transform } from 'dom4ts/xslt';
    const document = DocumentHelper.parseText('<a/>');
    await transform(document, document).catch((error) => console.log(error.code, error.message));`;
  expect((await runScript(script, packageWithoutPeers())).stdout).toMatch(/^MISSING_PEER .*npm install saxon-js/);
});
