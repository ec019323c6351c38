import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileStylesheet } from 'dom4ts/xslt';
import { beforeAll, expect, test } from 'vitest';
import { folderWith } from '../../cli/support.js';
import { read } from '../../support/helpers.js';

const STYLESHEET = `
  <xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes"
      xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:k="urn:k" exclude-result-prefixes="#all">
    <xsl:output method="html" indent="no"/>
    <xsl:param name="n" as="xs:integer" select="0"/>
    <xsl:param name="k:words" select="()"/>
    <xsl:param name="node" select="()"/>
    <xsl:template match="/sum"><p>{$n + .} {$k:words} {$node/@id}<br/></p></xsl:template>
    <xsl:template match="/talk"><xsl:message>hello</xsl:message><p>{doc('data.xml')}</p></xsl:template>
    <xsl:template match="/second">
      <xsl:result-document href="b.txt" method="text">two</xsl:result-document>
    </xsl:template>
    <xsl:template match="/fail">{1 idiv count(*)}</xsl:template>
  </xsl:stylesheet>`;

let exported;

beforeAll(() => {
  let cleanUp;
  const cwd = folderWith({ 'a.xsl': STYLESHEET }, { onTestFinished: (task) => (cleanUp = task) });
  const xslt3 = createRequire(import.meta.url).resolve('xslt3');
  execFileSync(process.execPath, [xslt3, '-xsl:a.xsl', '-export:a.sef.json', '-nogo'], { cwd, stdio: 'ignore' });
  exported = readFileSync(join(cwd, 'a.sef.json'), 'utf8');
  cleanUp();
});

test('an exported stylesheet runs, from its text or parsed, with parameters', async () => {
  const parameters = { n: 2, 'Q{urn:k}words': ['a', 'b'], node: read('<e id="x"/>').getRootElement() };
  for (const form of [exported, JSON.parse(exported)]) {
    const compiled = await compileStylesheet(form, { trusted: true, parameters });
    expect(await compiled.transformToString(read('<sum>1</sum>'))).toBe('<p>3 a b x<br></p>');
    expect((await compiled.transform(read('<sum>2</sum>'))).getRootElement().asXML()).toBe('<p>4 a b x<br/></p>');
  }
});

test('it reads, talks and makes further results only through the options', async () => {
  const heard = [];
  const compiled = await compileStylesheet(exported, { trusted: true, onMessage: (text) => heard.push(text) });
  expect(await compiled.transformToString(read('<talk/>'), { resolver: () => '<d>data</d>' })).toBe('<p>data</p>');
  await compiled.transformToString(read('<second/>'), { onResultDocument: (uri, text) => heard.push([uri, text]) });
  expect(heard).toEqual(['hello', ['b.txt', 'two']]);
  await expect(compiled.transform(read('<talk/>'))).rejects.toMatchObject({ code: 'RESOURCE_NOT_LOADED' });
  await expect(compiled.transform(read('<second/>'))).rejects.toThrow(/onResultDocument/);
  await expect(compiled.transform(read('<fail/>'))).rejects.toMatchObject({ specCode: 'FOAR0001' });
});

test('it needs trust, and other text or JSON is refused', async () => {
  await expect(compileStylesheet(exported)).rejects.toMatchObject({ code: 'UNTRUSTED_STYLESHEET' });
  for (const other of [STYLESHEET, '{}', null]) {
    await expect(compileStylesheet(other, { trusted: true })).rejects.toMatchObject({ code: 'ILLEGAL_ARGUMENT' });
  }
});
