import { DocumentHelper, SAXReader } from 'dom4ts';
import { compileSchema } from 'dom4ts/schema';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const BILL = `<bill currency="EUR">
  <line id="a" n="0.10"/>
  <line id="b" n="0.20" free="yes" see="a"/>
  <line id="c" n="0.20" see="z"/><!--note-->
  <total>0.55</total>
</bill>`;

const read = (xml, name) => new SAXReader({ trackLocations: true }).read(xml, name);

/** `files` are what the schema can include or read. */
function compile(body, { binding = 'xslt2', attributes = '', files, ...options } = {}) {
  const schema = `<schema ${SCH} queryBinding="${binding}" ${attributes}><ns prefix="u" uri="urn:u"/>${body}</schema>`;
  const resolver = files && ((_publicId, systemId) => files[systemId.replace('file:///', '')]);
  return compileSchema(read(schema, 'file:///main.sch'), { resolver, ...options });
}

async function messages(body, options, xml = BILL) {
  return (await compile(body, options)).validate(read(xml)).map(({ message }) => message);
}

const rule = (context, content) => `<pattern><rule context="${context}">${content}</rule></pattern>`;
const say = (select) => `<report test="true()"><value-of select="${select}"/></report>`;

describe.each(['xslt', 'xslt2'])('with the query binding %s', (binding) => {
  const found = (body, options, xml) => messages(body, { binding, ...options }, xml);

  test('what is kept from one node to the next is right for each', async () => {
    const orders = `<orders>
      <order rush="yes"><line n="1"/><line n="2"/></order>
      <order><line n="4"><line n="8"/></line><line n="16"/></order>
    </orders>`;
    const said = (context, select, before = '') => found(rule(context, before + say(select)), {}, orders);
    expect(await said('line', 'sum(../line/@n)')).toEqual(['3', '3', '20', '8', '20']);
    expect(await said('line', 'count(../line) + 10 * count(../../order)')).toEqual(['22', '22', '22', '1', '22']);
    expect(await said('line', 'count(../../../../orders) + count(//line)')).toEqual(['5', '5', '5', '6', '5']);
    expect(await said('line', 'count(../line[@n > 1 * current()/@n])')).toEqual(['1', '0', '1', '0', '0']);
    const variable = '<let name="n" value="number(@n)"/>';
    expect(await said('line', 'count(//line[@n > $n])', variable)).toEqual(['4', '3', '2', '1', '0']);
    expect(await said('order[not(@rush)]//line', '@n')).toEqual(['4', '8', '16']);
  });

  test('a predicate on a parent is evaluated once for its children', async () => {
    let calls = 0;
    const functions = { 'u:check': () => ++calls > 0 };
    expect(await found(rule('bill[u:check()]/line', say('@id')), { functions })).toEqual(['a', 'b', 'c']);
    expect(calls).toBe(1);
  });

  test('a problem has its node, place, message and labels', async () => {
    const body = `<pattern><rule context="line" role="error">
      <assert id="R1" flag="fatal" test="not(@free)">A <name/> in a <name path=".."/>
        costs <emph><value-of select="@n"/></emph>.</assert>
      <report role="info" test="@see = 'z'" subject="@see"/>
    </rule></pattern>`;
    const document = read(BILL);
    const [free, dangling] = document.selectNodes('//line[2] | //line[3]/@see');
    expect((await compile(body, { binding })).validate(document)).toEqual([
      {
        node: free,
        line: 3,
        column: 3,
        message: 'A line in a bill costs 0.20.',
        id: 'R1',
        flag: 'fatal',
        role: 'error',
      },
      { node: dangling, line: 4, column: 25, message: `The test "@see = 'z'" is true`, role: 'info' },
    ]);
  });

  test('a node gets the first rule of each pattern', async () => {
    const body = `<pattern>
      <rule context="line[@free] | line[@id = 'b']">${say("'free'")}</rule>
      <rule context="line">${say('@id')}</rule>
    </pattern>${rule('bill/*[2]', say("'second'"))}`;
    expect(await found(body)).toEqual(['a', 'free', 'second', 'c']);
  });

  test.each([
    ['/', ['bill']],
    ['/line', []],
    ['/bill//@see', ['see', 'see']],
    ['line[@n = 0.2][last()]/@*[. = "z"]', ['see']],
    ['comment() | total/text()', ['bill', 'total']],
    ['*[@id = current()/../*/@see]', ['line']],
    ['*[$position]', ['total']],
    ['key("byId", "b")/@free', ['free']],
  ])('the context %s', async (context, names) => {
    const body = `<let name="position" value="2 + 2"/><xsl:key name="byId" match="line" use="@id"/>
      ${rule(context.replaceAll('"', "'"), '<assert test="false()"/>')}`;
    const problems = (await compile(body, { binding })).validate(read(BILL));
    expect(problems.map(({ node }) => node.getName())).toEqual(names);
  });

  test('variables of the schema, a phase, a pattern and a rule', async () => {
    const body = `<let name="a" value="concat($late, 'a')"/>
      <phase id="p"><active pattern="one"/><let name="b" value="name(*)"/></phase>
      <pattern id="one"><let name="c" value="count(//line)"/><let name="codes"><code xmlns="">x</code></let>
        <rule context="line[@see]">
          <let name="c" value="$c + count(preceding-sibling::line)"/>${say('concat($a, $b, $c, $codes/code)')}
        </rule>
      </pattern>
      <let name="late" value="'-'"/>`;
    expect(await found(body, { phase: 'p' })).toEqual(['-abill4x', '-abill5x']);
  });

  test('current(), key(), generate-id() and format-number()', async () => {
    const body = `<xsl:key name="byId" match="line" use="@id"/><xsl:key name="u:byPrice" match="line" use="@n"/>
      <pattern><rule context="line">
        <report test="../line[@n > current()/@n]"><value-of select="format-number(@n, '0.0')"/> is less</report>
        <assert test="not(@see) or key('byId', @see)">No <value-of select="@see"/></assert>
        <assert test="generate-id() = generate-id(key('u:byPrice', @n)[1])">Again</assert>
      </rule></pattern>`;
    expect(await found(body)).toEqual(['0.1 is less', 'No z', 'Again']);
  });

  test('includes, abstract patterns and abstract rules', async () => {
    const files = {
      'lib/has.sch': `<pattern ${SCH} abstract="true" id="has">
        <rule abstract="true" id="base"><assert test="$key">No $key.</assert></rule>
        <rule context="$row "><extends rule="base"/><extends href="more.sch#extra"/></rule>
      </pattern>`,
      'lib/more.sch': `<pattern ${SCH}><rule id="extra"><report test="$key-2">Other</report></rule></pattern>`,
    };
    const body = `<include href="lib/has.sch"/><pattern is-a="has">
      <param name="row " value="line"/><param name="key" value="@see"/><param name="key-2" value="@free"/>
    </pattern>`;
    expect(await found(body, { files })).toEqual(['No @see.', 'Other']);
  });

  test('phases', async () => {
    const body = `<phase id="one"><active pattern="p1"/></phase><phase id="two"><active pattern="p2"/></phase>
      <pattern id="p1"><rule context="bill">${say(1)}</rule></pattern>
      <pattern id="p2"><rule context="bill">${say(2)}</rule></pattern>`;
    const attributes = 'defaultPhase="two"';
    expect(await found(body)).toEqual(['1', '2']);
    expect(await found(body, { attributes })).toEqual(['2']);
    expect(await found(body, { attributes, phase: 'one' })).toEqual(['1']);
    expect(await found(body, { attributes, phase: '#ALL' })).toEqual(['1', '2']);
  });

  test('document() reads a code list through the resolver', async () => {
    const files = { 'codes.xml': '<codes><code id="a"/><code id="c"/></codes>' };
    const body = `<xsl:key name="code" match="code" use="@id"/>
      <pattern><rule context="line">
        <assert test="document('codes.xml')/codes[key('code', current()/@id)]"><value-of select="@id"/></assert>
      </rule></pattern>`;
    expect(await found(body, { files })).toEqual(['b']);
    await expect(found(body)).rejects.toMatchObject({ code: 'SCHEMA_NOT_LOADED' });
  });

  test("the user's functions, whose failures are thrown", async () => {
    const body = rule('line', '<assert test="u:isFine(string(@id))">Bad</assert>');
    expect(await found(body, { functions: { 'u:isFine': (id) => id !== 'b' } })).toEqual(['Bad']);
    const functions = { 'u:isFine': () => JSON.parse('{') };
    await expect(found(body, { functions })).rejects.toMatchObject({ code: 'FUNCTION_FAILED' });
  });

  test('an element is taken as a root, and a schema remembers nothing of one document in the next', async () => {
    const body = `<let name="all" value="count(//line)"/>${rule('/bill/line/@n', say('concat($all, count(//@n))'))}`;
    const schema = await compile(body, { binding });
    const batch = read('<batch><bill><line n="1"/></bill><bill><line/><line n="2"/></bill></batch>');
    const problems = batch.selectElements('//bill').flatMap((bill) => schema.validate(bill));
    expect(problems.map(({ message }) => message)).toEqual(['11', '21']);
    expect(problems.map(({ node }) => batch.selectNodes('//@n').indexOf(node))).toEqual([0, 1]);
  });

  test('a context matches the nodes that it selects from anywhere', async () => {
    const tree = fc.letrec((tie) => ({
      element: fc
        .tuple(
          fc.constantFrom('a', 'b'),
          fc.constantFrom('', ' k="1"'),
          fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('element'), { maxLength: 4 })),
        )
        .map(([name, attribute, children]) => `<${name}${attribute}>${children.join('')}</${name}>`),
    })).element;
    const step = fc.tuple(
      fc.constantFrom('a', 'b', '*'),
      fc.constantFrom('', '[1]', '[last()]', '[@k]', '[@k][2]', '[b]'),
    );
    const path = fc.array(fc.tuple(fc.constantFrom('/', '//'), step), { minLength: 1, maxLength: 3 });
    await fc.assert(
      fc.asyncProperty(tree, path, async (xml, steps) => {
        const context = steps.flat(2).join('').replace(/^\/\//, '');
        const document = read(xml);
        const problems = (await compile(rule(context, '<assert test="false()"/>'), { binding })).validate(document);
        const selected = document.selectNodes(context.startsWith('/') ? context : `//${context}`);
        expect(problems.map(({ node }) => node.getUniquePath())).toEqual(selected.map((node) => node.getUniquePath()));
      }),
    );
  });
});

