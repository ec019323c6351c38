import { DocumentHelper, Namespace, QName } from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, root } from '../../support/helpers.js';

test.each([
  [
    'a child joins the default namespace',
    '<k:r xmlns:k="urn:k" xmlns="urn:d"/>',
    (r) => r.addElement('c'),
    '<k:r xmlns:k="urn:k" xmlns="urn:d"><c/></k:r>',
  ],
  [
    'a child with a URI of its own',
    '<r/>',
    (r) => r.addElement('c', 'urn:c').addElement('d'),
    '<r><c xmlns="urn:c"><d/></c></r>',
  ],
  [
    'an element made in no namespace stays there',
    '<r xmlns="urn:d"/>',
    (r) => r.add(DocumentHelper.createElement('c')),
    '<r xmlns="urn:d"><c xmlns=""/></r>',
  ],
  [
    'declaring a default takes unqualified elements along',
    '<r><a><b/></a><c xmlns=""/></r>',
    (r) => r.addAttribute('xmlns', 'urn:d'),
    '<r xmlns="urn:d"><a><b/></a><c xmlns=""/></r>',
  ],
  [
    'setName keeps the namespace',
    '<r xmlns="urn:d"><a/></r>',
    (r) => r.node(0).setName('b'),
    '<r xmlns="urn:d"><b/></r>',
  ],
  [
    'createCopy keeps the namespace',
    '<r xmlns="urn:d"><a/></r>',
    (r) => r.add(r.node(0).createCopy('b')),
    '<r xmlns="urn:d"><a/><b/></r>',
  ],
  [
    'setQName replaces a declaration in its way',
    '<r xmlns="urn:d"><a/></r>',
    (r) => r.setQName(QName.get('r', 'urn:e')),
    '<r xmlns="urn:e"><a xmlns="urn:d"/></r>',
  ],
  [
    'an attribute gives up its prefix to the element',
    '<r xmlns:k="urn:k" k:a="1"/>',
    (r) => r.setQName(QName.get('k:r', 'urn:e')),
    '<k:r xmlns:k="urn:e" xmlns:ns1="urn:k" ns1:a="1"/>',
  ],
  [
    'an attribute without a prefix finds one',
    '<r xmlns:k="urn:k"/>',
    (r) => r.addAttribute(QName.get('a', 'urn:k'), '1'),
    '<r xmlns:k="urn:k" k:a="1"/>',
  ],
  [
    'setNamespace',
    '<r a="1"/>',
    (r) => r.attribute(0).setNamespace(Namespace.get('k', 'urn:k')),
    '<r xmlns:k="urn:k" k:a="1"/>',
  ],
  [
    'a removed declaration is written where it is needed',
    '<r xmlns:k="urn:k"><k:a/></r>',
    (r) => r.addAttribute('xmlns:k', null),
    '<r><k:a xmlns:k="urn:k"/></r>',
  ],
  [
    'a repeated declaration is written once',
    '<r xmlns:k="urn:k"/>',
    (r) => r.addElement('a').addNamespace('k', 'urn:k'),
    '<r xmlns:k="urn:k"><a/></r>',
  ],
])('%s', (_, before, change, after) => {
  const r = root(before);
  change(r);
  expect(r.asXML()).toBe(after);
});

test('a declaration cannot contradict a name on its element', () => {
  const r = root('<r xmlns="urn:d" xmlns:k="urn:k" k:a="1"/>');
  expect(codeOf(() => r.addNamespace('k', 'urn:other'))).toBe('NAMESPACE_CONFLICT');
  expect(codeOf(() => r.addNamespace('', 'urn:other'))).toBe('NAMESPACE_CONFLICT');
  expect(codeOf(() => r.addNamespace('j', ''))).toBe('ILLEGAL_NAMESPACE');
  expect(codeOf(() => r.addElement('j:a'))).toBe('UNBOUND_PREFIX');
});

test('lookups see what is in scope, and not what is hidden', () => {
  const e = root('<r xmlns:a="urn:1" xmlns:b="urn:1" xmlns:c="urn:1"><b:e xmlns:a="urn:2" xmlns:b="urn:1"/></r>').node(
    0,
  );
  const prefixes = (namespaces) => namespaces.map((namespace) => namespace.getPrefix()).join();
  expect(['a', 'c', 'xml', '', 'z'].map((prefix) => e.getNamespaceForPrefix(prefix)?.getURI().slice(0, 5))).toEqual([
    'urn:2',
    'urn:1',
    'http:',
    '',
    undefined,
  ]);
  expect([e.getNamespaceForURI('urn:1'), e.getNamespaceForURI('urn:3')]).toEqual([e.getNamespace(), null]);
  expect([e.getNamespacesForURI('urn:1'), e.declaredNamespaces(), e.additionalNamespaces()].map(prefixes)).toEqual([
    'b',
    'a,b',
    'a',
  ]);
  expect([e.getQName().getName(), e.getQualifiedName(), e.getNamespacePrefix(), e.nodeCount()]).toEqual([
    'e',
    'b:e',
    'b',
    0,
  ]);
});
