import { DocumentHelper, InvalidXPathException } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { codeOf, errorOf, names, read, root } from '../support/helpers.js';

const SHOP = read(
  '<!DOCTYPE shop [<!ATTLIST item id ID #IMPLIED>]>' +
    '<shop xmlns:k="urn:k" xml:lang="en-GB">' +
    '<item id="a" n="9">tea<!--c--></item>' +
    '<item id="b" n="10"><k:note>😀 ok</k:note><item id="c" n="1.5"/></item>' +
    '<div>4</div><?p d?>' +
    '</shop>',
);

test.each([
  ['count(//item[1])', '2'],
  ['count((//item)[1])', '1'],
  ['//item[last()]/@id', 'b'],
  ['//item[@id="c"]/ancestor::*[1]/@id', 'b'],
  ['name(//div/preceding::*[2])', 'k:note'],
  ['count(//k:note/following::node())', '4'],
  ['count(//@n/preceding::item)', '1'],
  ['count(//div/preceding-sibling::*)', '2'],
  ['count(//k:note/namespace::*)', '2'],
  ['name(//processing-instruction("p"))', 'p'],
  ['count(//*:note | //k:*)', '1'],
  ['/shop/div div 2', '2'],
  ['/shop/div * /shop/div mod 5', '1'],
  ['- - 1', '1'],
  ['count(id("b a zz"))', '2'],
  ['id(//item[2]/@id)/@n', '10'],
  ['count(//item[lang("EN")])', '3'],
  ['boolean(//item[lang("e")])', 'false'],
  ['sum(//@n)', '20.5'],
  ['//@n > 9', 'true'],
  ['//@n != //@n', 'true'],
  ['//none = //none', 'false'],
  ['//none != 1', 'false'],
  ['//none = false()', 'true'],
  ['"1.0" = 1', 'true'],
  ['"a" < "b"', 'false'],
  ['"0" = true()', 'true'],
  ['100000000000 * 1000000000000', '100000000000000000000000'],
  ['-1 div 80000000', '-0.0000000125'],
  ['1 div round(-0.2)', '-Infinity'],
  ['number(" 1. ")', '1'],
  ['number("+1")', 'NaN'],
  ['floor(-1.5) + ceiling(1.2) + round(2.5)', '3'],
  ['string-length(//k:note)', '4'],
  ['substring(//k:note, 1, 1)', '😀'],
  ['substring("12345", 1.5, 2.6)', '234'],
  ['substring("12345", -1 div 0, 1 div 0)', ''],
  ['translate("a😀c", "😀aa", "xy")', 'yxc'],
  ['normalize-space(" a \n b ")', 'a b'],
  ['concat(substring-before("a-b", "-"), substring-after("a-b", "-"), substring-before("a", "z"))', 'ab'],
  ['starts-with(//item, "t") and ends-with(//item, "a") and contains(//item, "e")', 'true'],
  ['lower-case(upper-case("é"))', 'é'],
  ['concat(local-name(//k:*), namespace-uri(//k:*))', 'noteurn:k'],
  ['string-join(//item/@id, "")', 'abc'],
  ['max(//@n)', '10'],
  ['1e21', '1000000000000000000000'],
  ['//item[1]/name()', 'item'],
  ['xs:date("2020-01-02") + xs:dayTimeDuration("P1D")', '2020-01-03'],
  ['()', ''],
  ['trace(1, "silent")', '1'],
])('%s is %j', (xpath, expected) => expect(SHOP.valueOf(xpath)).toBe(expected));

test('results come in their own types', () => {
  const [a] = SHOP.selectElements('//item');
  expect(
    ['1 + 1', '"a"', '1 = 1', '//none', '(1, "b")', '[1, [2]]', 'map { "k": 1 }', '1 to 1'].map((xpath) =>
      SHOP.selectObject(xpath),
    ),
  ).toEqual([2, 'a', true, [], [1, 'b'], [1, [2]], { k: 1 }, 1]);
  for (const xpath of ['//item[@id = "a"]', '//item[@id eq "a"]'])
    expect(SHOP.selectObject(xpath).map((node) => node === a)).toEqual([true]);
  expect(SHOP.selectObject('map { "e": head(//item) }').e).toBe(a);
  expect([
    SHOP.numberValueOf('//div'),
    SHOP.numberValueOf('head(//div)'),
    SHOP.booleanValueOf('exists(//none)'),
  ]).toEqual([4, 4, false]);
  expect(SHOP.selectElement('/shop/@* | //div').getName()).toBe('div');
});

