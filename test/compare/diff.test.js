import { NodeComparator, OutputFormat, SAXReader, canonicalize, diff } from 'dom4ts';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdit, edits, xmlSource } from '../support/documents.js';
import { read, root } from '../support/helpers.js';

const summary = (before, after, options) =>
  diff(read(before), read(after), options).map(({ kind, path }) => `${kind} ${path}`);
const list = (items) => `<r>${items.map((item) => `\n <i>${item}</i>`).join('')}\n</r>`;
const range = (length, make) => Array.from({ length }, (_, i) => make(i));

test.each([
  ['<r a="1" b="1" c="1"/>', '<r d="1" c="1" a="2"/>', ['changed /r/@a', 'removed /r/@b', 'added /r/@d']],
  ['<r><a>1</a><b><c/></b></r>', '<r><a>2</a><z><c/></z></r>', ['changed /r/a/text()', 'removed /r/b', 'added /r/z']],
  ['<r><!--a--><?p a?></r>', '<r><!--b--><?p b?></r>', ['changed /r/comment()', 'changed /r/processing-instruction()']],
  ['<a/>', '<b/>', ['removed /a', 'added /b']],
  ['<r>a<![CDATA[b]]></r>', '<r>a<![CDATA[c]]></r>', ['changed /r/text()[2]']],
  ['<r>\n <a/>\n</r>', '<r>\n\t<a/></r>', ['changed /r/text()', 'removed /r/text()[2]']],
  [list([...'ab']), list([...'nab']), ['added /r/i[1]']],
  [list([...'ab']), list([...'abn']), ['added /r/i[3]']],
  [list([...'ab']), list([...'bc']), ['removed /r/i[1]', 'added /r/i[2]']],
  [list([...'uxxx']), list([...'xxxu']), ['removed /r/i[1]', 'added /r/i[4]']],
  [list([...'xxxxx']), list([...'xyxzx']), ['changed /r/i[2]/text()', 'changed /r/i[4]/text()']],
  ['<r><e id="a">1</e></r>', '<r><e id="n">5</e><e id="a">2</e></r>', ['added /r/e[1]', 'changed /r/e[2]/text()']],
  [
    '<r><d><n>a</n><v>1</v></d><d><n>b</n><v>1</v></d></r>',
    '<r><d><n>b</n><v>2</v></d></r>',
    ['removed /r/d[1]', 'changed /r/d/v/text()'],
  ],
])('%j to %j', (before, after, expected) => expect(summary(before, after)).toEqual(expected));

test.each([
  ['the only child goes', '<g>\n  <a/>\n</g>', '<g>\n</g>', ['removed /g/a']],
  ['a first child comes', '<g> </g>', '<g>\n  <a/>\n</g>', ['added /g/a']],
  ['a word comes', '<g>\n <a>\n  <b/>\n </a>\n</g>', '<g>\n <a>\n  <b/>\n </a>\n word</g>', ['added /g/text()[2]']],
  ['xml:space comes', '<g>\n <a/>\n</g>', '<g xml:space="preserve">\n <a/>\n</g>', ['added /g/@xml:space']],
  ['a space comes between words', '<p><b/><i/></p>', '<p><b/> <i/></p>', ['added /p/text()']],
  ['an empty element gets a blank', '<g/>', '<g>\n</g>', ['added /g/text()']],
])('with ignoreWhitespace, layout is no entry when %s', (_, before, after, expected) => {
  expect(summary(before, after, { ignoreWhitespace: true })).toEqual(expected);
});

test.each([
  [list([...'abc']), list([...'cab']), []],
  [list([...'abb']), list([...'ba']), ['removed /r/i[3]']],
  [list([...'ab']), list([...'nba']), ['added /r/i[1]']],
  [list([...'abc']), list([...'cxa']), ['changed /r/i[2]/text()']],
  [
    '<r>\n<e id="a">1</e>\n\n<e id="b">2</e></r>',
    '<r>\n<e id="b">3</e>\n\n<e id="a">4</e></r>',
    ['changed /r/e[1]/text()', 'changed /r/e[2]/text()'],
  ],
])('with ignoreOrder, %j to %j', (before, after, expected) => {
  expect(summary(before, after, { ignoreOrder: true })).toEqual(expected);
});

test('with ignoreOrder, the entries are what one side has more of', () => {
  const items = fc.array(fc.nat(5), { maxLength: 30 });
  const document = (numbers) => root(`<r>${numbers.map((n) => `<e${n}/>`).join('')}</r>`);
  const count = (numbers, n) => numbers.filter((each) => each === n).length;
  fc.assert(
    fc.property(items, items, (a, b) => {
      const surplus = range(6, (n) => Math.abs(count(a, n) - count(b, n))).reduce((sum, each) => sum + each);
      expect(diff(document(a), document(b), { ignoreOrder: true })).toHaveLength(surplus);
      expect(document(a).isEqualNode(document(a.toReversed()), { ignoreOrder: true })).toBe(true);
    }),
  );
});

test('an entry has the nodes themselves, and two unlike nodes are one change', () => {
  const [a, b] = [root('<a k="1"><x/></a>'), root('<a k="2"/>')];
  const [changed, removed] = diff(a, b);
  expect([changed.before === a.attribute(0), changed.after === b.attribute(0)]).toEqual([true, true]);
  expect([removed.before === a.node(0), removed.after]).toEqual([true, null]);
  expect(diff(a, root('<b/>')).map(({ kind, path }) => [kind, path])).toEqual([['changed', '/b']]);
});

