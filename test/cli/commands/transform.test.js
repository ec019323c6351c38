import { describe, expect, test } from 'vitest';
import { failure, latin1, success, workspace } from '../support.js';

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

  test("a stylesheet's fault is reported once", async (context) => {
    const { run } = workspace(files, context);
    expect(await run('transform', 'bad.xsl', 'a.xml', 'a.xml')).toMatchObject(
      failure(/^bad\.xsl: [^]*$(?<!a\.xml[^]*)/),
    );
  });
});