test('3.1 takes whole numbers as integers, and gives nested sequences and durations as plain values', () => {
  expect(
    SHOP.selectObject('($n to three(), $half)', { variables: { n: 2, half: 0.5 }, functions: { three: () => 3 } }),
  ).toEqual([2, 3, 0.5]);
  expect(SHOP.selectObject('map { "k": //@id/string(), "a": [(1, 2), (), xs:dayTimeDuration("PT1H")] }')).toEqual({
    k: ['a', 'b', 'c'],
    a: [[1, 2], null, 'PT1H'],
  });
  expect(read(`${'<a>'.repeat(9000)}x${'</a>'.repeat(9000)}`).valueOf('/a || "!"')).toBe('x!');
});

test('attributes come as in dom4j: in tag order from a lone step, and else by name', () => {
  const e = root('<e z="1" m="2" a="3"/>');
  expect(['@*', '@*[1]', '//@*', '@z | @a', '(//@*)[1]'].map((xpath) => names(e.selectNodes(xpath)))).toEqual([
    'z m a',
    'z',
    'a m z',
    'a z',
    'a',
  ]);
});

describe.each(['1.0', '3.1'])('options on %s', (version) => {
  const document = read('<p xmlns="urn:p" xmlns:k="urn:k"><v n="1">one</v><v n="2">two</v><k:w/></p>');
  const namespaces = { '': 'urn:p' };
  const ask = (xpath, options) => document.valueOf(xpath, { version, namespaces, ...options });

  test('a default namespace is never assumed, and can be given', () => {
    expect([
      ask('count(/p/v)', { namespaces: {} }),
      ask('count(/p/v/@n)'),
      ask('count(//k:w)'),
      ask('count(//k:v)', { namespaces: { k: 'urn:p' } }),
    ]).toEqual(['0', '2', '1', '2']);
  });

  test('variables', () => {
    const nodes = document.selectNodes('/*/*').reverse();
    expect(
      ask('concat($s, $n + 1, not($b), count($none))', { variables: { s: `'"`, n: 1.5, b: false, none: null } }),
    ).toBe(`'"2.5true0`);
    expect(ask('$nodes[@n = 2]', { variables: { nodes } })).toBe('two');
    expect(ask('//v[$i]', { variables: (name) => (name === 'i' ? 2 : undefined) })).toBe('two');
  });

  test('functions take and return values and nodes, and do not leak', () => {
    const functions = { twice: (text) => text + text, 'k:last-of': (nodes) => nodes.at(-1) };
    expect(ask('twice(string(k:last-of(//v)/@n))', { functions })).toBe('22');
    expect(ask('twice("a")', { functions: { twice: () => 'other' } })).toBe('other');
    expect(errorOf(() => ask('twice("a")'))).toMatchObject({
      code: 'UNKNOWN_FUNCTION',
      message: expect.stringMatching(/twice.*functions:/),
    });
  });

  test('what is missing or fails is named', () => {
    const cause = new Error('boom');
    const fail = () => {
      throw cause;
    };
    expect(errorOf(() => ask('//v[@n = $who]'))).toMatchObject({
      code: 'UNKNOWN_VARIABLE',
      message: expect.stringMatching(/who.*variables:/),
    });
    expect(errorOf(() => ask('//zz:v'))).toMatchObject({
      code: 'UNBOUND_PREFIX',
      message: expect.stringMatching(/zz.*namespaces:/),
    });
    expect(errorOf(() => ask('fail()', { functions: { fail } }))).toMatchObject({ code: 'FUNCTION_FAILED', cause });
    expect(codeOf(() => ask('toString()', { functions: {} }))).toBe('UNKNOWN_FUNCTION');
    expect(codeOf(() => document.selectNodes('1 + 1', { version }))).toBe('XPATH_TYPE');
  });

  test('a prefix that 3.1 predefines can be bound otherwise', () => {
    expect(ask('count(//math:w | //map:*)', { namespaces: { math: 'urn:k', map: 'urn:p' } })).toBe('4');
  });

  test('attributes reach functions, and variables and functions may have prefixes', () => {
    expect(ask('size(//@n) + $k:n', { functions: { size: (nodes) => nodes.length }, variables: { 'k:n': 1 } })).toBe(
      '3',
    );
    for (const [xpath, key] of [
      ['k:f()', '"k:f"'],
      ['z:f()', '"z:f"'],
      ['$k:v', '"k:v"'],
    ])
      expect(errorOf(() => ask(xpath)).message).toContain(`{ ${key}:`);
  });

  test('id() knows the same IDs', () => {
    const r = root('<r ID="top"><a xml:id="x"/><b id="no"/></r>').detach();
    expect(names(r.selectNodes('id("x no top")', { version }))).toBe('r a');
  });

  test('a detached element is the root element of its own paths', () => {
    const a = root('<r><a><b>t</b></a></r>').node(0).detach();
    expect(['/a/b', '/', '- -count(//a)', 'count(..)'].map((xpath) => a.valueOf(xpath, { version }))).toEqual([
      't',
      't',
      '1',
      '0',
    ]);
  });
});