describe('with XPath 3.1', () => {
  test('a variable keeps its type', async () => {
    const body = rule(
      'bill',
      `<let name="sum" value="sum(line/xs:decimal(@n))"/>
      <let name="mixed" value="(1, 0.1, 1e0, 'a', data(@currency), xs:dayTimeDuration('PT1H'), node-name(), total)"/>
      <let name="price" value="@n" as="xs:decimal?"/>
      ${say('$sum + 0.1, $mixed[2] + 0.2, $mixed[6] * 2, $mixed[7] eq node-name(), name($mixed[8]), $price')}
      ${say('$mixed[position() le 5] ! (. instance of xs:integer or . instance of xs:untypedAtomic)')}`,
    );
    expect(await messages(body)).toEqual(['0.6 0.3 PT2H true total', 'true false false false true']);
  });

  test('a variable whose type differs from node to node', async () => {
    const body = rule(
      'line',
      `<let name="v" value="if (@free) then 0 else xs:decimal(@n)"/>${say('$v + 0.2, $v instance of xs:integer')}`,
    );
    expect(await messages(body)).toEqual(['0.3 false', '0.2 true', '0.4 false']);
  });

  test.each([
    ['(/bill | /other)[@currency]/line[@free]', ['b']],
    ['bill/(line | total)[@see]', ['b', 'c']],
    ['(/bill/line[@id = (1, 2)] | line[@free])[@see]', ['b']],
    ['(line[@see] | total)[1]', ['b']],
    ['line except line[1]', ['b', 'c']],
    ['element(line)[some $n in (1, 2) satisfies @n * 10 = $n + 1]', ['b', 'c']],
    ['line[xs:integer(translate(@id, "b", "1")) = 1]', ['b']],
  ])('the context %s', async (context, ids) => {
    expect(await messages(rule(context.replaceAll('"', "'"), say('@id')))).toEqual(ids);
  });

  test('a context that recurses without end is a problem, and not a mismatch', async () => {
    const endless = '<xsl:function name="u:f"><xsl:param name="n"/><xsl:sequence select="u:f($n)"/></xsl:function>';
    expect(await messages(endless + rule('total[u:f(.)]', say('.')))).toEqual([
      expect.stringMatching(/^The context .* calls nest too deeply$/),
    ]);
  });

  test('a test that cannot be evaluated is a problem, and a variable that is not reached is none', async () => {
    const body = rule(
      'total',
      `<let name="day" value="xs:date(.)"/>
      <assert test="not(. castable as xs:date) or $day lt current-date()">Late</assert>
      <assert id="R2" test="$day lt current-date()">Late</assert>${say("'Next'")}`,
    );
    expect((await compile(body)).validate(read(BILL))).toMatchObject([
      { id: 'R2', line: 5, message: expect.stringMatching(/cannot be evaluated.*Cannot cast "0.55" to xs:date/) },
      { message: 'Next' },
    ]);
  });

  describe('xsl:function', () => {
    const FUNCTIONS = `
      <xsl:function name="u:digitSum" as="xs:integer">
        <xsl:param name="digits" as="xs:string"/>
        <xsl:variable name="first" as="xs:integer"><xsl:value-of select="substring($digits, 1, 1)"/></xsl:variable>
        <xsl:choose>
          <xsl:when test="$digits = ''"><xsl:sequence select="0"/></xsl:when>
          <xsl:otherwise><xsl:value-of select="$first + u:digitSum(substring($digits, 2))"/></xsl:otherwise>
        </xsl:choose>
      </xsl:function>
      <xsl:function name="u:near" as="xs:boolean">
        <xsl:param name="a" as="xs:decimal"/><xsl:param name="b" as="xs:decimal"/>
        <xsl:value-of select="abs($a - $b) le $margin"/>
      </xsl:function>
      <let name="margin" value="0.05"/>
      <xsl:function name="u:label">
        <xsl:param name="node"/>
        <xsl:variable name="open">no<xsl:text>. </xsl:text></xsl:variable>
        <xsl:if test="$node/@see"><xsl:sequence select="$node/@see"/></xsl:if>
        <xsl:sequence select="concat($open, $node/@id)"/>
      </xsl:function>
      <xsl:function name="u:forever" as="xs:integer"><xsl:sequence select="u:forever()"/></xsl:function>`;

    test.each([
      ["u:digitSum('1984') + 1", '23'],
      ['u:near(., 0.5), u:near(if (@none) then @none else 0, 0.06)', 'true false'],
      ['../line ! u:label(.)', 'no. a a no. b z no. c'],
      ["for-each(('12', '34'), u:digitSum#1)", '3 7'],
      ['u:digitSum(1)', expect.stringContaining('XPTY0004')],
      ['u:forever()', expect.stringContaining('nest too deeply')],
    ])('%s', async (select, expected) => {
      expect(await messages(FUNCTIONS + rule('total', say(select)))).toEqual([expected]);
    });

    test("the user's function replaces one that cannot be run", async () => {
      const body = `<xsl:function name="u:f"><xsl:number/></xsl:function>${rule('total', say('u:f()'))}`;
      expect(await messages(body, { functions: { 'u:f': () => 'mine' } })).toEqual(['mine']);
    });
  });
});