test('it is empty exactly for equal trees, and each path leads to its node', () => {
  const options = fc.record({
    ignoreWhitespace: fc.boolean(),
    ignoreComments: fc.boolean(),
    ignoreOrder: fc.boolean(),
  });
  fc.assert(
    fc.property(xmlSource, edits, options, (source, steps, chosen) => {
      const [before, after] = [read(source), read(source)];
      fc.pre(steps.every((step) => applyEdit(after, step)));
      const differences = diff(before, after, chosen);
      expect(differences.length === 0).toBe(before.isEqualNode(after, chosen));
      if (canonicalize(before, { comments: true }) === canonicalize(after, { comments: true })) {
        expect(diff(before, after)).toEqual([]);
      }
      for (const entry of differences) {
        expect((entry.after ? after : before).selectSingleNode(entry.path)).toBe(entry.after ?? entry.before);
      }
    }),
  );
});

test('what it leaves unreported is the same on both sides, in the same order', () => {
  const items = fc.array(fc.nat(5), { maxLength: 400, size: 'max' });
  const document = (numbers) => root(`<r>${numbers.map((n) => `<e${n}/>`).join('')}</r>`);
  fc.assert(
    fc.property(items, items, (first, second) => {
      const [before, after] = [document(first), document(second)];
      for (const entry of diff(before, after)) (entry.before ?? entry.after).detach();
      expect(before.getInnerXML()).toBe(after.getInnerXML());
    }),
    { numRuns: 25 },
  );
});

test.each([
  ['distinct items', (i) => i],
  ['items that repeat', (i) => (i * i) % 7],
])('many changes among %s are still one entry each', (_, make) => {
  const items = range(6000, make);
  const fewer = items.filter((_, i) => i % 20 !== 10);
  expect(summary(list(items), list(fewer)).map((line) => line.split(' ')[0])).toEqual(range(300, () => 'removed'));
  expect(summary(list(items), list(items.map((item, i) => (i % 20 === 10 ? 'changed' : item))))).toHaveLength(300);
  expect(summary(list(items), list([...range(500, (i) => `new ${i}`), ...items.slice(0, -1)]))).toHaveLength(501);
});

test('records that have all changed are paired by what identifies them', () => {
  const rows = (ids, year) => `<r>${ids.map((id) => `<e id="${id}" year="${year}"/>`).join('')}</r>`;
  const lines = summary(
    rows(
      range(1000, (i) => i),
      1,
    ),
    rows(
      range(1000, (i) => i - 1),
      2,
    ),
  );
  expect(lines.filter((line) => !line.endsWith('@year'))).toEqual(['added /r/e[1]', 'removed /r/e[1000]']);
});

test('comparing works 9,000 levels deep', () => {
  const [a, b] = ['x', 'y'].map((text) => read(`${'<a>'.repeat(9000)}${text}${'</a>'.repeat(9000)}`));
  expect([diff(a, b).length, a.isEqualNode(b), new NodeComparator().compare(a, b)]).toEqual([1, false, -1]);
  expect(canonicalize(a)).toBe(a.getRootElement().asXML());
});

test.each([
  {
    cause: 'a namespace',
    before: '<r xmlns:p="urn:1"><g><p:a/></g></r>',
    after: '<r xmlns:p="urn:2"><g><p:a/></g></r>',
  },
  {
    cause: 'a prefix in a value',
    before: '<r xmlns:p="urn:1"><g><a type="p:T"/></g></r>',
    after: '<r xmlns:p="urn:2"><g><a type="p:T"/></g></r>',
  },
  {
    cause: 'a default of the DTD',
    before: '<!DOCTYPE r [<!ATTLIST a k CDATA "1">]><r><g><a/></g></r>',
    after: '<!DOCTYPE r [<!ATTLIST a k CDATA "2">]><r><g><a/></g></r>',
  },
  {
    cause: 'mixed content in the DTD',
    before: '<!DOCTYPE r [<!ELEMENT g (#PCDATA|a)*>]><r><g>\n<a/>\n</g></r>',
    after: '<r><g>\n<a/>\n</g></r>',
  },
])('the same bytes differ through $cause', ({ before, after }) => {
  expect(diff(read(before), read(after), { ignoreWhitespace: true })).not.toEqual([]);
});

test("the same bytes differ through the reader's settings", () => {
  const source = '<r><g> <a> </a><!--c--></g></r>';
  for (const settings of [{ stripWhitespaceText: true }, { ignoreComments: true }]) {
    expect(diff(read(source), new SAXReader(settings).read(source))).not.toEqual([]);
  }
});

test('it gives the same entries whether or not the nodes have been made', () => {
  const options = fc.record({
    ignoreWhitespace: fc.boolean(),
    ignoreComments: fc.boolean(),
    ignoreOrder: fc.boolean(),
  });
  const made = (document) => (document.selectNodes('//node() | //@*'), document);
  fc.assert(
    fc.property(xmlSource, edits, options, fc.boolean(), (source, steps, chosen, isPretty) => {
      const edited = read(source);
      const before = edited.asXML();
      fc.pre(steps.every((step) => applyEdit(edited, step)) && edited.getRootElement() !== null);
      const after = edited.asXML(isPretty ? OutputFormat.createPrettyPrint() : undefined);
      const entries = (a, b) => diff(a, b, chosen).map(({ kind, path }) => `${kind} ${path}`);
      const expected = entries(made(read(before)), made(read(after)));
      expect(entries(read(before), read(after))).toEqual(expected);
      expect(entries(made(read(before)), read(after))).toEqual(expected);
      expect(expected.length === 0).toBe(read(before).isEqualNode(read(after), chosen));
    }),
  );
});
