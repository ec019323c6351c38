import { DocumentHelper } from 'dom4ts';
import { expect, test } from 'vitest';
import { read, root } from '../../support/helpers.js';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const inScope = (xml) => root(`<r xmlns:k="urn:k" xmlns:f="urn:f">${xml}</r>`).node(0);
const declared = (element) => element.declaredNamespaces().map((each) => each.getPrefix());

test.each([
  ['<a t="k:T"/>', ['k']],
  ['<a><b><c> f:Late </c></b></a>', ['f']],
  ['<a>f<![CDATA[:Late]]></a>', ['f']],
  ['<a types="k:A f:B"/>', ['k', 'f']],
  ['<a select="child::k:*[-f:n(.)]"/>', ['k', 'f']],
  ['<a Requires="k"/>', ['k']],
  ['<a xmlns:mc="urn:mc" mc:Ignorable="f k"/>', ['mc', 'f', 'k']],
  ['<a name="k" url="k://host" urn="urn:k:x" other="ok:T">k: text</a>', []],
  ['<a>k:T<b/></a>', []],
  ['<a><b xmlns:k="urn:own" t="k:T"/></a>', []],
  ['<a><b xmlns:k="urn:own" t="k:T"/><c t="k:T"/></a>', ['k']],
])('%s takes along %j', (xml, prefixes) => {
  expect(declared(inScope(xml).createCopy())).toEqual(prefixes);
});

test.each([
  ['clone', (a) => a.clone()],
  ['createCopy with a name', (a) => a.createCopy('b')],
  ['appendContent', (a) => (parent) => parent.appendContent(a.getParent())],
  ['setContent', (a) => (parent) => parent.setContent([a])],
  ['detach', (a) => a.detach()],
  ['replaceWith', (a) => (a.replaceWith(DocumentHelper.createElement('b')), a)],
  ['clearContent', (a) => (a.getParent().clearContent(), a)],
  ['being left out of setContent', (a) => (a.getParent().setContent([]), a)],
])('a prefix survives %s, even into a scope that binds it otherwise', (_, take) => {
  const target = root('<t xmlns:k="urn:other"/>');
  const taken = take(inScope('<a><code>k:T</code></a>'));
  if (typeof taken === 'function') taken(target);
  else target.add(taken);
  expect(read(target.asXML()).selectElement('//code').getNamespaceForPrefix('k').getURI()).toBe('urn:k');
});

test('an xsi:type with no prefix keeps the default namespace', () => {
  const element = root(`<r xmlns="urn:d" xmlns:k="urn:k" ${XSI}><k:a xsi:type="T"/></r>`).node(0).detach();
  expect(element.getNamespaceForPrefix('').getURI()).toBe('urn:d');
});

test('a move or a copy within the scope declares nothing', () => {
  const document = read('<r xmlns:k="urn:k"><a  t="k:T"/><b/></r>', { preserveFormatting: true });
  const [a, b] = document.getRootElement().elements();
  const copy = a.detach().clone();
  b.add(a);
  expect(document.asXML()).toBe('<r xmlns:k="urn:k"><b><a  t="k:T"/></b></r>');
  b.add(copy);
  expect([declared(a), declared(copy)]).toEqual([[], []]);
  expect(declared(a.detach())).toEqual(['k']);
});

test.each([
  ['appendAttributes', (to, from) => to.appendAttributes(from)],
  ['setAttributes', (to, from) => to.setAttributes(from.attributes())],
])('%s brings the prefixes of values, unless the element needs them as they are', (_, copy) => {
  const uriAfter = (source) => {
    const to = root(source).node(0);
    copy(to, inScope('<a t="k:T"/>'));
    return [to.getNamespaceForPrefix('k').getURI(), declared(to)];
  };
  expect(uriAfter('<r><b/></r>')).toEqual(['urn:k', ['k']]);
  expect(uriAfter('<r xmlns:k="urn:k"><b/></r>')).toEqual(['urn:k', []]);
  expect(uriAfter('<r xmlns:k="urn:other"><b/></r>')).toEqual(['urn:k', ['k']]);
  expect(uriAfter('<r xmlns:k="urn:other"><b>k:U</b></r>')).toEqual(['urn:other', []]);
  expect(uriAfter('<r xmlns:k="urn:other"><k:b/></r>')).toEqual(['urn:other', []]);
});
