// Stylesheets that use most of XSLT 1.0, and a way to damage them at random.
import { main, sheet } from './support.js';

export const SEEDS = [
  sheet(`
    <xsl:output method="xml" indent="yes" encoding="latin1" cdata-section-elements="o" doctype-system="d"/>
    <xsl:strip-space elements="r my:*"/>
    <xsl:key name="k" match="a|@k" use="."/>
    <xsl:decimal-format name="d" digit="?" NaN="none"/>
    <xsl:param name="p" select="//a"/>
    <xsl:attribute-set name="s"><xsl:attribute name="my:j" namespace="{name(*)}">1</xsl:attribute></xsl:attribute-set>
    ${main(`
      <o k="{format-number(sum($p), '?0.0', 'd')}" xsl:use-attribute-sets="s">
        <xsl:apply-templates select="key('k', 1) | r/a" mode="m">
          <xsl:sort select="." data-type="number" order="descending" lang="en"/>
          <xsl:with-param name="w"><b/></xsl:with-param>
        </xsl:apply-templates>
      </o>`)}
    <xsl:template match="r/a[position() > 0]" mode="m" priority="1">
      <xsl:param name="w"/>
      <xsl:copy><xsl:number level="multiple" count="*" from="r" format="1.a"/><xsl:copy-of select="$w"/></xsl:copy>
    </xsl:template>`),
  sheet(`
    <xsl:namespace-alias stylesheet-prefix="my" result-prefix="#default"/>
    <xsl:variable name="g"><xsl:call-template name="t"/></xsl:variable>
    <func:function name="my:f"><xsl:param name="n"/><func:result select="str:tokenize($n, '2')"/></func:function>
    <xsl:template name="t"><xsl:text disable-output-escaping="yes">t</xsl:text></xsl:template>
    ${main(`
      <xsl:element name="e" namespace="u">
        <xsl:for-each select="my:f(.) | document('')/*/namespace::xsl">
          <xsl:choose>
            <xsl:when test="generate-id() = $g"><xsl:message terminate="no">m</xsl:message></xsl:when>
            <xsl:otherwise><xsl:comment><xsl:value-of select="dyn:evaluate('current()')"/></xsl:comment></xsl:otherwise>
          </xsl:choose>
          <xsl:if test="exsl:node-set($g)/text()"><xsl:processing-instruction name="p"/></xsl:if>
        </xsl:for-each>
        <my:x>
          <xsl:fallback><xsl:number value="math:max(//a)" grouping-separator="," grouping-size="1"/></xsl:fallback>
        </my:x>
      </xsl:element>`)}`),
];

const PIECES = [
  '',
  ' ',
  '{',
  '}',
  '{.}',
  '/',
  '//',
  '[1]',
  '|',
  '@*',
  '..',
  '$',
  'x:',
  'xml',
  'xmlns',
  '0',
  '-1',
  "'",
  '😀',
  '2.0',
];

/** Makes up to three edits. `random(limit)` gives a whole number below `limit`. */
export function mutate(document, random) {
  const any = (list) => list[random(list.length)];
  for (let count = 1 + random(3); count > 0; count--) {
    const elements = document.selectElements('/*//*');
    const attributes = document.selectNodes('//@*');
    if (elements.length === 0 || attributes.length === 0) break;
    const [element, other, attribute] = [any(elements), any(elements), any(attributes)];
    const value = attribute.getValue();
    const cut = random(value.length + 1);
    any([
      () => element.detach(),
      () => attribute.detach(),
      () => other.add(element.createCopy()),
      () => other.before(element.createCopy()),
      () => element.setQName(other.getQName()),
      () => element.addAttribute(attribute.getQName(), value),
      () => attribute.setValue(any(attributes).getValue()),
      () => attribute.setValue(any(PIECES)),
      () => attribute.setValue((value.slice(0, cut) + any(PIECES) + value.slice(cut + random(2))).toWellFormed()),
    ])();
  }
  return document;
}