test.each([
  ['//e[@i', 6],
  ['a b', 2],
  ['"open', 0],
  ['a/', 2],
  ['', 0],
  ['nope::a', 0],
  ['for $x in a return ]', 19],
])('%j is refused at %i', (xpath, position) => {
  const error = errorOf(() => DocumentHelper.createXPath(xpath));
  expect(error).toBeInstanceOf(InvalidXPathException);
  expect(error).toMatchObject({ code: 'XPATH_SYNTAX', expression: xpath, position });
});

test('deep expressions run up to the limit, and are refused past it', () => {
  const nest = (open, close, n) => `${open.repeat(n)}1${close.repeat(n)}`;
  const deep = root(`${'<a>'.repeat(1100)}${'</a>'.repeat(1100)}`);
  expect(deep.booleanValueOf(nest('a/a/a/a/a/a/a/a[', ']', 128))).toBe(true);
  expect(deep.booleanValueOf(nest(`${'self::*[1][1][1][1]/'.repeat(7)}self::*[`, ']', 127))).toBe(true);
  expect(deep.valueOf(Array(5000).fill('@x').join(' or '))).toBe('false');
  expect(deep.valueOf(Array(1000).fill('1').join('+'))).toBe('1000');
  expect(deep.valueOf(nest('(', ')', 32), { version: '3.1' })).toBe('1');
  for (const xpath of [
    nest('(', ')', 50_000),
    nest('a[', ']', 129),
    nest('-', '', 50_000),
    nest('1+', '', 50_000),
    `(1, ${nest('(', ')', 50_000)})`,
    nest('if (1) then 1 else ', '', 50_000),
  ]) {
    expect(codeOf(() => deep.valueOf(xpath))).toBe('XPATH_TOO_DEEP');
  }
});

test('a search for one node stops at the first hit, and a constant part runs once', () => {
  const document = read(`<r>${'<t k="1"><u/></t>'.repeat(200)}</r>`);
  const callsOf = (method, xpath) => {
    let calls = 0;
    document[method](xpath, { functions: { seen: () => ++calls > 0 } });
    return calls;
  };
  for (const xpath of [
    '//t[seen(.)]',
    '/r/t[seen(.)]/u',
    '//t[seen(.)]/u',
    '(//t[seen(.)])[1]',
    '//none | //t[seen(.)]',
  ]) {
    expect([callsOf('selectSingleNode', xpath), callsOf('booleanValueOf', xpath)], xpath).toEqual([1, 1]);
  }
  expect(callsOf('selectNodes', '//t[@k = /r[seen(.)]/t/@k]')).toBe(1);
});

test('repeated queries follow every kind of edit', () => {
  const document = read(`<r>${'<a><b/></a>'.repeat(500)}</r>`);
  const r = document.getRootElement();
  const count = () => Math.max(...Array.from({ length: 6 }, () => document.selectNodes('//b').length));
  const counts = [
    () => {},
    () => r.node(9).addElement('b'),
    () => r.node(0).detach(),
    () => r.node(0).node(0).setName('c'),
    () => r.addNamespace('', 'urn:d'),
  ].map((edit) => (edit(), count()));
  expect(counts).toEqual([500, 501, 500, 499, 0]);
});

