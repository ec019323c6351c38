import { inspect } from 'node:util';
import * as dom4ts from 'dom4ts';
import { expect, test } from 'vitest';
import { names, read, root } from '../../support/helpers.js';

const { DocumentHelper, Node, OutputFormat, QName, VisitorSupport } = dom4ts;
const EVERY_KIND = '<!DOCTYPE r SYSTEM "r.dtd"><r xmlns:k="urn:k" a="1">t<![CDATA[c]]><!--m--><?p d?>&e;</r>';

function everyKind() {
  const document = read(EVERY_KIND);
  const r = document.getRootElement();
  return [document, document.getDocType(), r, r.attribute(0), r.selectSingleNode('namespace::k'), ...r.content()];
}

test('each kind of node knows its type, name and text', () => {
  expect(
    everyKind().map((node) => [
      node.getNodeType(),
      node.getNodeTypeName(),
      node.getName(),
      node.getText(),
      node.asXML().slice(0, 28),
    ]),
  ).toEqual([
    [Node.DOCUMENT_NODE, 'Document', null, '', '<?xml version="1.0" encoding'],
    [Node.DOCUMENT_TYPE_NODE, 'DocumentType', 'r', '', '<!DOCTYPE r SYSTEM "r.dtd">'],
    [Node.ELEMENT_NODE, 'Element', 'r', 'tc', '<r xmlns:k="urn:k" a="1">t<!'],
    [Node.ATTRIBUTE_NODE, 'Attribute', 'a', '1', 'a="1"'],
    [Node.NAMESPACE_NODE, 'Namespace', 'k', 'urn:k', 'xmlns:k="urn:k"'],
    [Node.TEXT_NODE, 'Text', null, 't', 't'],
    [Node.CDATA_SECTION_NODE, 'CDATA', null, 'c', '<![CDATA[c]]>'],
    [Node.COMMENT_NODE, 'Comment', null, 'm', '<!--m-->'],
    [Node.PROCESSING_INSTRUCTION_NODE, 'ProcessingInstruction', 'p', 'd', '<?p d?>'],
    [Node.ENTITY_REFERENCE_NODE, 'Entity', 'e', '', '&e;'],
  ]);
});

test('each type guard passes its own kinds only', () => {
  const passing = (guard) =>
    [...everyKind(), null, {}, 'r'].filter((value) => dom4ts[guard](value)).map((node) => node.getNodeTypeName());
  for (const kind of [
    'Document',
    'DocumentType',
    'Element',
    'Attribute',
    'Text',
    'CDATA',
    'Comment',
    'ProcessingInstruction',
    'Entity',
  ]) {
    expect(passing(`is${kind}`)).toEqual([kind]);
  }
  expect(passing('isNamespaceNode')).toEqual(['Namespace']);
  expect(passing('isBranch')).toEqual(['Document', 'Element']);
  expect(passing('isCharacterData')).toEqual(['Text', 'CDATA', 'Comment']);
  expect(passing('isNode')).toHaveLength(10);
});

test('every kind of node reaches its document, and answers queries', () => {
  const nodes = everyKind();
  for (const node of nodes) {
    expect(node.getDocument()).toBe(nodes[0]);
    expect(node.valueOf('/r/@a')).toBe('1');
    expect(node.valueOf('string-join(/r/@a)')).toBe('1');
    expect(node.asXPathResult(null)).toBe(node);
    expect(node.valueOf()).toBe(node);
  }
  const kindsWhere = (test) => nodes.filter(test).map((node) => node.getNodeTypeName());
  expect(kindsWhere((node) => node.getParent() === null)).toEqual(['Document', 'DocumentType', 'Element']);
  expect(kindsWhere((node) => !node.supportsParent())).toEqual(['Document', 'DocumentType']);
  expect(kindsWhere((node) => node.hasContent())).toEqual(['Document', 'Element']);
  expect(kindsWhere((node) => node.isReadOnly())).toEqual(['Namespace']);
});

test('a logged node is one short line', () => {
  const r = root(`<r a="1" b="2" c="3" d="4"><t>${'long '.repeat(100)}</t><e/></r>`);
  expect(inspect(r)).toBe('Element <r a="1" b="2" c="3" …> (2 children)');
  expect(inspect(r.element('t')).length).toBeLessThan(90);
  expect(`${r.getDocument()}`).toBe('Document <r>');
});

