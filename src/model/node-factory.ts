import type { QName } from '../names/qname.js';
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
} from './nodes.js';

/** What a tree needs from its `DocumentFactory`, which itself stands above the node classes. */
export interface NodeFactory {
  /** The prefixes for XPath; `null` while there are none. The object is replaced, never changed. */
  readonly _xpathNamespaces: Readonly<Record<string, string>> | null;
  createDocument(): Document;
  createDocType(name: string, publicId?: string | null, systemId?: string | null): DocumentType;
  createElement(name: QName): Element;
  createAttribute(owner: Element | null, name: QName, value: TextValue): Attribute;
  createText(text: TextValue): Text;
  createCDATA(text: string): CDATA;
  createComment(text: string): Comment;
  createEntity(name: string, text?: string | null): Entity;
  createProcessingInstruction(target: string, data: string): ProcessingInstruction;
}
