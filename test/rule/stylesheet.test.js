import { DocumentHelper, Rule, Stylesheet } from 'dom4ts';
import { expect, test } from 'vitest';
import { read } from '../support/helpers.js';

const DOCUMENT = read('<r k="v"><a>1</a><b n="x"><a>2</a></b><!--c--></r>');

function outputOf(setUp) {
  const stylesheet = new Stylesheet();
  const out = [];
  const add = (pattern, label, configure = (rule) => rule) => {
    const rule = configure(new Rule(pattern, typeof label === 'string' ? () => out.push(label) : label));
    stylesheet.addRule(rule);
    return rule;
  };
  setUp({ stylesheet, add, out });
  stylesheet.run(DOCUMENT);
  return out.join(' ');
}

test('the default rules pass attributes and text to the value-of action', () => {
  expect(
    outputOf(({ stylesheet, out }) => stylesheet.setValueOfAction({ run: (node) => out.push(node.getText()) })),
  ).toBe('v 1 x 2');
});

test('precedence wins, then priority, then the later rule', () => {
  expect(
    outputOf(({ add }) => [add('b/a', 'specific'), add('a', 'early'), add(DocumentHelper.createPattern('a'), 'late')]),
  ).toBe('late specific');
  expect(outputOf(({ add }) => [add('a', 'set', (rule) => rule.setPriority(1)), add('b/a', 'specific')])).toBe(
    'set set',
  );
  expect(
    outputOf(({ add }) => [
      add('a', 'import', (rule) => rule.setImportPrecedence(1)),
      add('a', 'set', (rule) => rule.setPriority(9)),
    ]),
  ).toBe('import import');
  expect(outputOf(({ add }) => [add('a | b/a', 'union'), add('a', 'late')])).toBe('late union');
});

test('applyTemplates goes on with children or a selection, in a mode', () => {
  const output = outputOf(({ stylesheet, add }) => {
    add('r', (node) => {
      stylesheet.applyTemplates(node, 'toc');
      stylesheet.applyTemplates(node, DocumentHelper.createXPath('b/a'));
    });
    add('a', 'entry', (rule) => rule.setMode('toc'));
    add('a', 'body');
  });
  expect(output).toBe('entry entry body');
  expect(
    outputOf(({ stylesheet, add }) => [
      add('a', 'm', (rule) => rule.setMode('m')),
      add('a', 'plain'),
      stylesheet.setModeName('m'),
    ]),
  ).toBe('m m');
});

test('rules can be removed', () => {
  expect(outputOf(({ stylesheet, add }) => [add('comment()', 'c'), stylesheet.removeRule(add('a | b', 'gone'))])).toBe(
    'c',
  );
  expect(outputOf(({ stylesheet, add }) => [add('a', 'gone'), stylesheet.clear()])).toBe('');
});
