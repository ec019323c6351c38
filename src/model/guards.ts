import { Kind } from '../xml/kind.js';
import type {
  Attribute,
  Branch,
  CDATA,
  CharacterData,
  Comment,
  Document,
  DocumentType,
  Element,
  Entity,
  NamespaceNode,
  Node,
  ProcessingInstruction,
  Text,
} from './nodes.js';
import { isStored } from './stored.js';

function hasKind(value: unknown, kind: Kind): boolean {
  return isStored(value) && value._kind === kind;
}

/** Whether `value` is a dom4ts node of any kind. */
export function isNode(value: unknown): value is Node {
  return isStored(value);
}

/** Whether `value` is a document or an element. */
export function isBranch(value: unknown): value is Branch {
  return isElement(value) || isDocument(value);
}

/** Whether `value` is text, a CDATA section or a comment. */
export function isCharacterData(value: unknown): value is CharacterData {
  return isText(value) || isCDATA(value) || isComment(value);
}

/** Whether `value` is a document. */
export function isDocument(value: unknown): value is Document {
  return hasKind(value, Kind.Document);
}

/** Whether `value` is an element. */
export function isElement(value: unknown): value is Element {
  return hasKind(value, Kind.Element);
}

/** Whether `value` is an attribute. */
export function isAttribute(value: unknown): value is Attribute {
  return hasKind(value, Kind.Attribute);
}

/** Whether `value` is a text node, and not a CDATA section. */
export function isText(value: unknown): value is Text {
  return hasKind(value, Kind.Text);
}

/** Whether `value` is a CDATA section. */
export function isCDATA(value: unknown): value is CDATA {
  return hasKind(value, Kind.CDATA);
}

/** Whether `value` is a comment. */
export function isComment(value: unknown): value is Comment {
  return hasKind(value, Kind.Comment);
}

/** Whether `value` is an entity reference. */
export function isEntity(value: unknown): value is Entity {
  return hasKind(value, Kind.Entity);
}

/** Whether `value` is a processing instruction. */
export function isProcessingInstruction(value: unknown): value is ProcessingInstruction {
  return hasKind(value, Kind.Instruction);
}

/** Whether `value` is a DOCTYPE. */
export function isDocumentType(value: unknown): value is DocumentType {
  return hasKind(value, Kind.DocType);
}

/** Whether `value` is a result of the namespace axis. */
export function isNamespaceNode(value: unknown): value is NamespaceNode {
  return hasKind(value, Kind.Namespace);
}
