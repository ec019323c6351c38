import { compileStylesheet, transformToString } from 'dom4ts/xslt';
import { describe, expect, test } from 'vitest';
import { latin1, read } from '../../support/helpers.js';

const sheet = (top, body) =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${top}` +
  `${body === undefined ? '' : `<xsl:template match="/">${body}</xsl:template>`}</xsl:stylesheet>`;
const compile = (top, body, options) => compileStylesheet(read(sheet(top, body)), options);
const TEXT = '<xsl:output method="text"/>';
const ANY = read('<a/>');

test('imports are read once, and nothing of one run stays for the next', async () => {
  const asked = [];
  const files = {
    'part.xsl': sheet(
      '<xsl:param name="p"/><xsl:variable name="all" select="/a"/><xsl:key name="k" match="a" use="."/>',
    ),
    'data.xml': '<d>first</d>',
  };
  const resolver = (_, name) => (asked.push(name), files[name]);
  const body = `<r><xsl:value-of select="concat($p, $all, count(key('k', '2')), document('data.xml'))"/></r>`;
  const tree = read(sheet('<xsl:import href="part.xsl"/><xsl:output omit-xml-declaration="yes"/>', body));
  const compiled = await compileStylesheet(tree, { resolver, parameters: { p: 'x' } });
  expect(asked).toEqual(['part.xsl']);
  tree.getRootElement().clearContent();
  expect(await compiled.transformToString(read('<a>1</a>'), { parameters: { p: 'y' } })).toBe('<r>y10first</r>');
  files['data.xml'] = '<d>second</d>';
  expect((await compiled.transform(read('<a>2</a>'))).valueOf('/r')).toBe('x21second');
  expect(asked).toEqual(['part.xsl', 'data.xml', 'data.xml']);
});

test('compiling finds static errors and runs nothing, and a failed run spoils no other', async () => {
  await expect(compile('', '<xsl:nothing/>')).rejects.toMatchObject({ code: 'INVALID_STYLESHEET' });
  const messages = [];
  const body = '<xsl:message>ran</xsl:message><xsl:value-of select="6 idiv count(//b)"/>';
  const { transformToString: run } = await compile(TEXT, body, { onMessage: (message) => messages.push(message) });
  expect(messages).toEqual([]);
  await expect(run(ANY)).rejects.toMatchObject({ specCode: 'FOAR0001' });
  await expect(run('<a/>')).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
  expect([await run(read('<b><b/></b>')), messages]).toEqual(['3', ['ran', 'ran']]);
});

test('a trusted stylesheet can run another', async () => {
  const parameters = { inner: sheet('', 'inner') };
  const body = `<xsl:value-of select="transform(map { 'stylesheet-text': $inner, 'source-node': . })?output"/>`;
  const compiled = await compile(`${TEXT}<xsl:param name="inner"/>`, body, { trusted: true, parameters });
  expect([await compiled.transformToString(ANY), await compiled.transformToString(ANY)]).toEqual(['inner', 'inner']);
});

describe('the output of old stylesheets', () => {
  const PAGE = '<html><br/></html>';

  test.each([
    ['method="html" version="4.0"', '<html><br></html>'],
    ['method="html" version="1.0"', '<html><br></html>'],
    ['method="html" html-version="4.01"', '<html><br></html>'],
    ['version="4.0"', '<html><br></html>'],
    ['method="html" version="5.0"', '<!DOCTYPE html>\n<html><br></html>'],
    ['method="html" version="4.01" doctype-system="a.dtd"', /^<!DOCTYPE html\s+SYSTEM "a.dtd">\n<html><br><\/html>$/],
    ['method="xml" version="4.0" encoding="Shift_JIS"', '<?xml version="1.0" encoding="UTF-8"?><html><br/></html>'],
  ])('%s', async (attributes, expected) => {
    const compiled = await compile(`<xsl:output indent="no" ${attributes}/>`, PAGE);
    expect(await compiled.transformToString(ANY)).toEqual(expected.exec ? expect.stringMatching(expected) : expected);
    expect((await compiled.transform(ANY)).valueOf('count(/html/br)')).toBe('1');
  });

  test('in an import and in a second result, but not in a stylesheet that is read as data', async () => {
    const results = [];
    const options = {
      resolver: () => sheet('<xsl:output method="html" version="4.0" indent="no"/>'),
      onResultDocument: (_, text) => results.push(text),
    };
    const body = `<xsl:result-document href="b" output-version="3.2">${PAGE}</xsl:result-document>
      <p><xsl:value-of select="document('data.xsl')/*/*/@version"/><br/></p>`;
    results.push(await transformToString(ANY, read(sheet('<xsl:import href="old.xsl"/>', body)), options));
    expect(results).toEqual(['<html><br></html>', '<p>4.0<br></p>']);
  });
});

describe('transformToBytes', () => {
  const bytesOf = async (attributes, body) =>
    Buffer.from(await (await compile(`<xsl:output ${attributes}/>`, body)).transformToBytes(ANY));

  test.each([
    ['latin1', 'ISO-8859-1'],
    ['UTF-16', 'UTF-16'],
    ['windows-1252', 'UTF-8'],
  ])('gives XML for %s that declares what it is', async (asked, declared) => {
    const result = read(await bytesOf(`encoding="${asked}"`, '<r>é€</r>'));
    expect([result.getXMLEncoding(), result.valueOf('/r')]).toEqual([declared, 'é€']);
  });

  test('has a counterpart for further results', async () => {
    const results = [];
    const onResultDocument = (_uri, _text, toBytes) => results.push(Buffer.from(toBytes()));
    const body = '<xsl:result-document href="b" encoding="latin1"><r>é</r></xsl:result-document>';
    await (await compile('', body)).transformToString(ANY, { onResultDocument });
    expect(results).toEqual([latin1('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>')]);
  });

  test('gives text in any encoding, or says what that lacks', async () => {
    expect(await bytesOf('method="text" encoding="windows-1252"', 'é€')).toEqual(latin1('é\x80'));
    await expect(bytesOf('method="text" encoding="ISO-8859-1"', '€')).rejects.toThrow(/U\+20AC.*ISO-8859-1/);
  });
});
