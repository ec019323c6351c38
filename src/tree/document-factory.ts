import type { Markup } from '../model/markup.js';
import type {
  Attribute,
  CDATA,
  Comment,
  Document,
  DocumentType,
  Element,
  Entity,
  ProcessingInstruction,
  Text,
  TextValue,
} from '../model/nodes.js';
import {
  extrasOf,
  type StoredAttribute,
  type StoredBranch,
  type StoredCDATA,
  type StoredDocument,
  type StoredElement,
  type StoredText,
} from '../model/stored.js';
import { toRecord } from '../model/to-record.js';
import { setDefaultFactory } from '../model/upward-links.js';
import type { NodeFilter, Pattern, XPath, XPathOptions } from '../model/xpath.js';
import { findIllegalCharacter } from '../xml/characters.js';
import { Namespace } from '../xml/namespace.js';
import { QName, liveQNames } from '../xml/qname.js';
import { CompiledXPath } from '../xpath/compiled-xpath.js';
import { compilePattern } from '../xpath/patterns/pattern.js';
import { CHECKED } from './edits/text-rules.js';
import { toQName } from './name-lookup.js';
import { DefaultAttribute } from './nodes/attribute.js';
import { DefaultCDATA, DefaultComment, DefaultText } from './nodes/character-data.js';
import { DefaultDocumentType } from './nodes/document-type.js';
import { DefaultDocument } from './nodes/document.js';
import { DefaultElement } from './nodes/element.js';
import { DefaultEntity } from './nodes/entity.js';
import { DefaultProcessingInstruction } from './nodes/processing-instruction.js';

/**
 * Makes nodes. To get your own classes, subclass it and override its `create…` methods. A tree remembers its factory,
 * and uses it for `addElement` and its kin and for copies. An override of `createElement` always receives a `QName`.
 */
export class DocumentFactory {
  /** @internal */
  _xpathNamespaces: Readonly<Record<string, string>> | null = null;

  constructor() {
    // An override returns `new Mine(name)`, which knows no factory, so the link is made around it.
    const { createElement, createDocument } = this;
    if (createElement !== base.createElement) {
      this.createElement = (name, uri) => own(this, createElement.call(this, elementName(name, uri)));
    }
    if (createDocument !== base.createDocument) {
      this.createDocument = (root) => own(this, createDocument.call(this, root));
    }
  }

  /** The factory that is used wherever no other is given. */
  static getInstance(): DocumentFactory {
    return standard;
  }

  /** A document: empty, with this root element, or empty and with this encoding. */
  createDocument(root?: Element | Markup | string | null): Document {
    const document = own(this, new DefaultDocument(typeof root === 'string' ? null : root));
    if (typeof root === 'string') document.setXMLEncoding(root);
    return document;
  }

  /** A DOCTYPE, for `Document.setDocType`. */
  createDocType(name: string, publicId?: string | null, systemId?: string | null): DocumentType {
    return new DefaultDocumentType(name, publicId, systemId ?? null);
  }

  /** A detached element. A string is in the namespace `uri`, or in none. */
  createElement(name: QName | string, uri?: string): Element {
    return own(this, new DefaultElement(elementName(name, uri)));
  }

  /** A detached attribute. `owner` is the element that it is meant for, in case a subclass cares. */
  createAttribute(_owner: Element | null, name: QName | string, value: TextValue): Attribute {
    return new DefaultAttribute(name, value);
  }

  /** A detached text node. */
  createText(text: TextValue): Text {
    return new DefaultText(text);
  }

  /** A detached CDATA section. */
  createCDATA(text: string): CDATA {
    return new DefaultCDATA(text);
  }

  /** A detached comment. */
  createComment(text: string): Comment {
    return new DefaultComment(text);
  }

  /** A detached reference to an entity that stands for `text`. */
  createEntity(name: string, text?: string | null): Entity {
    return new DefaultEntity(name, text);
  }

  /** A detached processing instruction. A record becomes `name="value"` pairs. */
  createProcessingInstruction(target: string, data: string | Readonly<Record<string, string>>): ProcessingInstruction {
    return new DefaultProcessingInstruction(target, data);
  }

  /** The same as `Namespace.get`. */
  createNamespace(prefix: string, uri: string): Namespace {
    return Namespace.get(prefix, uri);
  }

  /** The same as `QName.get`: a name with a namespace, with a URI, or with a prefix and a URI. */
  createQName(name: string, namespace?: Namespace | string | null, uri?: string): QName {
    return QName.get(name, namespace as string, uri as string);
  }

  /** The names that are in use. All factories share them. */
  getQNames(): QName[] {
    return liveQNames();
  }

  /** Compiles an expression, with this factory's prefixes as they are now. */
  createXPath(xpath: string, options?: XPathOptions): XPath {
    return new CompiledXPath(xpath, options, this._xpathNamespaces);
  }

  /** A filter that passes a node on which `xpath` is `true`, or selects that node. */
  createXPathFilter(xpath: string, options?: XPathOptions): NodeFilter {
    const compiled = this.createXPath(xpath, options);
    return { matches: (node) => compiled.matches(node) };
  }

  /** Compiles an XSLT pattern. */
  createPattern(pattern: string, options?: XPathOptions): Pattern {
    return compilePattern(pattern, options, this._xpathNamespaces);
  }

  /** The prefixes for XPath on this factory's nodes, as a new record. */
  getXPathNamespaceURIs(): Record<string, string> {
    return { ...this._xpathNamespaces };
  }

  /** Sets the prefixes for XPath on this factory's nodes. The prefix `''` is that of unprefixed element names. */
  setXPathNamespaceURIs(namespaces: Readonly<Record<string, string>> | null): void {
    this._xpathNamespaces = namespaces && toRecord(namespaces);
  }

  /** @internal */
  _document(): StoredDocument {
    return own(this, this.createDocument()) as StoredDocument;
  }

  /** @internal */
  _element(name: QName): StoredElement {
    return own(this, this.createElement(name)) as StoredElement;
  }

  /** @internal */
  _attribute(owner: StoredElement | null, name: QName, value: string): StoredAttribute {
    if (this.createAttribute === base.createAttribute) return new DefaultAttribute(name, value, CHECKED);
    return withText(value, (text) => this.createAttribute(owner, name, text) as StoredAttribute);
  }

  /** @internal */
  _text(text: string): StoredText {
    if (this.createText === base.createText) return new DefaultText(text, CHECKED);
    return withText(text, (legal) => this.createText(legal) as StoredText);
  }

  /** @internal */
  _cdata(text: string): StoredCDATA {
    return withText(text, (legal) => this.createCDATA(legal) as StoredCDATA);
  }
}

const base = DocumentFactory.prototype;
const standard = new DocumentFactory();
setDefaultFactory(standard);

function own<T extends Document | Element>(factory: DocumentFactory, branch: T): T {
  if (factory !== standard) extrasOf(branch as StoredBranch).factory = factory;
  return branch;
}

function elementName(name: QName | string, uri: string | undefined): QName {
  return uri != null && typeof name === 'string' ? QName.get(name, uri) : toQName(name);
}

/** The public constructors know only XML 1.0, so the control characters of 1.1 are put in afterwards. */
function withText<T extends { _text: string }>(text: string, create: (text: string) => T): T {
  if (findIllegalCharacter(text) < 0) return create(text);
  const node = create('');
  node._text = text;
  return node;
}
