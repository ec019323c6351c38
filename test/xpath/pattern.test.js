import { DocumentHelper, Node } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, read } from '../support/helpers.js';

const DOCUMENT = read(
  '<r xmlns:k="urn:k"><a k="1">t<b/><a><c><b ID="x"><c/></b></c></a></a><k:a/><b/><b k="2"/><!--c--><?p?></r>',
);

test.each([
  ['a', 0],
  ['@k', 0],
  ['processing-instruction("p")', 0],
  ['k:*', -0.25],
  ['*', -0.5],
  ['@*', -0.5],
  ['node()', -0.5],
  ['text()', -0.5],
  ['a/b', 0.5],
  ['a//b', 0.5],
  ['r/a//c//c', 0.5],
  ['/r/a', 0.5],
  ['//b', 0.5],
  ['/', 0.5],
  ['b[2]', 0.5],
  ['b[last()]', 0.5],
  ['*[@k]/text()', 0.5],
  ['id("x")/c', 0.5],
  ['a | b[@k = "|"] | comment()', 0.5],
])('%s matches what it selects from some ancestor, with priority %d', (text, priority) => {
  const pattern = DocumentHelper.createPattern(text);
  const all = DOCUMENT.selectNodes('/ | //node() | //@*');
  const paths = (nodes) => nodes.map((node) => node.getUniquePath());
  const selected = DocumentHelper.selectNodes(text, all);
  expect(selected.length).toBeGreaterThan(0);
  expect(
    paths(all.filter((node) => DocumentHelper.createPattern(text, { namespaces: { k: 'urn:k' } }).matches(node))),
  ).toEqual(paths(selected));
  expect(pattern.getPriority()).toBe(priority);
});

test('a union tells its parts', () => {
  const parts = DocumentHelper.createPattern('a[b | c] | @k').getUnionPatterns();
  expect(parts.map((part) => [part.getText(), part.getMatchType(), part.getMatchesNodeName()])).toEqual([
    ['a[b | c]', Node.ELEMENT_NODE, 'a'],
    ['@k', Node.ATTRIBUTE_NODE, 'k'],
  ]);
});

test('a bar or a bracket in a string does not part a union', () => {
  const parts = DocumentHelper.createPattern(`a[. = "]|"]|\n b[. = '[']`).getUnionPatterns();
  expect(parts.map((part) => part.getText())).toEqual(['a[. = "]|"]', `b[. = '[']`]);
});

test.each(['..', 'following::a', '1 + 1'])('%s is no pattern', (text) =>
  expect(codeOf(() => DocumentHelper.createPattern(text))).toBe('INVALID_PATTERN'),
);

test.each([`@k='2'`, `.[@k='2']`, '.[@k][@k > 1]', '@k and not(*)', '.[@k = 2] | none'])(
  '%s is a condition',
  (text) => {
    const pattern = DocumentHelper.createPattern(text);
    const matching = DOCUMENT.selectNodes('/ | //node() | //@*').filter((node) => pattern.matches(node));
    expect(matching.map((node) => node.getUniquePath())).toEqual(['/r/b[2]']);
    expect([pattern.getPriority(), pattern.getMatchType(), pattern.getText()]).toEqual([0.5, Node.ANY_NODE, text]);
  },
);

test('a prefix from the document matches only where it is declared', () => {
  const nodes = read('<r><a/><k:a xmlns:k="urn:k"/></r>').selectNodes('//*');
  expect(nodes.map((node) => DocumentHelper.createPattern('k:a').matches(node))).toEqual([false, false, true]);
});

test('a pattern can begin with a function named key', () => {
  const functions = { key: (_name, value) => DOCUMENT.selectNodes('//*[@k = $value]', { variables: { value } }) };
  const matching = (text) => {
    const pattern = DocumentHelper.createPattern(text, { functions });
    return DOCUMENT.selectNodes('//*').flatMap((node) => (pattern.matches(node) ? node.getUniquePath() : []));
  };
  expect(matching('key("k", "2")')).toEqual(['/r/b[2]']);
  expect(matching('key("k", "1")//c//c')).toEqual(['/r/a/a/c/b/c']);
});
