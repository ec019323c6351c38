import type { QName } from '../xml/qname.js';
import type { Comment, DocumentType, Entity, ProcessingInstruction } from './nodes.js';
import type { StoredAttribute, StoredCDATA, StoredDocument, StoredElement, StoredText } from './stored.js';

/**
 * What a tree needs from its `DocumentFactory`, which itself stands above the node classes. The underscored methods
 * take text that is already checked, and call a subclass's overrides where there are any.
 */
export interface NodeFactory {
  /** The prefixes for XPath; `null` while there are none. */
  readonly _xpathNamespaces: Readonly<Record<string, string>> | null;
  _document(): StoredDocument;
  _element(name: QName): StoredElement;
  _attribute(owner: StoredElement | null, name: QName, value: string): StoredAttribute;
  _text(text: string): StoredText;
  _cdata(text: string): StoredCDATA;
  createComment(text: string): Comment;
  createDocType(name: string, publicId?: string | null, systemId?: string | null): DocumentType;
  createEntity(name: string, text?: string | null): Entity;
  createProcessingInstruction(target: string, data: string | Readonly<Record<string, string>>): ProcessingInstruction;
}
