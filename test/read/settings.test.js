import { SAXReader } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf } from '../support/helpers.js';

test('whitespace and comments can be dropped', () => {
  const reader = new SAXReader().setStripWhitespaceText(true).setIgnoreComments(true);
  const r = reader.read('<r>\n <a>x<!--c--> <!--c-->y</a> <p xml:space="preserve"> <b> </b></p></r>').getRootElement();
  expect([r.asXML(), r.element('a').nodeCount()]).toEqual([
    '<r><a>x y</a><p xml:space="preserve"> <b> </b></p></r>',
    1,
  ]);
});

test.each([
  [{ preserveFormating: true }],
  [{ limits: { dept: 1 } }],
  [{ limits: { entityDepth: 1e6 } }],
  [{ entityResolver: {} }],
])('the settings %j are refused', (settings) => {
  expect(codeOf(() => new SAXReader(settings))).toBe('ILLEGAL_ARGUMENT');
});
