import { DocumentFactory, DocumentHelper, Namespace, QName } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, runScript } from '../support/helpers.js';

test('every way to ask for a name gives the same object', () => {
  const name = QName.get('a', Namespace.get('k', 'urn:k'));
  const factory = DocumentFactory.getInstance();
  for (const other of [QName.get('k:a', 'urn:k'), QName.get('a', 'k', 'urn:k'), factory.createQName('a', 'k', 'urn:k')])
    expect(other).toBe(name);
  expect(DocumentHelper.createQName('a', DocumentHelper.createNamespace('k', 'urn:k'))).toBe(name);
  expect(factory.getQNames()).toContain(name);
  expect([name.getName(), name.getQualifiedName(), name.getNamespacePrefix(), name.getNamespaceURI()]).toEqual([
    'a',
    'k:a',
    'k',
    'urn:k',
  ]);
  expect(QName.get('xml:lang').getNamespace()).toBe(Namespace.XML_NAMESPACE);
});

test('names are equal by local name and URI; namespaces by prefix and URI', () => {
  expect(QName.get('k:a', 'urn:k').equals(QName.get('a', 'urn:k'))).toBe(true);
  expect(QName.get('k:a', 'urn:k').equals(QName.get('k:a', 'urn:other'))).toBe(false);
  expect(Namespace.get('k', 'urn:k').equals(Namespace.get('k', 'urn:k'))).toBe(true);
  expect(Namespace.get('k', 'urn:k').equals(Namespace.get('urn:k'))).toBe(false);
});

test.each([
  ['ILLEGAL_NAME', () => QName.get('')],
  ['ILLEGAL_NAME', () => QName.get('1a')],
  ['ILLEGAL_NAME', () => QName.get('a:b:c', 'urn:k')],
  ['ILLEGAL_NAME', () => QName.get(undefined)],
  ['ILLEGAL_NAME', () => Namespace.get('a b', 'urn:k')],
  ['UNBOUND_PREFIX', () => QName.get('k:a')],
  ['ILLEGAL_NAMESPACE', () => Namespace.get('xml', 'urn:k')],
  ['ILLEGAL_NAMESPACE', () => Namespace.get('xmlns', 'urn:k')],
  ['ILLEGAL_NAMESPACE', () => Namespace.get('k', Namespace.XML_NAMESPACE.getURI())],
  ['ILLEGAL_CHARACTER', () => Namespace.get('k', 'urn:\0')],
])('refuses with %s (%#)', (code, run) => expect(codeOf(run)).toBe(code));

test('names that no one holds are collected', () => {
  const left = runScript(`
    import { DocumentFactory, QName } from 'dom4ts';
    for (let i = 0; i < 20000; i++) QName.get('n' + i, i % 2 ? 'urn:' + i : '');
    for (let i = 0; i < 4; i++) await new Promise((done) => setTimeout(() => done(gc())));
    console.log(DocumentFactory.getInstance().getQNames().length);`);
  expect(left).toBeLessThan(2000);
});

test('a name of millions of characters is checked to its end', () => {
  const name = 'é😀'.repeat(3e6);
  expect(QName.get(`p:${name}`, 'urn:p').getName()).toHaveLength(name.length);
  expect(codeOf(() => QName.get(`${name} `))).toBe('ILLEGAL_NAME');
});
