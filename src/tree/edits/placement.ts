// detach, before, after and replaceWith, for each kind of node.
import { IllegalAddException, IllegalArgumentException } from '../../errors.js';
import type { Markup } from '../../model/markup.js';
import { documentParts } from '../../model/navigation.js';
import type { Node } from '../../model/nodes.js';
import {
  stored,
  type StoredChild,
  type StoredDocType,
  type StoredDocument,
  type StoredNode,
} from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { describe } from '../describe.js';
import { linkDocType, unlinkAttribute } from '../links.js';
import { nodesFor } from '../markup/fragments.js';
import { spliceAttributes } from './attribute-edits.js';
import { alreadyAttached, insertChildren, releaseChild, replaceChild } from './child-edits.js';

type Place = 'before' | 'after' | 'instead';

export function detachNode(node: StoredNode): void {
  if (node._kind === Kind.Namespace) throw unsupported(node, 'detached');
  if (node._parent === null) return;
  if (node._kind === Kind.Attribute) unlinkAttribute(node);
  else if (node._kind === Kind.DocType) linkDocType(node._parent, null, null);
  else releaseChild(node);
}

/** Puts `nodes` next to `anchor`, or in its place. */
export function placeNodes(anchor: StoredNode, place: Place, items: readonly (Node | Markup)[]): void {
  if (anchor._kind === Kind.Namespace) throw unsupported(anchor, 'given siblings');
  if (anchor._parent === null) {
    throw new IllegalAddException('NO_PARENT', `${describe(anchor)} has no parent, so nothing can stand beside it`);
  }
  const nodes = nodesFor(anchor._parent, items);
  if (anchor._kind === Kind.DocType) return placeAtDocType(anchor._parent, anchor, place, nodes);
  if (anchor._kind === Kind.Attribute) {
    const next = place === 'before' ? anchor : anchor._next;
    return spliceAttributes(anchor._parent, nodes, next, place === 'instead' ? [anchor] : []);
  }
  if (place === 'instead') replaceChild(anchor, nodes, true);
  else if (place === 'before') insertChildren(anchor._parent, nodes, anchor);
  else if (anchor._parent._kind === Kind.Document) replaceChild(anchor, [anchor, ...nodes]);
  else insertChildren(anchor._parent, nodes, anchor._next);
}

export function setDocType(document: StoredDocument, docType: StoredDocType | null): void {
  if (docType !== null && docType._parent !== null && docType._parent !== document) throw alreadyAttached(docType);
  linkDocType(document, docType, document._beforeDocType);
}

export function unsupported(node: StoredNode, action: string): IllegalArgumentException {
  return new IllegalArgumentException('UNSUPPORTED_OPERATION', `${describe(node)} cannot be ${action}`);
}

function placeAtDocType(document: StoredDocument, docType: StoredDocType, place: Place, nodes: readonly Node[]): void {
  const only = nodes.length === 1 ? stored(nodes[0]) : null;
  if (place === 'instead' && only?._kind === Kind.DocType) return setDocType(document, only);
  const parts = documentParts(document);
  const next = (parts[parts.indexOf(docType) + 1] ?? null) as StoredChild | null;
  insertChildren(document, nodes, next);
  if (place === 'instead') linkDocType(document, null, null);
  else if (place === 'before' && nodes.length > 0) linkDocType(document, docType, nodes.at(-1) as StoredChild);
}