test('3.1 orders and reads the children of a wide element as 1.0 does', () => {
  const document = read(`<r>${Array.from({ length: 60 }, (_, i) => `<t k="${i}">${i}<u/></t>-`).join('')}</r>`);
  const paths = (xpath, version) => document.selectNodes(xpath, { version }).map((node) => node.getUniquePath());
  for (const xpath of [
    '//t[@k > 40]/u | //t/@k | /r/text()',
    '//u/../preceding-sibling::t[2]',
    '//u/ancestor::r//node()',
    '//t[@k = 7]/following::u',
    '//t[string-length(..) > 160]',
  ]) {
    expect(paths(xpath, '3.1'), xpath).toEqual(paths(xpath, '1.0'));
  }
  expect(document.valueOf('(count(//t/..) + count(//u/..), string(/r))[2]')).toBe(document.valueOf('/r'));
});

test('an XPath object is reusable, and keeps its options', () => {
  const xpath = DocumentHelper.createXPath('//k:e[@n = $n][ok()]');
  xpath
    .setNamespaceURIs({ k: 'urn:e' })
    .setVariableContext({ n: 1 })
    .setFunctionContext({ ok: () => true });
  const document = read('<r xmlns="urn:e"><e n="1">7</e><e n="2">8</e></r>');
  const [first, second] = document.getRootElement().elements();
  expect([
    xpath.valueOf(document),
    xpath.numberValueOf(document, { variables: { n: 2 } }),
    xpath.booleanValueOf(document),
  ]).toEqual(['7', 8, true]);
  expect(
    [
      xpath.evaluate(document)[0],
      xpath.selectSingleNode(second),
      xpath.selectElement(second),
      xpath.selectElements(second)[0],
    ].every((node) => node === first),
  ).toBe(true);
  expect([xpath.matches(first), xpath.matches(second), xpath.getText()]).toEqual([true, false, '//k:e[@n = $n][ok()]']);
  expect(DocumentHelper.selectNodes('..', [first, second])).toHaveLength(1);
  expect([
    first.matches('@n = 1'),
    first.matches('1'),
    DocumentHelper.createXPathFilter('. > 7').matches(second),
    first.createXPath('.').matches(first),
  ]).toEqual([true, false, true, true]);
});

test('sorting is stable, and numbers sort as numbers', () => {
  const r = root('<r><a k="10"/><b k="9"/><c k="x"/><d k="9"/></r>');
  expect(
    [
      r.selectNodes('*', '@k'),
      r.selectNodes('*', 'number(@k)'),
      r.selectNodes('*', '@k * $s', true, { variables: { s: -1 } }),
    ].map(names),
  ).toEqual(['a b d c', 'c b d a', 'c a b']);
  expect(names(r.createXPath('*[@k = $k]').selectNodes(r, '-position()', { variables: { k: 9 } }))).toBe('b d');
  const nodes = [...r.elements()];
  DocumentHelper.sort(nodes, '@k', true);
  expect(names(nodes)).toBe('a b c');
});

test.each([
  ['//item/@n', ['9', '10', '1.5']],
  ['//div', ['4']],
  ['//none', []],
  ['count(//item) div 2', ['1.5']],
  ['//div = 4', ['true']],
  ['""', ['']],
  ['//item/upper-case(@id)', ['A', 'B', 'C']],
  ['(1e21, //div, xs:date("2024-02-29"))', ['1000000000000000000000', '4', '2024-02-29']],
])('selectValues(%j) gives strings', (xpath, expected) => expect(SHOP.selectValues(xpath)).toEqual(expected));

test('an array of strings or numbers is a variable, unless the version is 1.0', () => {
  const ids = (xpath, wanted, version) => SHOP.selectValues(xpath, { variables: { wanted }, version });
  expect(ids('//item[@id = $wanted]/@n', ['a', 'c'])).toEqual(['9', '1.5']);
  expect(ids('//item[@n = $wanted]/@id', [10, 1.5])).toEqual(['b', 'c']);
  expect(ids('//item[@id = $wanted]/@n', [])).toEqual([]);
  expect(codeOf(() => ids('$wanted', ['a'], '1.0'))).toBe('XPATH_TYPE');
});
