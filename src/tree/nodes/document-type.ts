import { IllegalArgumentException, quote } from '../../errors.js';
import type { Declaration } from '../../model/declarations.js';
import type { DocumentType } from '../../model/nodes.js';
import type { StoredDtd, StoredDocument } from '../../model/stored.js';
import { checkCharacters, isPublicId } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { splitQualifiedName } from '../../xml/name-rules.js';
import { AbstractNode, tagKind } from './node.js';

const LOCATION = /^(?!urn:publicid:)[a-z]+:|\.[a-z]+$/i;

/** The standard {@link DocumentType}. */
export class DefaultDocumentType extends AbstractNode implements DocumentType {
  /** @internal */
  declare readonly _kind: Kind.DocType;
  /** @internal */
  _parent: StoredDocument | null = null;
  /** @internal */
  _elementName = '';
  /** @internal */
  _publicId: string | null = null;
  /** @internal */
  _systemId: string | null = null;
  /** @internal */
  _dtd: StoredDtd | null = null;

  static {
    tagKind(this, Kind.DocType);
  }

  /** Given alone, an ID that is a URL or a file's name is the system ID, as in dom4j. */
  constructor(elementName: string, publicId: string | null = null, systemId?: string | null) {
    super();
    const isSystemId = systemId === undefined && publicId !== null && LOCATION.test(publicId);
    this.setElementName(elementName);
    this.setPublicID(isSystemId ? null : publicId);
    this.setSystemID(isSystemId ? publicId : (systemId ?? null));
  }

  getNodeTypeName(): string {
    return 'DocumentType';
  }

  override getName(): string {
    return this._elementName;
  }

  override setName(name: string): void {
    this.setElementName(name);
  }

  /** The internal declarations, one on each line. */
  getText(): string {
    return this.getInternalDeclarations().join('\n');
  }

  override supportsParent(): boolean {
    return false;
  }

  getElementName(): string {
    return this._elementName;
  }

  setElementName(name: string): void {
    splitQualifiedName(name);
    this._elementName = name;
  }

  getPublicID(): string | null {
    return this._publicId;
  }

  setPublicID(publicId: string | null): void {
    if (publicId != null && !isPublicId(checkCharacters(publicId, 'public ID'))) {
      const message = `The public ID ${quote(publicId)} may hold only ASCII letters, digits, spaces and -'()+,./:=?;!*#@$_%`;
      throw new IllegalArgumentException('ILLEGAL_DOCTYPE', message);
    }
    this._publicId = publicId ?? null;
  }

  getSystemID(): string | null {
    return this._systemId;
  }

  setSystemID(systemId: string | null): void {
    if (systemId != null && checkCharacters(systemId, 'system ID').includes('"') && systemId.includes("'")) {
      const message = `The system ID ${quote(systemId)} cannot hold both kinds of quote`;
      throw new IllegalArgumentException('ILLEGAL_DOCTYPE', message);
    }
    this._systemId = systemId ?? null;
  }

  getInternalDeclarations(): readonly Declaration[] {
    return [...(this._dtd?.internalDeclarations ?? [])];
  }

  getExternalDeclarations(): readonly Declaration[] {
    return [...(this._dtd?.externalDeclarations ?? [])];
  }
}
