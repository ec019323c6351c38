// A detached element answers absolute paths as if it were the root element of a document. This stands in for that.
import { BRAND } from '../../model/identity.js';
import type { StoredElement, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';

export function standInAbove(top: StoredElement): StoredNode {
  return { _kind: Kind.Document, _parent: null, _first: top, _order: 0, [BRAND]: true } as unknown as StoredNode;
}

export function isStandIn(node: StoredNode): boolean {
  return node._kind === Kind.Document && node._first !== null && node._first._parent === null;
}
