// Read-only movement through a tree. Nothing here recurses, so depth is no concern.
import { joinText } from '../errors.js';
import { Kind } from '../xml/kind.js';
import type { Branch, Element } from './nodes.js';
import type {
  StoredAttribute,
  StoredBranch,
  StoredCDATA,
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
  StoredEntity,
  StoredNode,
  StoredText,
} from './stored.js';

export function isBranchNode(node: StoredNode): node is StoredBranch {
  return node._kind === Kind.Element || node._kind === Kind.Document;
}

/** Whether `node` is of a kind that stands in a branch's list of children. */
export function isChildNode(node: StoredNode): node is StoredChild {
  const kind = node._kind;
  return kind !== Kind.Attribute && kind !== Kind.Document && kind !== Kind.Namespace && kind !== Kind.DocType;
}

export function previousSibling(child: StoredChild): StoredChild | null {
  return child._parent === null || child._parent._first === child ? null : child._previous;
}

export function lastChild(branch: StoredBranch): StoredChild | null {
  return branch._first === null ? null : (branch._first._previous ?? branch._first);
}

/** The node after `node` in document order, staying below `top`. */
export function nextBelow(node: StoredChild, top: StoredNode | null): StoredChild | null {
  return node._kind === Kind.Element && node._first !== null ? node._first : nextOutside(node, top);
}

/** The node after `node` and all that it holds, staying below `top`. */
export function nextOutside(node: StoredChild, top: StoredNode | null): StoredChild | null {
  for (let at = node; at !== top; at = at._parent as StoredElement) {
    if (at._next !== null) return at._next;
    if (at._parent === top) break;
  }
  return null;
}

/** The document, or the highest node of a detached tree. */
export function topOf(node: StoredNode): StoredNode {
  let top = node;
  while (top._parent !== null) top = top._parent;
  return top;
}

export function documentOf(node: StoredNode): StoredDocument | null {
  const top = topOf(node);
  return top._kind === Kind.Document ? top : null;
}

export function parentElement(node: StoredNode): StoredElement | null {
  const parent = node._parent;
  return parent !== null && parent._kind === Kind.Element ? parent : null;
}

/** The elements above `node`, nearest first. */
export function ancestorsOf(node: StoredNode): StoredElement[] {
  const ancestors: StoredElement[] = [];
  for (let at = parentElement(node); at !== null; at = parentElement(at)) ancestors.push(at);
  return ancestors;
}

/** The elements below `top`, in document order. */
export function descendantsOf(top: StoredBranch): StoredElement[] {
  const descendants: StoredElement[] = [];
  for (let at = top._first; at !== null; at = nextBelow(at, top)) if (at._kind === Kind.Element) descendants.push(at);
  return descendants;
}

export function rootElementOf(document: StoredDocument): StoredElement | null {
  let child = document._first;
  while (child !== null && child._kind !== Kind.Element) child = child._next;
  return child;
}

export function childrenOf(branch: StoredBranch): StoredChild[] {
  const children: StoredChild[] = [];
  for (let child = branch._first; child !== null; child = child._next) children.push(child);
  return children;
}

export function attributesOf(element: StoredElement): StoredAttribute[] {
  const attributes: StoredAttribute[] = [];
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    attributes.push(attribute);
  }
  return attributes;
}

/** A document's children with its DOCTYPE in place, which is never after the root element. */
export function documentParts(document: StoredDocument): (StoredChild | StoredDocType)[] {
  const parts: (StoredChild | StoredDocType)[] = childrenOf(document);
  if (document._docType !== null) {
    const wanted = document._beforeDocType === null ? 0 : parts.indexOf(document._beforeDocType) + 1;
    const root = parts.findIndex((part) => part._kind === Kind.Element);
    parts.splice(root < 0 ? wanted : Math.min(wanted, root), 0, document._docType);
  }
  return parts;
}

/** Whether `node` adds to its parent's text. */
export function isTextual(node: StoredNode): node is StoredText | StoredCDATA | StoredEntity {
  return node._kind === Kind.Text || node._kind === Kind.CDATA || node._kind === Kind.Entity;
}

/** The same, less the references that were not loaded. */
export function hasKnownText(node: StoredNode): boolean {
  return isTextual(node) && (node._kind !== Kind.Entity || node._hasText);
}

/** The text of an element, without that of its child elements. */
export function ownText(element: StoredElement): string {
  let text = '';
  for (let child = element._first; child !== null; child = child._next)
    if (isTextual(child)) text = joinText(text, child._text);
  return text;
}

/** The XPath string value. */
export function stringValue(node: StoredNode): string {
  if (node._kind === Kind.DocType) return '';
  if (!isBranchNode(node)) return node._text;
  const first = node._first;
  if (first !== null && first._next === null && first._kind === Kind.Text) return first._text;
  let text = '';
  for (let at = first; at !== null; at = nextBelow(at, node)) {
    if (isTextual(at)) text = joinText(text, at._text);
  }
  return text;
}

/** Whether the element itself has `xml:space="preserve"`. */
export function preservesSpace(element: StoredElement): boolean {
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    if (attribute._name._qualified === 'xml:space') return attribute._text === 'preserve';
  }
  return false;
}

/** The branch that holds `element` or, for a record of a stream and its ancestors, that held it. */
export function sourceParentOf(element: Element): Branch | null {
  const { _parent: parent, _extras: extras } = element as StoredElement;
  return parent ?? extras?.formerParent ?? null;
}
