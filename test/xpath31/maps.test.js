import { DocumentHelper } from 'dom4ts';
import { describe, expect, test } from 'vitest';
import { errorOf, read } from '../support/helpers.js';

const DOCUMENT = read(
  '<r><a k="x" n="1" d="2024-01-01"/><a k="y" n="2" d="2024-01-02"/><a k="x" n="3" d="2024-01-01"/></r>',
);
const variables = {
  rates: { x: 1.5, y: 2, z: null },
  mixed: { x: 'text', least: 2, list: [7] },
  nodes: new Map([['y', DOCUMENT.getRootElement()]]),
};
const ask = (xpath) => DOCUMENT.selectObject(xpath, { variables });

// A map that has been in an array has no table, so fontoxpath looks into it.
describe.each([
  ['closures', '$1'],
  ['fontoxpath', '[$1](1)'],
])('a look into a map by %s', (_evaluator, wrapping) => {
  const written = (xpath) => xpath.replace(/«(.*?)»/g, wrapping);

  test.each([
    ['//a[«map { "x": true() }»(@k)]/number(@n)', [1, 3]],
    ['//a[«map { "x": 3, "y": 2 }»(@k)]/number(@n)', [2, 3]],
    ['//a[map:contains(«map { "y": () }», @k)]/number(@n)', 2],
    ['//a ! map:get(«map { 1: "one", 2e0: ("t", "wo") }», number(@n))', ['one', 't', 'wo']],
    ['«map { 1: "a" }»("1")', []],
    ['«map { 0e0 div 0: "a" }»(number("?"))', 'a'],
    ['«map { "x": 1, "y": 2 }»?(//@k, //@none)', [1, 2, 1]],
    ['//a ! «map { @k: string(@n) }»?x', ['1', '3']],
    ['let $m := «map:merge(//a/map { @k: number(@n) })» return //a/$m(@k)', [1, 2, 1]],
    ['let $m := «map:merge(for $a in //a return map:entry($a/@k, $a))» return $m?y/string(@d)', '2024-01-02'],
    ['let $m := «map { "x": 1 }» return ($m?x, map:size($m))', [1, 1]],
    ['for $n in (1, 2) return (let $m := «map { "x": $n }» return //a[1]/$m(@k))', [1, 2]],
    ['«map:merge((map { "x": 0e0 }, (), $rates))»?("x", "y")', [0, 2]],
    ['for-each(//@k, «map { "y": 1 }»)', 1],
    ['//a/(@n * «$rates»(@k))', [1.5, 4, 4.5]],
    ['(«$rates»?z, «$rates»?toString, map:contains(«$rates», "z"), «$rates»?y instance of xs:double)', [true, true]],
    ['//a[@n > «$mixed»?least]/(«$mixed»(@k), «$mixed»?list?1)', ['text', 7]],
    ['//a/«$nodes»(@k)/name()', 'r'],
  ])('%s is %j', (xpath, expected) => expect(ask(written(xpath))).toEqual(expected));

  test.each([
    ['«map { "x": 1 }»(//@k)', /XPTY0004/],
    ['«map { "x": 1 }»(//@none)', /XPTY0004/],
    ['«map { "x": 1, //a[1]/@k: 2 }»?x', /XQDY0137.*"x"/],
    ['map:size(«map { 1: 1, 1.0: 2 }»)', /XQDY0137/],
  ])('%s is refused', (xpath, message) => expect(errorOf(() => ask(written(xpath))).message).toMatch(message));
});

test('one expression serves records with values of every type', () => {
  const xpath = DocumentHelper.createXPath('string-join(("x", "y") ! $m(.), "|") || $m?x');
  const records = [{ x: 1 }, { x: 'a' }, { x: 1, y: 'b' }, {}, { x: true }];
  expect(records.map((m) => xpath.valueOf(DOCUMENT, { variables: { m } }))).toEqual([
    '11',
    'aa',
    '1|b1',
    '',
    'truetrue',
  ]);
});

test.each([
  ['QName("urn:a", "p:n")', 'QName("urn:a", "q:n")', 'QName("urn:b", "p:n")'],
  ['xs:date("2024-01-01")', 'xs:date(//a[1]/@d)', 'xs:date("2024-01-01Z")'],
  ['xs:dateTime("2024-01-01T12:00:00Z")', 'xs:dateTime("2024-01-01T13:00:00+01:00")', '"2024-01-01T12:00:00Z"'],
  ['xs:time("10:00:00")', 'xs:time("10:00:00.0")', 'xs:time("10:00:00.5")'],
  ['xs:dayTimeDuration("PT1H")', 'xs:duration("PT60M")', 'xs:yearMonthDuration("P1M")'],
])('the key %s is the same as %s, and not as %s', (key, same, other) => {
  const answers = ask(`let $m := map { ${key}: 1, "k": 0 } return array { for $key in (${same}, ${other}) return [
    $m($key), $m?($key), map:get($m, $key), map:contains($m, $key), map:size(map:remove($m, $key)),
    map:size(map:put($m, $key, 2)), map:merge(($m, map:entry($key, 2)), map { "duplicates": "combine" })($key),
    array:size(map:find($m, $key))] }`);
  expect(answers).toEqual([
    [1, 1, 1, true, 1, 2, [1, 2], 1],
    [null, null, null, false, 2, 3, 2, 0],
  ]);
  expect(ask(`map { ${key}: 1 }(${same})`)).toBe(1);
  expect(errorOf(() => ask(`map:size(map { ${key}: 1, ${same}: 2 })`)).message).toMatch(/XQDY0137/);
});

test('merging groups by date, and the keys stay dates', () => {
  const groups = 'map:merge(//a/map { xs:date(@d): number(@n) }, map { "duplicates": "combine" })';
  expect(ask(`map:for-each(${groups}, function($day, $n) { day-from-date($day), sum($n) })`)).toEqual([1, 4, 2, 2]);
});
