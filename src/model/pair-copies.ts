import { Kind } from '../xml/kind.js';
import { attributesOf, nextBelow } from './navigation.js';
import type { StoredBranch, StoredNode } from './stored.js';

/** For each node of a branch, its attributes included, the same node of a deep copy. */
export function pairCopies(source: StoredBranch, copy: StoredBranch): Map<StoredNode | null, StoredNode | null> {
  const copies = new Map<StoredNode | null, StoredNode | null>();
  const pair = (a: StoredNode, b: StoredNode): void => {
    copies.set(a, b);
    if (a._kind !== Kind.Element || b._kind !== Kind.Element) return;
    const attributes = attributesOf(b);
    attributesOf(a).forEach((attribute, i) => copies.set(attribute, attributes[i]));
  };
  pair(source, copy);
  for (
    let a = source._first, b = copy._first;
    a !== null && b !== null;
    a = nextBelow(a, source), b = nextBelow(b, copy)
  )
    pair(a, b);
  return copies;
}
