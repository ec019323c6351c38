import { describe, expect, test } from 'vitest';
import { main, run, valueOf } from './support.js';

const SOURCE = `<!DOCTYPE r [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]>
  <r><a k="x">3</a><a k="y">1<![CDATA[0]]></a><a k="x">3</a><ref>y</ref><ref>x</ref></r>`;
const TOP = `
  <xsl:output method="text"/>
  <xsl:key name="k" match="a" use="@k"/>
  <xsl:key name="my:both" match="@k" use="."/><xsl:key name="my:both" match="ref/text()" use="."/>
  <xsl:decimal-format name="de" decimal-separator="," grouping-separator="." NaN="?" minus-sign="−"/>
  <xsl:decimal-format name="arabic" zero-digit="٠"/>
  <xsl:variable name="tree"><b/></xsl:variable>
  <func:function name="my:factorial">
    <xsl:param name="n" select="count(a)"/>
    <xsl:choose>
      <xsl:when test="$n = 0"><func:result select="1"/></xsl:when>
      <xsl:otherwise><func:result select="$n * my:factorial($n - 1)"/></xsl:otherwise>
    </xsl:choose>
  </func:function>
  <func:function name="my:place"><func:result select="concat(position(), '/', last())"/></func:function>`;

const ask = (xpath) =>
  run(`${TOP}<xsl:template match="r"><xsl:variable name="local" select="7"/>${valueOf(xpath)}</xsl:template>`, SOURCE);

test.each([
  ["count(key('k', 'x'))", '2'],
  ["str:concat(key('k', ref))", '3103'],
  ["count(key('my:both', 'x'))", '3'],
  ["count($tree[key('k', 'x')])", '0'],
  ['count(a[2]/text())', '1'],
  ['count(ref[current()/a])', '2'],
  ['generate-id(a) = generate-id(a[1]) and generate-id(a) != generate-id(a/@k)', 'true'],
  ['generate-id() = generate-id(namespace::*) or generate-id(none)', 'false'],
  ["unparsed-entity-uri('logo')", 'logo.png'],
  ["system-property('xsl:version') = 1", 'true'],
  [
    "concat(element-available('xsl:if'), element-available('xsl:key'), element-available('exsl:document'))",
    'truefalsetrue',
  ],
  [
    "concat(function-available('key'), function-available('my:factorial'), function-available('my:no'))",
    'truetruefalse',
  ],
  ["function-available('novelty') and novelty()", 'false'],
  ["count(document('')/*/xsl:key)", '3'],

  ['concat(exsl:object-type($tree), exsl:object-type(exsl:node-set($tree)), exsl:object-type(1))', 'RTFnode-setnumber'],
  ["exsl:node-set('t')/self::text()", 't'],
  ['concat(math:min(a), math:max(a), math:max(*), count(math:lowest(a)), math:highest(a)/@k)', '310NaN2y'],
  ["concat(math:power(2, 10), ' ', math:sqrt(9), ' ', math:constant('PI', 4))", '1024 3 3.14'],
  ['str:concat(set:distinct(a))', '310'],
  ['concat(count(set:difference(*, a)), count(set:intersection(*, a)), set:has-same-node(a, ref))', '23false'],
  ['concat(str:concat(set:leading(a, a[3])), str:concat(set:trailing(*, ref)), count(set:leading(a, ref)))', '310x0'],
  ["concat(count(str:tokenize(' a b  c')), str:tokenize('1-2:3', ':-')[3], str:split('a, b', ', ')[2])", '33b'],
  ["concat(str:padding(5, 'ab'), str:align('x', '....', 'center'), str:align('long', '..', 'right'))", 'ababa.x..lo'],
  ["concat(str:replace('a.b', '.', '$&amp;'), str:replace('xyz', ref, a))", 'a$&b103z'],
  ["concat(str:encode-uri('é/#', false()), str:encode-uri('/', true()), str:decode-uri('%C3%A9'))", '%C3%A9/%23%2Fé'],
  [
    "concat(date:day-name('2024-02-29'), date:day-in-year('2024-02-29'), date:month-abbreviation('--05'))",
    'Thursday60May',
  ],
  [
    "concat(date:week-in-year('2021-01-03'), ' ', date:date('2021-01-03T23:00:00-05:00'), date:year('x'))",
    '53 2021-01-03-05:00NaN',
  ],
  ['date:year() = substring(date:date-time(), 1, 4)', 'true'],
  ["concat(dyn:evaluate('$local + count(a)'), count(dyn:evaluate('(')))", '100'],
  ['concat(my:factorial(5), my:factorial())', '1206'],
  ["a[my:place() = '2/3']", '10'],
  ["a[dyn:evaluate('position()') = 2]", '10'],
  ["concat(count(exsl:node-set('')), str:replace('ab', 'a', '')/self::text())", '1b'],
])('%s is %s', (xpath, expected) => expect(ask(xpath)).toBe(expected));

