import { DocumentHelper } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, errorOf, names, read, root, runScript } from '../support/helpers.js';

const DOCUMENT = read(
  '<r xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="http://www.w3.org/2001/XMLSchema">' +
    '<a n="9">x</a><a n="10">y</a><b n="?"/></r>',
);
const ask = (xpath, options) => DOCUMENT.selectObject(xpath, { version: '3.1', ...options });

test.each([
  ['("1" cast as xs:integer, t:integer("2"), 3 instance of t:decimal)', [1, 2, true]],
  ['(: " (: nested :) $no no:prefix :) "$no // no:prefix"', '$no // no:prefix'],
  ['//a[1]/@n > //a[2]/@n', true],
  ['//a[1]/@n > number(//a[2]/@n)', false],
  ['"\uffef" lt "😀"', true],
  ['(7 idiv 2, 7 div 2, -7 mod 2, 1e0 div 0, 3000000000 + [1](1))', [3, 3.5, -1, Infinity, 3000000001]],
  ['(1e6, 1e-7, 0.0000001, -0e0, xs:float(0.1)) ! string()', ['1.0E6', '1.0E-7', '0.0000001', '-0', '0.1']],
  ['(1, 2) treat as xs:integer+', [1, 2]],
  ['map { 1: "a" } ! (. instance of map(xs:integer, xs:string), . instance of map(xs:string, item()))', [true, false]],
  ['[1, ()] ! (. instance of array(xs:integer?), . instance of array(xs:integer))', [true, false]],
  ['(abs#1 instance of function(*), 1 instance of function(*), () instance of empty-sequence())', [true, false, true]],
  ['(/) instance of document-node(element(r))', true],
  ['sort(/r/namespace::*/name())', ['t', 'xml', 'xs']],
  ['for $i in (2, 1) return ["a", "b"]?($i)', ['b', 'a']],
  ['let $name := //b ! name#0 return $name()', 'b'],
  ['let $f := format-integer(?, "00") return (1, 2) ! $f(.)', ['01', '02']],
  ['("b", "a") => sort() => string-join()', 'ab'],
  ['function-lookup(xs:QName("fn:" || "sort"), 1)((2, 1))', [1, 2]],
  ['(function-name(sort#1), function-lookup(xs:QName("fn:none"), 1)) ! string()', 'fn:sort'],
  [
    '//a/map { string(): (@n, ()) ! number(), 2: [(), (1, "b")] }',
    [
      { x: 9, 2: [null, [1, 'b']] },
      { y: 10, 2: [null, [1, 'b']] },
    ],
  ],
  ['map:merge(//a/map { string(): array { string(@n) } })', { x: ['9'], y: ['10'] }],
  ['map:entry("k", (1, xs:date("0050-01-01")))', { k: [1, new Date('0050-01-01')] }],
  ['map:entry("k", xs:dayTimeDuration("PT60M"))', { k: 'PT1H' }],
  ['(1 to 1000000000)[3]', 3],
  ['(1, 3)[xs:date("2024-03-0" || .) > xs:date("2024-03-31") - xs:dayTimeDuration("P29D")]', 3],
  [
    '(xs:yearMonthDuration("P1M") + xs:date("2024-01-31"), xs:time("01:00:00") - xs:dayTimeDuration(())) ! string()',
    '2024-02-29',
  ],
  ['(1, 2) ! day-from-date(xs:date("2024-02-28") + xs:dayTimeDuration("P" || . || "D"))', [29, 1]],
  ['(min(//a/string(@n)), max(("😀", "\uffef")), max(//none/string()))', ['10', '😀']],
  ['(xs:time("10:00:00Z"), xs:time("10:30:00+01:00")) => min() => string()', '10:30:00+01:00'],
  [
    '(xs:integer(-3.9), xs:integer(-0.5e0), xs:decimal(1e7) || "", 1e20 castable as xs:integer)',
    [-3, 0, '10000000', false],
  ],
  ['for $n in ("9", "10") return /r/*[/r/a[@n = $n] = .]/string()', ['x', 'y']],
])('%s is %j', (xpath, expected) => expect(ask(xpath)).toEqual(expected));

