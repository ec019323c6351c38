import type { StoredChild, StoredElement, StoredLeaf } from '../model/stored.js';
import { Kind } from '../xml/kind.js';

/** Receives a subtree in document order. */
export interface TreeHandler {
  /** Returns `false` if it has dealt with the whole element, which then gets no `close`. */
  open(element: StoredElement): boolean;
  close(element: StoredElement): void;
  leaf(leaf: StoredLeaf): void;
  /** Asked between siblings; `true` pauses the walk. */
  isFull?(): boolean;
}

/** Walks the subtree `top`, starting at `from`. Returns where to go on after a pause, or `null` at the end. */
export function walkTree(top: StoredChild, from: StoredChild, handler: TreeHandler): StoredChild | null {
  let node = from;
  for (;;) {
    if (node._kind !== Kind.Element) {
      handler.leaf(node);
    } else if (handler.open(node)) {
      if (node._first !== null) {
        node = node._first;
        continue;
      }
      handler.close(node);
    }
    while (node !== top && node._next === null) {
      node = node._parent as StoredElement;
      handler.close(node);
    }
    if (node === top) return null;
    node = node._next!;
    if (handler.isFull?.()) return node;
  }
}