test.each([
  ['<b/><func:result select="1"/>', /makes output outside/],
  ['<xsl:variable name="v"><func:result select="1"/></xsl:variable>', /cannot stand in xsl:variable/],
  ['<func:result><func:result select="1"/></func:result>', /cannot stand in func:result/],
  ['<func:result select="1"/><func:result select="2"/>', /has a result already/],
])('a func:function cannot hold %s', (body, message) => {
  expect(() => run(`<func:function name="my:f">${body}</func:function>${main(valueOf('my:f()'))}`)).toThrow(message);
});

test.each([
  [1234567.891, '#,##0.00', '1,234,567.89'],
  [0.5, '#.##', '0.5'],
  [0.5, '#.00', '.50'],
  [0, '#', '0'],
  [2.5, '0', '3'],
  [12, '0,000', '0,012'],
  [0.256, '0.#%', '25.6%'],
  [0.0125, '0‰', '13‰'],
  [-5, '$0', '-$5'],
  [-1234.5, '#,##0.00;(#)', '(1,234.50)'],
  [5, "'#'0 o''clock", "#5 o'clock"],
  ['1 div 0', '0', 'Infinity'],
  ['1000000000 * 1000000000000', '#,###', '1,000,000,000,000,000,000,000'],
  [-1234.5, '#.##0,00', '−1.234,50', 'de'],
  ["'x'", '0', '?', 'de'],
  [12, '٠٠٠', '٠١٢', 'arabic'],
])('format-number(%s, %j) is %s', (value, picture, expected, name) => {
  expect(ask(`format-number(${value}, &quot;${picture}&quot;${name ? `, '${name}'` : ''})`)).toBe(expected);
});

describe('xsl:number', () => {
  const BOOK = '<b><c><s/><n/><s><s/></s></c><c><n/><s/></c></b>';

  test.each([
    ['', '1,2,1,1,'],
    ['count="s|n"', '1,3,1,2,'],
    ['level="any"', '1,2,3,4,'],
    ['level="any" from="c"', '1,2,3,1,'],
    ['level="multiple" count="c|s" format="A-i"', 'A-i,A-ii,A-ii-i,B-i,'],
    ['level="multiple" count="*" from="c" format="(1)"', '(1),(3),(3.1),(2),'],
    ['level="any" count="*[name() = $name]"', '1,2,3,4,'],
    ['level="multiple" count="*" from="c/s"', ',,1,,'],
    ['level="any" count="n"', '0,1,1,2,'],
    ['count="none"', ',,,,'],
  ])('%s, in either order', (attributes, expected) => {
    const numbers = (sort) => {
      const number = `<xsl:variable name="name" select="name()"/><xsl:number ${attributes}/>`;
      return run(main(`<xsl:for-each select="//s">${sort}${number},</xsl:for-each>`), BOOK)
        .split(',')
        .slice(0, -1);
    };
    expect(`${numbers('')},`).toBe(expected);
    expect(`${numbers('<xsl:sort select="-position()" data-type="number"/>').reverse()},`).toBe(expected);
  });

  test.each([
    ['value="6.5" format="001"', '007'],
    ['value="28" format="a) "', 'ab) '],
    ['value="1999" format="I"', 'MCMXCIX'],
    ['value="3" format="α"', 'γ'],
    ['value="3" format="x"', '3'],
    ['value="1234567" grouping-separator="." grouping-size="3"', '1.234.567'],
    ['value="1234" format="𝟏" grouping-separator="." grouping-size="3"', '𝟏.𝟐𝟑𝟒'],
    ['value="0 div 0" format="a"', 'NaN'],
  ])('%s', (attributes, expected) => expect(run(main(`<xsl:number ${attributes}/>`))).toBe(expected));
});

describe('document()', () => {
  const files = { 'data/list.xml': '<l><f>one.xml</f><f>one.xml#i</f></l>', 'data/one.xml': '<o> <i xml:id="i"/></o>' };

  test.each([
    ["count(document('data/list.xml') | document('./data/list.xml'))", '1'],
    ["name(document(document('data/list.xml')//f[1])/*)", 'o'],
    ["name(document(document('data/list.xml')//f[2]))", 'i'],
    ["name(document('one.xml', document('data/list.xml'))/*)", 'o'],
    ["count(document('data/one.xml')//text())", '0'],
  ])('%s is %s', (xpath, expected) => {
    expect(run(`<xsl:strip-space elements="*"/>${main(valueOf(xpath))}`, '<r/>', { files })).toBe(expected);
  });
});
