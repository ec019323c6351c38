import { Transformer } from 'dom4ts/xslt';
import { SAXReader } from 'dom4ts';
import { read } from '../../support/helpers.js';

export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const EXSLT = Object.entries({
  exsl: 'common',
  str: 'strings',
  set: 'sets',
  math: 'math',
  func: 'functions',
  date: 'dates-and-times',
  dyn: 'dynamic',
});
const PREFIXES =
  `${EXSLT.map(([prefix, name]) => `xmlns:${prefix}="http://exslt.org/${name}"`).join(' ')} xmlns:my="urn:my"
  extension-element-prefixes="${EXSLT.map(([prefix]) => prefix).join(' ')} my"`.replace('\n', '');

/** A stylesheet whose content begins on its first line. */
export const sheet = (top, version = '1.0') =>
  `<xsl:stylesheet version="${version}" ${XSL} ${PREFIXES}>${top}</xsl:stylesheet>`;
export const main = (body) => `<xsl:template match="/">${body}</xsl:template>`;
export const valueOf = (xpath) => `<xsl:value-of select="${xpath}"/>`;

export const IDENTITY = `
  <xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;

/** Compiles a stylesheet that is named main.xsl, and can read `files`. */
export function compile(text, { files, ...options } = {}) {
  const resolver = files && ((_publicId, name) => files[name]);
  return new Transformer(new SAXReader({ trackLocations: true }).read(text, 'main.xsl'), { resolver, ...options });
}

/** The output, with no XML declaration, of a stylesheet with these declarations. */
export function run(top, source = '<r/>', options = {}) {
  const { version, ...others } = options;
  return compile(sheet(`${top}<xsl:output omit-xml-declaration="yes"/>`, version), others).transformToString(
    read(source),
  );
}
