import { checkEncodingName } from '../../encoding/encodings.js';
import { IllegalArgumentException, quote } from '../../errors.js';
import { isDocumentType, isElement } from '../../model/guards.js';
import { unproxied } from '../../model/identity.js';
import { Markup } from '../../model/markup.js';
import { rootElementOf } from '../../model/navigation.js';
import type { Document, DocumentType, Element, Node } from '../../model/nodes.js';
import type { DocumentSource } from '../../model/preserved-source.js';
import type { StoredChild, StoredDocType } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import { setDocType } from '../edits/placement.js';
import { factoryOf } from '../factory-of.js';
import { elementFor } from '../markup/fragments.js';
import { AbstractBranch } from './branch.js';
import { tagKind } from './node.js';

/** The standard {@link Document}. */
export class DefaultDocument extends AbstractBranch implements Document {
  /** @internal */
  declare readonly _kind: Kind.Document;
  /** @internal */
  readonly _parent = null;
  /** @internal */
  readonly _next = null;
  /** @internal */
  _systemId: string | null = null;
  /** @internal */
  _version = '1.0';
  /** @internal */
  _encoding: string | null = null;
  /** @internal */
  _standalone: boolean | null = null;
  /** @internal */
  _docType: StoredDocType | null = null;
  /** @internal */
  _beforeDocType: StoredChild | null = null;
  /** @internal */
  _source: DocumentSource | null = null;

  static {
    tagKind(this, Kind.Document);
  }

  constructor(root?: Element | Markup | null, docType?: DocumentType | null);
  constructor(docType: DocumentType);
  constructor(name: string, root?: Element | null, docType?: DocumentType | null);
  constructor(...parts: (string | Element | Markup | DocumentType | null | undefined)[]) {
    super();
    this._children = null;
    this._order = 0;
    this._extras = null;
    for (const part of parts) {
      if (typeof part === 'string') this.setName(part);
      else if (isDocumentType(part)) this.setDocType(part);
      else if (part != null) this.setRootElement(part);
    }
  }

  getNodeTypeName(): string {
    return 'Document';
  }

  override getName(): string | null {
    return this._systemId;
  }

  override setName(name: string): void {
    this._systemId = name;
  }

  getText(): string {
    return '';
  }

  override supportsParent(): boolean {
    return false;
  }

  override add(node: Node | Namespace | Markup): this {
    if (isDocumentType(node)) this.setDocType(node);
    else super.add(node);
    return this;
  }

  getRootElement(): Element | null {
    return rootElementOf(this);
  }

  setRootElement(given: Element | Markup | null): void {
    const element = given instanceof Markup ? elementFor(this, given, 'a root') : given;
    const old = rootElementOf(this);
    if (element === null) old?.detach();
    else if (!isElement(element)) throw expected('an element', element);
    else if (old === null) this.add(element);
    else old.replaceWith(element);
  }

  addDocType(name: string, publicId?: string | null, systemId?: string | null): this {
    return this.add(factoryOf(this).createDocType(name, publicId, systemId));
  }

  getDocType(): DocumentType | null {
    return this._docType;
  }

  setDocType(docType: DocumentType | null): void {
    if (docType !== null && !isDocumentType(docType)) throw expected('a DOCTYPE', docType);
    setDocType(unproxied(this), docType && unproxied(docType as StoredDocType));
  }

  getXMLEncoding(): string | null {
    return this._encoding;
  }

  getStandalone(): boolean | null {
    return this._standalone;
  }

  setStandalone(standalone: boolean | null): void {
    if (standalone !== null && typeof standalone !== 'boolean') throw expected('true, false', standalone);
    this._standalone = standalone;
  }

  setXMLEncoding(encoding: string | null): void {
    this._encoding = encoding === null ? null : checkEncodingName(encoding);
  }
}

function expected(what: string, value: unknown): IllegalArgumentException {
  return new IllegalArgumentException('ILLEGAL_ARGUMENT', `Expected ${what} or null, but got ${quote(value)}`);
}