test('children and attributes are found by local name, qualified name or QName', () => {
  const r = root('<r xmlns:k="urn:k" k:a="1" a="2" k:b="3"><k:e> x  y </k:e><e>z</e></r>');
  expect(['a', 'k:a', 'b', QName.get('a', 'urn:k'), 'j:a'].map((name) => r.attributeValue(name))).toEqual([
    '2',
    '1',
    '3',
    '1',
    null,
  ]);
  expect(r.attributeValue('none', 'fallback')).toBe('fallback');
  expect(['e', 'k:e', QName.get('e'), undefined].map((name) => r.elements(name).length)).toEqual([2, 1, 1, 2]);
  expect([r.elementText('e'), r.elementTextTrim('e'), r.elementText('none')]).toEqual([' x  y ', 'x y', null]);
  expect([names(r.elementIterator()), names(r.attributeIterator()), names(r.nodeIterator())]).toEqual([
    'e e',
    'a a b',
    'e e',
  ]);
  expect([r.attributeCount(), r.attribute(3), r.attribute(-1), r.node(2), r.node(0.5)]).toEqual([
    3,
    null,
    null,
    null,
    null,
  ]);
  expect([r.isRootElement(), r.isTextOnly(), r.hasMixedContent(), r.element('e').isTextOnly()]).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

test('text is read from one level, or from all below', () => {
  const r = root('<r> a <b>b<!--no--></b><![CDATA[ c]]>\n</r>');
  expect([r.getText(), r.getTextTrim(), r.getStringValue()]).toEqual([' a  c\n', 'a c', ' a b c\n']);
});

test('paths', () => {
  const r = root('<r xmlns:k="urn:k"><a/><a k:x="1">t<b/>u</a><d xmlns="urn:d"/></r>');
  const pathsOf = (xpath, context) =>
    ['getPath', 'getUniquePath'].map((method) => r.selectSingleNode(xpath)[method](context));
  expect(pathsOf('a[2]/text()[2]')).toEqual(['/r/a/text()', '/r/a[2]/text()[2]']);
  expect(pathsOf('a/@*')).toEqual(['/r/a/@k:x', "/r/a[2]/@*[name()='k:x']"]);
  expect(pathsOf('*[3]')).toEqual(["/r/*[name()='d']", "/r/*[name()='d']"]);
  expect(pathsOf('a/b', r)).toEqual(['a/b', 'a[2]/b']);
  expect(pathsOf('.', r)).toEqual(['.', '.']);
  expect(pathsOf('/')).toEqual(['/', '/']);
});

test('a unique path also selects entity references, and works in a detached tree', () => {
  const r = root(EVERY_KIND).detach();
  for (const node of [r, ...r.content()]) expect(r.selectNodes(node.getUniquePath())[0]).toBe(node);
});

test('elementByID knows xml:id, ID and the DTD', () => {
  const document = read(
    '<!DOCTYPE r [<!ATTLIST c key ID #IMPLIED>]><r><a xml:id="1"/><b ID="2"/><c key="k"/><d key="x" id="y"/></r>',
  );
  expect(['1', '2', 'k', 'x', 'y'].map((id) => document.elementByID(id)?.getName())).toEqual([
    'a',
    'b',
    'c',
    undefined,
    undefined,
  ]);
});

test('a visitor sees every kind in order, and may detach as it goes', () => {
  const seen = [];
  const visitor = new VisitorSupport();
  for (const method of Object.getOwnPropertyNames(VisitorSupport.prototype).filter((name) =>
    name.startsWith('visit'),
  )) {
    visitor[method] = (node) => {
      seen.push(method.slice('visit'.length));
      if (method === 'visitText') node.detach();
    };
  }
  read(EVERY_KIND).accept(visitor);
  expect(seen.join(' ')).toBe(
    'Document DocumentType Element Attribute Namespace Text CDATA Comment ProcessingInstruction Entity',
  );
});

test('everything works 10,000 levels deep', () => {
  const xml = `${'<d>'.repeat(10_000)}x${'</d>'.repeat(10_000)}`;
  const document = read(xml, { preserveFormatting: true, trackLocations: true });
  const deepest = document.selectElement('//d[not(d)]');
  expect(document.selectSingleNode(deepest.getUniquePath())).toBe(deepest);
  expect(deepest.numberValueOf('count(ancestor::* | //d//d | preceding::* | following::*)')).toBe(10_000);
  expect(DocumentHelper.createPattern('/d//d').matches(deepest)).toBe(true);
  expect(document.asXML(OutputFormat.createCompactFormat())).toContain(xml);
  document.accept(new VisitorSupport());
  new dom4ts.Stylesheet().run(document);
  document.normalize();
  deepest.setText('y');
  expect(document.clone().asXML()).toBe(xml.replace('x', 'y'));
});