test.each([
  [rule('a', '<assert test="1 +"/>'), /position 3/],
  [rule('a', '<assert test="no-such()"/>'), /no function no-such\(\)/],
  [rule('a', '<assert test="no-such()"/>'), /no function no-such\(\)/, { binding: 'xslt' }],
  [rule('a', `<assert test="matches(., 'a')"/>`), /matches\(\) in the query binding xslt/, { binding: 'xslt' }],
  [rule('a', '<assert test="$v"/><let name="v" value="1"/>'), /defines \$v/],
  [rule('p:a', ''), /prefix p is not bound/],
  [rule('p:a', ''), /prefix p is not bound/, { binding: 'xslt' }],
  [rule('a/..', ''), /no XSLT 1.0 pattern/, { binding: 'xslt' }],
  [rule('1 = 1', ''), /no pattern/],
  [rule('a', `<assert test="key('k', .)"/>`), /No <xsl:key> has the name "k"/],
  [rule('a', `<assert test="unparsed-text('a')"/>`), /unparsed-text\(\) is not supported/],
  [rule('a', '<assert test="doc(@href)"/>'), /doc\(\) reads a file/],
  [rule('a', '<assert/>'), /needs the attribute test/],
  [rule('a', '<assert test="."><xsl:copy-of select="."/></assert>'), /<xsl:copy-of> is not supported/],
  [rule('a', '<asert test="."/>'), /<asert> is not supported in <rule>/],
  [rule('a', '<extends rule="none"/>'), /No abstract rule has the ID "none"/],
  [
    `<pattern><rule abstract="true" id="r"><extends rule="r"/></rule></pattern>${rule('a', '<extends rule="r"/>')}`,
    /leads back to itself/,
  ],
  ['<include href="a.sch"/>', /leads back to itself/, { files: { 'a.sch': `<include ${SCH} href="a.sch"/>` } }],
  ['<let name="a" value="$b"/><let name="b" value="$a"/>', /in terms of itself/],
  ['<let name="m" value="map {}"/>', /A map, array or function/],
  ['<pattern is-a="none"/>', /No abstract pattern/],
  ['<pattern documents="@href"/>', /attribute documents/],
  ['<xsl:include href="a.xsl"/>', /<xsl:include> is not supported/],
  ['<xsl:function name="u:f"><xsl:for-each select="1"/></xsl:function>', /<xsl:for-each> is not supported/],
  ['<xsl:function name="u:f" xpath-default-namespace="urn:u"/>', /xpath-default-namespace/],
  ['<xsl:function name="u:f"/>', /without queryBinding="xslt2"/, { binding: 'xslt' }],
  ['<phase id="p"/>', /no phase "q", only p, #ALL/, { phase: 'q' }],
  ['<phase id="p"><active pattern="none"/></phase>', /No pattern has the ID/, { phase: 'p' }],
  ['', /query binding "stx"/, { binding: 'stx' }],
])('%s is refused when it is compiled', async (body, message, options) => {
  const error = await compile(body, options).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'INVALID_SCHEMA', message: expect.stringMatching(message) });
  expect(error.message).toContain('.sch, line 1');
  expect(error.problems).toHaveLength(1);
});

test('a schema with no query binding has XPath 1.0', async () => {
  const schema = await compileSchema(
    DocumentHelper.parseText(`<schema ${SCH}>${rule('bill', say('line/@n + 0.2'))}</schema>`),
  );
  expect(schema.validate(read(BILL))[0].message).toBe('0.30000000000000004');
});
