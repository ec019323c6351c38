// The overloads that someone who knows dom4j will type.
import * as dom4ts from 'dom4ts';
import { expect, test } from 'vitest';
import { codeOf, names, read, root } from './support/helpers.js';

const { DefaultAttribute, DefaultDocument, DefaultDocumentType, DefaultElement, DocumentFactory } = dom4ts;
const { DocumentHelper, DOMReader, HTMLWriter, Namespace, QName, Rule, SAXWriter } = dom4ts;
const k = Namespace.get('k', 'urn:k');

test('a lookup takes a namespace beside the name', () => {
  const r = root('<r xmlns:j="urn:k" n="1" j:n="2"><a/><j:a/><j:b/></r>');
  const found = [r.element('a', k), ...r.elements('a', k), ...r.elementIterator('a', k), r.attribute('n', k)];
  expect(found.map((node) => node.getQualifiedName())).toEqual(['j:a', 'j:a', 'j:a', 'j:n']);
  expect([r.element('b', Namespace.NO_NAMESPACE), names(['a', 'b'].map(r.element, r))]).toEqual([null, 'a b']);
});

test('an element resolves a name in its scope, and filters its declarations', () => {
  const r = root('<r xmlns="urn:r" xmlns:k="urn:k"/>');
  expect([r.getQName('k:x') === QName.get('x', k), r.getQName('x') === QName.get('x', 'urn:r')]).toEqual([true, true]);
  expect(codeOf(() => r.getQName('z:x'))).toBe('UNBOUND_PREFIX');
  expect(r.additionalNamespaces('urn:k').map((each) => each.getURI())).toEqual(['urn:r']);
});

test('setAttributeValue sets and removes', () => {
  const r = root('<r a="1"/>');
  r.setAttributeValue('a', null);
  r.setAttributeValue('b', '2');
  expect(r.asXML()).toBe('<r b="2"/>');
});

test('constructors use each argument', () => {
  const element = new DefaultElement('a', k).add(new DefaultAttribute('n', '1', k));
  const document = new DefaultDocument('name', element, new DefaultDocumentType('k:a', 'a.dtd'));
  expect([document.getName(), document.asXML().split('\n')[1]]).toEqual([
    'name',
    '<!DOCTYPE k:a SYSTEM "a.dtd"><k:a xmlns:k="urn:k" k:n="1"/>',
  ]);
  expect(new DefaultDocumentType('a', '-//A//DTD B 1.0//EN').getPublicID()).toBe('-//A//DTD B 1.0//EN');
  expect(new DefaultElement(QName.get('a'), 5).asXML()).toBe('<a/>');
  expect(DocumentFactory.getInstance().createDocument('ISO-8859-1').getXMLEncoding()).toBe('ISO-8859-1');
});

test('names from constructors are the interned ones', () => {
  expect(new Namespace('k', 'urn:k')).toBe(k);
  for (const name of [new QName('a', k), QName.get('a', k, 'k:a')]) expect(name).toBe(QName.get('k:a', 'urn:k'));
});

test('a Map serves for a record', () => {
  const prefixes = new Map([['p', 'urn:k']]);
  const factory = new DocumentFactory();
  factory.setXPathNamespaceURIs(prefixes);
  expect(factory.getXPathNamespaceURIs()).toEqual({ p: 'urn:k' });
  expect(DocumentHelper.createXPath('name(p:r)').setNamespaceURIs(prefixes).valueOf(read('<r xmlns="urn:k"/>'))).toBe(
    'r',
  );
  expect(DocumentHelper.createProcessingInstruction('t', prefixes).getText()).toBe('p="urn:k"');
});

test("another document's root is moved, unless the call is refused", () => {
  const [target, other] = [root('<r><a/></r>'), read('<!--c--><b/>')];
  expect(codeOf(() => target.element('a').after(other.getRootElement(), other.node(0)))).toBe('HAS_PARENT');
  expect(codeOf(() => target.element('a').add(target))).toBe('CYCLE');
  expect(codeOf(() => other.add(other.getRootElement()))).toBe('HAS_PARENT');
  expect([target.add(other.getRootElement()).asXML(), other.getRootElement()]).toEqual(['<r><a/><b/></r>', null]);
});

test('the writers take a lexical handler and flags', () => {
  const events = [];
  const handler = (who) => ({
    comment: () => events.push(`${who} comment`),
    characters: () => events.push(`${who} text`),
  });
  new SAXWriter(handler('content'), handler('lexical')).write(root('<r>t<!--c--></r>'));
  expect(events).toEqual(['content text', 'lexical comment']);
  expect(HTMLWriter.prettyPrintHTML('<div><p> a  b </p><hr/></div>', false, true, true, false)).toBe(
    '<div><p>a b</p><hr /></div>',
  );
});

test('the classes of declarations exist at run time', () => {
  const subset =
    '<!ELEMENT r ANY><!ATTLIST r a ID #IMPLIED><!ENTITY e ""><!ENTITY x SYSTEM "x"><!NOTATION n SYSTEM "n">';
  const classes = read(`<!DOCTYPE r [${subset}]><r/>`)
    .getDocType()
    .getInternalDeclarations()
    .map((each) => each.constructor);
  expect(classes).toEqual(
    ['Element', 'Attribute', 'InternalEntity', 'ExternalEntity', 'Notation'].map((kind) => dom4ts[`${kind}Decl`]),
  );
});

test.each([
  () => new Rule(),
  () => new Rule(new Rule('a'), DocumentHelper.createPattern('b')),
  () => new dom4ts.DefaultText(root('<r/>'), 't'),
  () => new dom4ts.DefaultComment(root('<r/>'), 't'),
  () => new dom4ts.DefaultCDATA(root('<r/>'), 't'),
  () => new dom4ts.DefaultEntity(root('<r/>'), 'e', 't'),
  () => new dom4ts.DefaultProcessingInstruction(root('<r/>'), 'p', 't'),
  () => new DefaultAttribute(root('<r/>'), QName.get('a'), '1'),
  () => new DefaultAttribute(QName.get('a')),
  () => new dom4ts.XMLWriter(),
  () => new dom4ts.XMLWriter(new dom4ts.OutputFormat()),
  () => new dom4ts.XMLWriter(new dom4ts.StringWriter()).write(k),
  () => new DOMReader().read(read('<r/>')),
])('%s is left out, and says so', (call) => expect(codeOf(call)).toMatch(/^ILLEGAL_(ARGUMENT|NAME)$/));
