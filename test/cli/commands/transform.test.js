import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MANIFEST, failure, folderWith, latin1, node, packageWithoutPeers, success, workspace } from '../support.js';

describe.concurrent('transform', () => {
  const sheet = (body) =>
    `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${body}</xsl:stylesheet>`;
  const onRoot = (body) => `<xsl:template match="/">${body}</xsl:template>`;
  const files = {
    's/main.xsl': sheet('<xsl:import href="part.xsl"/><xsl:output method="text" encoding="ISO-8859-1"/>'),
    's/part.xsl': sheet(
      `<xsl:param name="p"/>${onRoot('<xsl:message>hi</xsl:message><xsl:value-of select="., $p"/>')}`,
    ),
    'split.xsl': sheet(onRoot('<xsl:result-document href="{r}.txt" method="text">x</xsl:result-document>')),
    'typed.xsl': sheet(`<xsl:param name="n" as="xs:integer" xmlns:xs="http://www.w3.org/2001/XMLSchema"/>
      <xsl:output method="text"/>${onRoot('<xsl:value-of select="$n + 1"/>')}`),
    'bad.xsl': sheet(onRoot('<xsl:value-of select="["/>')),
    'vendor.xsl': sheet(`<xsl:param name="p"/><xsl:output method="text"/>
      ${onRoot(`<xsl:value-of select="concat(system-property('xsl:vendor'), $p)"/>`)}`),
    'a.xml': '<r>é</r>',
    'up.xml': '<r>../up</r>',
  };

  test('takes parameters and imports, and writes the encoding of xsl:output', async (context) => {
    const result = await workspace(files, context).run('transform', 's/main.xsl', '--param', 'p=a=b', 'a.xml');
    expect(result).toMatchObject({ code: 0, bytes: latin1('é a=b'), stderr: 'a.xml: hi\n' });
  });

  test('a parameter takes its declared type', async (context) => {
    const { run } = workspace(files, context);
    expect(await run('transform', 'typed.xsl', '--param', 'n=2', 'a.xml')).toMatchObject(success('3'));
  });

  test('saves further results only inside --results', async (context) => {
    const { run, text } = workspace(files, context);
    expect(await run('transform', 'split.xsl', 'a.xml')).toMatchObject(failure(/--results/));
    const { stderr } = await run('transform', 'split.xsl', '--results', 'out', 'a.xml', 'up.xml');
    expect([text('out/é.txt'), stderr]).toEqual(['x', expect.stringMatching(/^up\.xml: .*outside/)]);
  });

  test('--engine chooses, and saxon-js is the default', async (context) => {
    const { run } = workspace(files, context);
    const vendor = (...flags) => run('transform', ...flags, 'vendor.xsl', '--param', 'p=!', 'a.xml');
    expect(await vendor('--engine', 'builtin')).toMatchObject(success('dom4ts!'));
    expect(await vendor()).toMatchObject(success('Saxonica!'));
    expect(await vendor('--engine', 'other')).toMatchObject(failure(/builtin or saxon/, 2));
    expect(await run('transform', '--engine', 'builtin', 'split.xsl', 'a.xml')).toMatchObject(
      failure(/--engine saxon/),
    );
  });

  test('without saxon-js, the built-in engine is the default', async (context) => {
    const command = join(packageWithoutPeers(context), MANIFEST.bin.dom4ts);
    const cwd = folderWith(files, context);
    const vendor = (...flags) => node([command, 'transform', ...flags, 'vendor.xsl', 'a.xml'], { cwd });
    expect(await vendor()).toMatchObject(success('dom4ts'));
    expect(await vendor('--engine', 'saxon')).toMatchObject(failure(/npm install saxon-js/));
  });

  test("a stylesheet's fault is reported once", async (context) => {
    const { run } = workspace(files, context);
    expect(await run('transform', 'bad.xsl', 'a.xml', 'a.xml')).toMatchObject(
      failure(/^bad\.xsl: [^]*$(?<!a\.xml[^]*)/),
    );
  });
});
