import { describe, expect, test } from 'vitest';
import { read } from '../../support/helpers.js';
import { XSL, compile, main, run, sheet, valueOf } from './support.js';

const rule = (match, output, more = '') => `<xsl:template match="${match}" ${more}>${output}</xsl:template>`;

describe('choosing a rule', () => {
  test.each([
    ['a name beats *', rule('a', 'A') + rule('r/*[2]', '2') + rule('r//text()', 't'), 'A2t'],
    ['the last of equals wins', rule('a', '1') + rule('a', '2'), '22x'],
    ['a priority beats the default', rule('a[@k]', 'k') + rule('a', 'A', 'priority="1"'), 'AAx'],
    ['each alternative has its own priority', rule('a[@k] | b', 'u') + rule('a | b', 'v'), 'vuv'],
    ['a position counts among like siblings', rule('*/*[position() mod 2 = 1]', 'o'), 'oo'],
    ['a key can begin a pattern', `<xsl:key name="k" match="a" use="@k"/>${rule("key('k', '1')", 'K')}`, 'Kx'],
    ['current() is the node', rule('*[name() = name(current()/../*[1])][../b]', 'c'), 'ccx'],
  ])('%s', (_, top, expected) => expect(run(top, '<r><a/><a k="1"/><b>x</b></r>')).toBe(expected));

  test('the built-in rules keep the mode and the parameters', () => {
    const top = `
      ${main('<xsl:apply-templates mode="my:m"><xsl:with-param name="p">P</xsl:with-param></xsl:apply-templates>')}
      ${rule('a', `<xsl:param name="p"/>${valueOf('concat($p, position(), last())')}`, 'mode="my:m"')}
      ${rule('a', 'wrong')}`;
    expect(run(top, '<r>t<a/><!--c--></r>')).toBe('tP23');
  });
});

describe('imports and includes', () => {
  const files = {
    'a.xsl': sheet(`${rule('r', 'a<xsl:apply-imports/>', 'priority="9"')}<xsl:variable name="v" select="'a'"/>`),
    'lib/b.xsl': sheet(`<xsl:import href="c.xsl"/>${rule('r', 'b<xsl:apply-imports/>')}`),
    'lib/c.xsl': sheet(`${rule('r', 'c<xsl:apply-imports/>')}<xsl:variable name="v" select="'c'"/>`),
    'part.xsl': sheet(`<xsl:import href="lib/b.xsl"/>${rule('*', `${valueOf('$v')}:<xsl:apply-imports/>`)}`),
  };

  test('precedence beats priority, and apply-imports sees only what its own file imports', () => {
    expect(run('<xsl:import href="a.xsl"/><xsl:include href="part.xsl"/>', '<r>.</r>', { files })).toBe('c:bc.');
  });

  test('a library may have the harmless faults that libxslt lets pass', () => {
    const library = sheet(`
      <xsl:param name="p" select="1"/><xsl:param name="p" select="2"/>
      ${rule('r', '<xsl:value-of select="$p" note="x"/>')}
      ${rule('other', '<xsl:call-template name="absent"/>')}`);
    const options = { files: { 'l.xsl': library } };
    expect(run('<xsl:import href="l.xsl"/>', '<r/>', options)).toBe('2');
    expect(() => run('<xsl:import href="l.xsl"/>', '<other/>', options)).toThrow(/absent \(l\.xsl, line 4\)/);
  });

  test.each(['$absent', 'absent()', 'absent:a'])('in a library, %s is an error only when it is reached', (xpath) => {
    const options = { files: { 'l.xsl': sheet(rule('r', 'R') + rule('other', valueOf(xpath))) } };
    expect(run('<xsl:import href="l.xsl"/>', '<r/>', options)).toBe('R');
    expect(() => run('<xsl:import href="l.xsl"/>', '<other/>', options)).toThrow(/absent.*\(l\.xsl, line 1\)/);
    expect(() => run(rule('other', valueOf(xpath)))).toThrow(/absent/);
  });

  test('a literal result element can be the stylesheet', () => {
    const transformer = compile(`<p xsl:version="1.0" ${XSL} n="{count(//a)}"/>`);
    expect(transformer.transform(read('<a><a/></a>')).getRootElement().asXML()).toBe('<p n="2"/>');
  });
});

