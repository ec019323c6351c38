import * as dom4ts from 'dom4ts';
import { expect, test } from 'vitest';
import { read, root } from '../support/helpers.js';

const { DocumentFactory, DOMReader, SAXReader } = dom4ts;
const KINDS = {
  Document: 'Document',
  DocType: 'DocumentType',
  Element: 'Element',
  Text: 'Text',
  CDATA: 'CDATA',
  Comment: 'Comment',
  Entity: 'Entity',
  ProcessingInstruction: 'ProcessingInstruction',
  Attribute: 'Attribute',
};

// Its nodes have fields that a subclass might well choose, to show that they collide with nothing.
class Factory extends DocumentFactory {}
for (const [method, kind] of Object.entries(KINDS)) {
  class Mine extends dom4ts[`Default${kind}`] {
    isMine = true;
    name = 'mine';
    value = 'mine';
    parent = 'mine';
  }
  Factory.prototype[`create${method}`] = (...args) => new Mine(...args.slice(kind === 'Attribute' ? 1 : 0));
}

const allNodes = (document) => [...document.selectNodes('/ | //node() | //@*'), document.getDocType()];
const XML = '<!DOCTYPE r SYSTEM "r.dtd"><r a="1">t<![CDATA[c]]><!--m--><?p d?>&e;<b/></r>';

test("a subclass's nodes come out of parsing, building and copying", () => {
  const document = new SAXReader(new Factory()).read(XML);
  document
    .getRootElement()
    .addElement('n')
    .addAttribute('a', '1')
    .addText('t')
    .addCDATA('c')
    .addComment('m')
    .addEntity('e')
    .addProcessingInstruction('p', '');
  for (const each of [document, document.clone()]) expect(allNodes(each).filter((node) => !node.isMine)).toEqual([]);
  expect(document.valueOf('string-join((//@a, name(/*)))')).toBe('11r');
});

test('an element made directly by the factory remembers it', () => {
  const factory = new Factory();
  const element = factory.createElement('k:a', 'urn:k');
  expect([
    element.getNamespaceURI(),
    element.addElement('b').isMine,
    factory.createDocument().addElement('r').isMine,
  ]).toEqual(['urn:k', true, true]);
});

test("they do not leak into another factory's tree", () => {
  const mine = root(XML, { documentFactory: new Factory() });
  const plain = read(XML);
  plain.getRootElement().appendContent(mine);
  plain.getRootElement().addElement('b');
  expect(allNodes(plain).filter((node) => node.isMine)).toEqual([]);
});

test('readers tell their factory', () => {
  const factory = new Factory();
  for (const reader of [new SAXReader(), new DOMReader()]) {
    expect(reader.getDocumentFactory()).toBe(DocumentFactory.getInstance());
    expect(reader.setDocumentFactory(factory).getDocumentFactory()).toBe(factory);
  }
});

test("a factory's prefixes serve its own nodes only", () => {
  const factory = new DocumentFactory();
  factory.setXPathNamespaceURIs({ '': 'urn:d' });
  const xml = '<r xmlns="urn:d">t</r>';
  expect([
    read(xml, { documentFactory: factory }).valueOf('/r'),
    read(xml).valueOf('/r'),
    factory.createXPath('/r').valueOf(read(xml)),
  ]).toEqual(['t', '', 't']);
  expect(factory.getXPathNamespaceURIs()).toEqual({ '': 'urn:d' });
});

test('clone keeps the class of every kind of node, even with no factory at hand', () => {
  for (const node of allNodes(new SAXReader(new Factory()).read(XML))) {
    const copy = node.clone().clone();
    expect([copy.constructor, copy.asXML()]).toEqual([node.constructor, node.clone().asXML()]);
  }
  class Loose extends dom4ts.DefaultElement {}
  expect(root('<r/>').add(new Loose('a')).clone().node(0)).toBeInstanceOf(Loose);
});

test('attributes that a factory presets act as defaults, and are not doubled in a copy', () => {
  class Stamping extends DocumentFactory {
    createElement(name) {
      return super.createElement(name).addAttribute('made', 'here');
    }
  }
  const r = root('<r made="there"><a/></r>', { documentFactory: new Stamping() });
  expect([r.asXML(), r.createCopy().asXML()]).toEqual(Array(2).fill('<r made="there"><a made="here"/></r>'));
});

test("a unique path holds under the factory's default namespace", () => {
  const documentFactory = new DocumentFactory();
  documentFactory.setXPathNamespaceURIs({ '': 'urn:d' });
  const r = root('<r xmlns="urn:d"><a/><a xmlns="" k="1"/></r>', { documentFactory });
  for (const node of r.selectNodes('//* | //@*')) expect(r.selectSingleNode(node.getUniquePath())).toBe(node);
});
