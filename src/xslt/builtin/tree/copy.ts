// Copies of a transformation's own nodes, for xsl:copy and xsl:copy-of.
import type { StoredElement, StoredLeaf, StoredNode } from '../../../model/stored.js';
import { walkTree, type TreeHandler } from '../../../write/tree-walk.js';
import { Kind } from '../../../xml/kind.js';
import { DynamicError } from '../errors.js';
import type { Receiver } from './builder.js';
import type { TextNode, TreeElement } from './nodes.js';

export function copyDeep(node: StoredNode, out: Receiver): void {
  if (node._kind === Kind.Document) for (let at = node._first; at !== null; at = at._next) copyDeep(at, out);
  else if (node._kind === Kind.Element) walkTree(node, node, new Copier(out));
  else copyLeaf(node, out);
}

/** Copies any node but a root or an element. */
export function copyLeaf(node: StoredNode, out: Receiver): void {
  switch (node._kind) {
    case Kind.Text:
      return (node as StoredNode as TextNode)._isRaw ? out.rawText(node._text) : out.text(node._text);
    case Kind.Attribute:
      if (!out.isAtRoot) return out.attribute(node._name, node._text);
      throw new DynamicError(`The attribute ${node._name._qualified} is copied where there is no element`, 'XTDE0420');
    case Kind.Comment:
      return out.comment(node._text);
    case Kind.Instruction:
      return out.instruction(node._target, node._text);
    case Kind.Namespace:
      return out.namespace(node._namespace);
  }
}

class Copier implements TreeHandler {
  constructor(private readonly out: Receiver) {}

  open(element: StoredElement): boolean {
    this.out.startElement(element._name, (element as TreeElement)._scope);
    for (let at = element._firstAttribute; at !== null; at = at._next) this.out.attribute(at._name, at._text, true);
    return true;
  }

  close(): void {
    this.out.endElement();
  }

  leaf(leaf: StoredLeaf): void {
    copyLeaf(leaf, this.out);
  }
}
