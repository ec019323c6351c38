import { describe, expect, test, vi } from 'vitest';
import { compileStylesheet, transform, transformToString } from '../../../src/xslt/index.js';
import { DocumentHelper } from '../../../src/index.js';

// saxon-js as its documentation has it. Each test adds what it wants of the undocumented method.
const engine = vi.hoisted(() => ({}));
vi.mock('saxon-js', async (original) => {
  const { default: saxon } = await original();
  const { XPath, XError } = saxon;
  return { default: Object.assign(engine, { XPath, XError, getPlatform: () => saxon.getPlatform() }) };
});

const read = (text) => DocumentHelper.parseText(text);
const sheet = (content) =>
  `<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${content}</xsl:stylesheet>`;
const STYLESHEET = sheet(`<xsl:import xml:base="old/" href="html 4.xsl"/><xsl:param name="p" required="yes"/>
  <xsl:template match="/"><xsl:message>ran</xsl:message><p><xsl:value-of select="$p + a"/><br/></p></xsl:template>`);
const resolver = () => sheet('<xsl:output method="html" version="4.0" indent="no"/>');

describe.each([
  ['absent', undefined],
  ['never called', () => {}],
])('when internalTransform is %s', (_, internalTransform) => {
  test('each call compiles the stylesheet', async () => {
    engine.internalTransform = internalTransform;
    const messages = [];
    const options = { resolver, parameters: { p: 1 }, onMessage: (message) => messages.push(message) };
    expect(await transformToString(read('<a>1</a>'), read(STYLESHEET), options)).toBe('<p>2<br></p>');
    expect((await transform(read('<a>2</a>'), read(STYLESHEET), options)).valueOf('/p')).toBe('3');
    const compiled = await compileStylesheet(read(STYLESHEET), options);
    expect(await compiled.transformToString(read('<a>3</a>'))).toBe('<p>4<br></p>');
    expect(messages).toEqual(['ran', 'ran', 'ran']);
  });

  test('a static error comes with the first document', async () => {
    engine.internalTransform = internalTransform;
    const compiled = await compileStylesheet(read(sheet('<xsl:nothing/>')));
    await expect(compiled.transform(read('<a/>'))).rejects.toMatchObject({ code: 'INVALID_STYLESHEET' });
  });
});
