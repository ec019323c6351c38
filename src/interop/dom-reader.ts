import { IllegalArgumentException, quote } from '../errors.js';
import { lastChild } from '../model/navigation.js';
import type { Branch, Document, DocumentType, Element } from '../model/nodes.js';
import { isStored, type StoredDocument } from '../model/stored.js';
import { DocumentFactory } from '../tree/document-factory.js';
import { linkDocType } from '../tree/links.js';
import { Kind } from '../xml/kind.js';
import { XMLNS_URI } from '../xml/namespace.js';
import { QName } from '../xml/qname.js';

/** The part of a W3C DOM node that {@link DOMReader} uses. */
export interface DOMNodeLike {
  readonly nodeType: number;
  readonly nodeName: string;
}

interface DOMName {
  readonly nodeName: string;
  readonly localName?: string | null;
  readonly prefix?: string | null;
  readonly namespaceURI?: string | null;
}

interface DOMAttribute extends DOMName {
  readonly value: string;
}

interface DOMNode extends DOMNodeLike, DOMName {
  readonly nodeValue: string | null;
  readonly parentNode: DOMNode | null;
  readonly firstChild: DOMNode | null;
  readonly nextSibling: DOMNode | null;
  readonly attributes: ArrayLike<DOMAttribute>;
  readonly publicId?: string | null;
  readonly systemId?: string | null;
}

const DECLARATION = /^xmlns(?::|$)/;

/** Copies a W3C DOM into a tree. What a DOM allows and XML does not is refused, as when building in code. */
export class DOMReader {
  constructor(private factory: DocumentFactory = DocumentFactory.getInstance()) {}

  /** The factory that makes the nodes. */
  getDocumentFactory(): DocumentFactory {
    return this.factory;
  }

  /** Sets the factory that makes the nodes. */
  setDocumentFactory(factory: DocumentFactory): this {
    this.factory = factory;
    return this;
  }

  /** A new document with the content of a DOM document; an element becomes its root, with its namespaces in scope. */
  read(source: DOMNodeLike): Document {
    if (isStored(source) || (source?.nodeType !== Kind.Document && source?.nodeType !== Kind.Element)) {
      throw new IllegalArgumentException(
        'ILLEGAL_ARGUMENT',
        `Expected a DOM document or element, but got ${quote(source)}`,
      );
    }
    const top = source as DOMNode;
    const document = this.factory.createDocument();
    const pending: [from: DOMNode, into: Branch, impliedURI: string][] = [];
    const enqueue = (from: DOMNode, parent: Branch, outerURI: string): Element => {
      const impliedURI = impliedNamespaceOn(from, outerURI);
      const element = addElement(parent, from, impliedURI);
      pending.push([from, element, impliedURI]);
      return element;
    };
    if (top.nodeType === Kind.Document) {
      pending.push([top, document, '']);
    } else {
      const outerURI = ancestorsOf(top).reduceRight((outer, at) => impliedNamespaceOn(at, outer), '');
      declareInherited(enqueue(top, document, outerURI), top);
    }
    for (const [from, into, impliedURI] of pending) {
      for (let child = from.firstChild; child != null; child = child.nextSibling) {
        if (child.nodeType === Kind.Element) enqueue(child, into, impliedURI);
        else this.addLeaf(into, child);
      }
    }
    document.normalize();
    return document;
  }

  private addLeaf(parent: Branch, node: DOMNode): void {
    const { factory } = this;
    const text = node.nodeValue ?? '';
    switch (node.nodeType) {
      case Kind.Text:
        // Some DOMs keep the whitespace around the root element.
        if (parent.supportsParent() || text.trim() !== '') (parent as Element).add(factory.createText(text));
        return;
      case Kind.CDATA:
        return void parent.add(factory.createCDATA(text));
      case Kind.Comment:
        return void parent.addComment(text);
      case Kind.Entity:
        return void parent.add(factory.createEntity(node.nodeName));
      case Kind.Instruction:
        // Some DOMs show the XML declaration as an instruction.
        if (node.nodeName !== 'xml') parent.addProcessingInstruction(node.nodeName, text);
        return;
      case Kind.DocType:
        return addDocType(
          parent as StoredDocument,
          factory.createDocType(node.nodeName, unquoted(node.publicId), unquoted(node.systemId)),
        );
    }
  }
}