test.each([
  ['//*[@n > 1]', 'XPATH_TYPE', /FORG0001.*"\?"/],
  ['//a eq "x"', 'XPATH_TYPE', /one item, not 2/],
  ['upper-case(1)', 'XPATH_TYPE', /XPTY0004/],
  ['1/a', 'XPATH_TYPE', /takes nodes/],
  ['//a/(., 1)', 'XPATH_TYPE', /both nodes and other values/],
  ['1 treat as xs:string', 'XPATH_TYPE', /XPDY0050/],
  ['abs#1', 'XPATH_TYPE', /no JavaScript form/],
  ['map { "k": 1, //a[1]: 2, "x": 3 }', 'XPATH_FAILED', /XQDY0137/],
  ['xs:integer(number(//b/@n))', 'XPATH_FAILED', /FOCA0002.*NaN/],
  ['1 idiv 0', 'XPATH_FAILED', /FOAR0001/],
  ['xs:integer("9007199254740993")', 'XPATH_FAILED', /2\^53/],
  ['function() { . }()', 'XPATH_FAILED', /XPDY0002/],
  ['1 cast as xs:none', 'XPATH_FAILED', /no atomic type xs:none/],
  ['string(no-such(1 || 2))', 'UNKNOWN_FUNCTION', /function no-such\(\) for/],
  ['concat(sort(), 1)', 'UNKNOWN_FUNCTION', /sort\(\) that takes 0/],
  ['own:order((), ())', 'UNKNOWN_FUNCTION', /own:order/],
  ['doc("a.xml")', 'UNKNOWN_FUNCTION', /reads files/],
  ['<a/>', 'XPATH_SYNTAX', /XQuery/],
  ['map { 1: 2', 'XPATH_SYNTAX', /XPath 3.1 syntax/],
])('%s is refused', (xpath, code, message) =>
  expect(errorOf(() => ask(xpath))).toMatchObject({ code, message: expect.stringMatching(message) }),
);

test('a boolean result is the effective boolean value', () => {
  const values = ['(//a, 0)', '0e0', '[0](1)', '()', '"a" || ""'].map((xpath) => DOCUMENT.booleanValueOf(xpath));
  expect(values).toEqual([true, false, false, false, true]);
  for (const xpath of ['(0, 1)', '(0, "a")', 'current-date()', 'map {}']) {
    expect(codeOf(() => DOCUMENT.booleanValueOf(xpath))).toBe('XPATH_TYPE');
  }
});

test('a custom function runs once for each call, and replaces one of the library', () => {
  const seen = [];
  const functions = { day: (...args) => (seen.push(args), '2024-01-02'), sort: () => 'mine' };
  expect(DOCUMENT.valueOf('xs:date(day())', { functions })).toBe('2024-01-02');
  expect(ask('map { "k": (day(1), 2) }', { functions })).toEqual({ k: ['2024-01-02', 2] });
  expect(ask('count(//a[day(map { "k": (1, 2) })])', { functions })).toBe(2);
  expect(seen).toEqual([[], [1], [{ k: [1, 2] }], [{ k: [1, 2] }]]);
  expect([ask('sort(1)', { functions }), ask('sort(1)')]).toEqual(['mine', 1]);
});

test('one expression serves variables of every type', () => {
  const xpath = DocumentHelper.createXPath('string-join($v ! (. instance of xs:integer), " ")');
  const answers = [1, [1, 2 ** 40], 1.5, 'a', null, [1, 'a'], DOCUMENT].map((v) =>
    xpath.valueOf(DOCUMENT, { variables: { v } }),
  );
  expect(answers).toEqual(['true', 'true true', 'false', 'false', '', 'true false', 'false']);
  const other = root('<o><p/></o>');
  expect(names(ask('($other, //b)/(/*)', { variables: { other } }))).toBe('o r');
});

test('an absolute path reaches the top of a detached tree, whichever evaluator has its last step', () => {
  const a = root('<r><a><a/><b/></a></r>').node(0).detach();
  const paths = ['//(a | b)', '/a[[1](1)]', '//a[[true()](1)]', '//(.)[self::b]'];
  expect(paths.map((xpath) => names(a.selectNodes(xpath)))).toEqual(['a a b', 'a', 'a a', 'b']);
});

test('depth and length overflow no stack', () => {
  const deep = read(`${'<d>'.repeat(9000)}${'</d>'.repeat(9000)}`);
  expect(deep.selectObject('(count(//d/..), count(innermost(//d)), deep-equal(/, parse-xml(serialize(/))))')).toEqual([
    9000,
    1,
    true,
  ]);
  expect(ask('fold-left(1 to 5000, 0, function($a, $b) { $a + $b })')).toBe(12502500);
});

test('a compiled expression keeps no document alive', () => {
  const isKept = runScript(`
    import { DocumentHelper } from 'dom4ts';
    const query = (v) => {
      for (let i = 0; i < 3; i++) v.selectObject('for $a in //a return map { name($a): $v }', { variables: { v } });
      return new WeakRef(v);
    };
    const reference = (() => query(DocumentHelper.parseText('<r><a/></r>')))();
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(reference.deref() !== undefined);`);
  expect(isKept).toBe(false);
});
