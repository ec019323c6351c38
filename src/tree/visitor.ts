import { attributesOf, childrenOf, documentParts, isBranchNode } from '../model/navigation.js';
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
  Visitor,
} from '../model/nodes.js';
import type { StoredNode } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';

/** A {@link Visitor} that does nothing. Override the methods for the kinds that matter to you. */
export class VisitorSupport implements Visitor {
  visitDocument(_document: Document): void {}
  visitDocumentType(_docType: DocumentType): void {}
  visitElement(_element: Element): void {}
  visitAttribute(_attribute: Attribute): void {}
  visitNamespace(_namespace: Namespace): void {}
  visitText(_text: Text): void {}
  visitCDATA(_cdata: CDATA): void {}
  visitComment(_comment: Comment): void {}
  visitEntity(_entity: Entity): void {}
  visitProcessingInstruction(_instruction: ProcessingInstruction): void {}
}

/** @internal A branch's children are listed after its own visit, so a visitor may edit the tree as it goes. */
export function walk(top: StoredNode, visitor: Visitor): void {
  const pending = [top];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    visit(node, visitor);
    if (!isBranchNode(node)) continue;
    const below = node._kind === Kind.Document ? documentParts(node) : childrenOf(node);
    for (let i = below.length - 1; i >= 0; i--) pending.push(below[i]);
  }
}

function visit(node: StoredNode, visitor: Visitor): void {
  switch (node._kind) {
    case Kind.Element:
      visitor.visitElement(node);
      for (const attribute of attributesOf(node)) visitor.visitAttribute(attribute);
      for (const namespace of node.declaredNamespaces()) visitor.visitNamespace(namespace);
      return;
    case Kind.Document:
      return visitor.visitDocument(node);
    case Kind.DocType:
      return visitor.visitDocumentType(node);
    case Kind.Attribute:
      return visitor.visitAttribute(node);
    case Kind.Namespace:
      return visitor.visitNamespace(node._namespace);
    case Kind.Text:
      return visitor.visitText(node);
    case Kind.CDATA:
      return visitor.visitCDATA(node);
    case Kind.Comment:
      return visitor.visitComment(node);
    case Kind.Entity:
      return visitor.visitEntity(node);
    case Kind.Instruction:
      return visitor.visitProcessingInstruction(node);
  }
}
