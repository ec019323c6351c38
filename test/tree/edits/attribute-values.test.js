import { QName } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, root } from '../../support/helpers.js';

const SOURCE = '<r xmlns:k="urn:k" a="1" k:b="2"/>';

test.each([
  [(r) => r.addAttributes({ c: 3n, a: true, 'k:b': undefined }), '<r xmlns:k="urn:k" a="true" c="3"/>'],
  [(r) => r.addAttributes(new Map([['a', '"<']])), '<r xmlns:k="urn:k" a="&quot;&lt;" k:b="2"/>'],
  [(r) => r.addAttributes({ 'j:c': 3, 'xmlns:j': 'j' }), '<r xmlns:k="urn:k" xmlns:j="j" a="1" k:b="2" j:c="3"/>'],
  [(r) => r.addAttribute('a', undefined), '<r xmlns:k="urn:k" k:b="2"/>'],
  [(r) => r.removeAttribute('a').removeAttribute('k:b').removeAttribute('xmlns:k'), '<r/>'],
  [(r) => r.removeAttribute(QName.get('b', 'urn:k')), '<r xmlns:k="urn:k" a="1"/>'],
  [(r) => r.removeAttribute('b').removeAttribute('unbound:b'), SOURCE],
])('%s', (edit, expected) => expect(edit(root(SOURCE)).asXML()).toBe(expected));

test.each([
  [{ 'x="1" y': 2 }, 'ILLEGAL_NAME'],
  [{ 'j:c': 1 }, 'UNBOUND_PREFIX'],
  [{ c: '\0' }, 'ILLEGAL_CHARACTER'],
  [{ c: {} }, 'ILLEGAL_ARGUMENT'],
  [{ 'xmlns:k': 'urn:other' }, 'NAMESPACE_CONFLICT'],
])('%j is refused, with all that comes before it', (bad, code) => {
  const r = root(SOURCE);
  expect([codeOf(() => r.addAttributes({ xmlns: 'urn:d', a: null, z: 1, ...bad })), r.asXML()]).toEqual([code, SOURCE]);
});

test.each([['a="1"'], [null], [[['a', 1]]]])('%j is no record', (value) => {
  expect(codeOf(() => root('<r/>').addAttributes(value))).toBe('ILLEGAL_ARGUMENT');
});