describe('variables', () => {
  test('a global one can use a later one, and a local one hides it within its block', () => {
    const top = `
      <xsl:variable name="a" select="$b + 1"/><xsl:variable name="b" select="count(r)"/>
      ${main(`<i><xsl:variable name="a" select="$a * 10"/>${valueOf('$a')}</i>${valueOf('$a')}`)}`;
    expect(run(top)).toBe('<i>20</i>2');
  });

  test('a global one that holds a message is evaluated though nothing uses it', () => {
    const top = `
      <xsl:param name="year"/>
      <xsl:variable name="check">
        <xsl:if test="not($year)"><xsl:message terminate="yes">No year</xsl:message></xsl:if>
      </xsl:variable>
      ${main('done')}`;
    expect(() => run(top)).toThrow(expect.objectContaining({ code: 'TERMINATED' }));
    expect(run(top, '<r/>', { parameters: { year: 1922 } })).toBe('done');
  });

  test('content makes a fragment, which is true even if it is empty, and serves as nodes', () => {
    const body = `
      <xsl:variable name="none"/>
      <xsl:variable name="empty"><xsl:text/></xsl:variable>
      <xsl:variable name="tree"><a>1</a><a>2</a></xsl:variable>
      ${valueOf('concat(boolean($none), boolean($empty), $tree, sum($tree/a), count($tree/a[1]/..))')}`;
    expect(run(main(body))).toBe('falsetrue1231');
  });

  test('what is invariant in a predicate is evaluated anew for each current node', () => {
    const body = `<xsl:for-each select="r/a">${valueOf('count(../a[. &lt;= string(current())])')}</xsl:for-each>`;
    expect(run(main(body), '<r><a>3</a><a>1</a><a>2</a></r>')).toBe('312');
  });
});

describe('sorting', () => {
  const sorted = (keys, items) => {
    const source = `<r>${items.map((item) => `<a>${item}</a>`).join('')}</r>`;
    return run(main(`<xsl:for-each select="r/a">${keys}${valueOf('.')},</xsl:for-each>`), source)
      .split(',')
      .slice(0, -1);
  };

  test.each([
    ['<xsl:sort/>', ['b', 'é', 'a', 'Z'], ['Z', 'a', 'b', 'é']],
    ['<xsl:sort lang="de"/>', ['z', 'Ä', 'b'], ['Ä', 'b', 'z']],
    ['<xsl:sort lang="no such"/>', ['Z', 'a'], ['a', 'Z']],
    ['<xsl:sort case-order="upper-first"/>', ['b', 'a', 'B', 'A'], ['A', 'a', 'B', 'b']],
    ['<xsl:sort data-type="number"/>', ['10', 'y', '9', 'x'], ['y', 'x', '9', '10']],
    [`<xsl:sort data-type="{'number'}" order="descending"/>`, ['x', '1', '01', '2'], ['2', '1', '01', 'x']],
    ['<xsl:sort select="string-length()"/><xsl:sort order="descending"/>', ['aa', 'a', 'b'], ['b', 'a', 'aa']],
    ['<xsl:sort select="last() - position()" data-type="number"/>', ['a', 'b', 'c'], ['c', 'b', 'a']],
  ])('%s', (keys, items, expected) => expect(sorted(keys, items)).toEqual(expected));
});