function addDocType(document: StoredDocument, docType: DocumentType): void {
  linkDocType(document, docType as StoredDocument['_docType'], lastChild(document));
}

/** `@xmldom/xmldom` keeps the quotes around these IDs. */
function unquoted(id: string | null | undefined): string | null {
  return id ? id.replace(/^(["'])([^]*)\1$/, '$2') : null;
}

/**
 * The namespace for elements that were made without one, at and below `element`. Code that calls `createElement` and
 * `setAttribute('xmlns', …)` means what that markup would mean, though the DOM itself takes no notice.
 */
function impliedNamespaceOn(element: DOMNode, outer: string): string {
  const { namespaceURI, nodeName } = element;
  const declaration = Array.from(element.attributes).find((attribute) => attribute.nodeName === 'xmlns');
  const isPlain = declaration !== undefined && !(declaration.namespaceURI && namespaceURI);
  const meant = isPlain ? declaration.value : outer;
  // A name or a true declaration that sets another default ends its reach.
  const actual = namespaceURI && !nodeName.includes(':') ? namespaceURI : (declaration?.value ?? meant);
  return actual === meant ? meant : '';
}

function addElement(parent: Branch, source: DOMNode, impliedURI: string): Element {
  const attributes = Array.from(source.attributes);
  const element = parent.addElement(nameOf(source, source, impliedURI));
  for (const [prefix, uri] of declarationsOf(source)) {
    // In a DOM, a name counts for more than a declaration that contradicts it.
    if (prefix !== element.getNamespacePrefix() || uri === element.getNamespaceURI()) element.addNamespace(prefix, uri);
  }
  for (const attribute of attributes)
    if (!isDeclaration(attribute)) element.addAttribute(nameOf(attribute, source, ''), attribute.value);
  return element;
}

/** Nearest first. */
function ancestorsOf(node: DOMNode): DOMNode[] {
  const ancestors: DOMNode[] = [];
  for (let at = node.parentNode; at?.nodeType === Kind.Element; at = at.parentNode) ancestors.push(at);
  return ancestors;
}

function declareInherited(element: Element, source: DOMNode): void {
  for (const at of ancestorsOf(source)) {
    for (const [prefix, uri] of declarationsOf(at)) {
      const isBound =
        prefix === ''
          ? element.getNamespacePrefix() === '' || hasDefault(element)
          : element.getNamespaceForPrefix(prefix) !== null;
      if (!isBound) element.addNamespace(prefix, uri);
    }
  }
}

function hasDefault(element: Element): boolean {
  return element.declaredNamespaces().some((namespace) => namespace.getPrefix() === '');
}

function isDeclaration({ nodeName, namespaceURI }: DOMAttribute): boolean {
  return namespaceURI === XMLNS_URI || DECLARATION.test(nodeName);
}

function declarationsOf(element: DOMNode): [prefix: string, uri: string][] {
  const declarations = Array.from(element.attributes).filter(isDeclaration);
  return declarations.map(({ nodeName, value }) => [nodeName.replace(DECLARATION, ''), value]);
}

/** A name made without a namespace, as by `setAttribute('k:a', …)`, gets its prefix's meaning from the DOM around it. */
function nameOf({ nodeName, localName, prefix, namespaceURI }: DOMName, scope: DOMNode, unprefixed: string): QName {
  const name = prefix ? `${prefix}:${localName}` : (localName ?? nodeName);
  if (namespaceURI || !name.includes(':')) return QName.get(name, namespaceURI || unprefixed);
  for (let at: DOMNode | null = scope; at?.nodeType === Kind.Element; at = at.parentNode) {
    const declared = declarationsOf(at).find(([each]) => name.startsWith(`${each}:`));
    if (declared !== undefined) return QName.get(name, declared[1]);
  }
  return QName.get(name);
}