describe('recursion', () => {
  const countDown = (around) => `
    ${main('<xsl:call-template name="t"><xsl:with-param name="n" select="r"/></xsl:call-template>')}
    <xsl:template name="t">
      <xsl:param name="n"/>
      <xsl:if test="$n > 0">
        ${around('<xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>')}
      </xsl:if>
    </xsl:template>`;

  test('a template calls itself 100,000 times in tail position', () => {
    expect(
      run(
        countDown((call) => `<xsl:text>.</xsl:text>${call}`),
        '<r>100000</r>',
      ),
    ).toBe('.'.repeat(100_000));
  });

  test.each([
    ['in a variable', (call) => `<xsl:variable name="rest">0${call}</xsl:variable>${valueOf('$rest + 1')}`, '5000'],
    [
      'in a loop',
      (call) =>
        `<xsl:for-each select="/|/r">
          <xsl:if test="position() = 1">${call}</xsl:if>${valueOf('position()')}
        </xsl:for-each>`,
      '12'.repeat(5000),
    ],
    ['in an attribute', (call) => `<a><xsl:attribute name="k">${call}</xsl:attribute></a>`, '<a k=""/>'],
  ])('it goes deeper than the stack %s', (_, around, expected) => {
    expect(run(countDown(around), '<r>5000</r>')).toBe(expected);
  });

  test('a func:function calls itself 1,000 times', () => {
    const top = `
      <func:function name="my:depth">
        <xsl:param name="n"/>
        <xsl:choose>
          <xsl:when test="$n = 0"><func:result select="0"/></xsl:when>
          <xsl:otherwise><func:result select="1 + my:depth($n - 1)"/></xsl:otherwise>
        </xsl:choose>
      </func:function>`;
    expect(run(top + main(valueOf('my:depth(1000)')))).toBe('1000');
  });

  test.each([
    main('<xsl:apply-templates select="/"/>'),
    main('<a><xsl:apply-templates select="/"/></a>'),
    `<func:function name="my:f"><func:result select="my:f()"/></func:function>${main(valueOf('my:f()'))}`,
  ])('one that never ends is an error: %s', (top) => {
    expect(() => run(top)).toThrow(expect.objectContaining({ code: 'TRANSFORM_FAILED', line: 1 }));
  });
});

describe('forwards-compatible processing', () => {
  test('what is unknown is ignored, has a fallback, or is not reached', () => {
    const top = `
      <xsl:novelty/>
      ${main(`
        <xsl:value-of select="1" novelty="x"/>
        <xsl:novelty><xsl:fallback>2</xsl:fallback><b/><xsl:fallback>3</xsl:fallback></xsl:novelty>
        <my:extension><xsl:fallback>4</xsl:fallback></my:extension>
        <xsl:if test="false()"><xsl:novelty/>${valueOf('1 to 2')}${valueOf('novelty()')}</xsl:if>`)}`;
    expect(run(top, '<r/>', { version: '1.5' })).toBe('1234');
  });

  test('so is a known element in a new place, and a new kind of priority', () => {
    const top = `
      <xsl:if test="true()">0</xsl:if>
      <xsl:template match="r" priority="high">
        <xsl:key><xsl:fallback>1</xsl:fallback></xsl:key>
        <xsl:if test="a"><xsl:template/></xsl:if>
      </xsl:template>`;
    expect(run(top, '<r/>', { version: '1.5' })).toBe('1');
    expect(() => run(top, '<r><a/></r>', { version: '1.5' })).toThrow(/xsl:template cannot stand in xsl:if/);
  });

  test.each([
    main('<xsl:for-each-group select="r" group-by="."/>'),
    main(valueOf('for $a in r return 1')),
    main(valueOf("tokenize(., ' ')")),
    main('<a><xsl:attribute name="k" select="1"/></a>'),
    main('<xsl:variable name="v" as="element()"><a/></xsl:variable>'),
    `<xsl:function name="my:f"/>${main(valueOf('my:f()'))}`,
    '<xsl:mode on-no-match="shallow-copy"/>',
    '<xsl:output method="xhtml"/>',
    '<xsl:template match="r" mode="#all"/>',
  ])('what needs a later version points to saxon-js: %s', (top) => {
    expect(() => run(top, '<r/>', { version: '2.0' })).toThrow(/saxon-js/);
  });
});
