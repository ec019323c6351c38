import { Kind } from './kind.js';
import { documentOf, nextBelow } from './navigation.js';
import type { StoredBranch, StoredChild, StoredElement } from './stored.js';

/**
 * Calls `visit` with each ID below `top`, or on it if it is detached, until it returns `true`. An ID is the value of
 * `xml:id`, of an attribute that the DTD gives the type ID or, as in dom4j, of one named `ID`.
 */
export function forEachId(top: StoredBranch, visit: (id: string, element: StoredElement) => boolean | void): void {
  const declared = documentOf(top)?._docType?._definition?.idAttributes;
  const start = top._kind === Kind.Element && top._parent === null ? top : top._first;
  for (let node: StoredChild | null = start; node !== null; node = nextBelow(node, top)) {
    if (node._kind !== Kind.Element) continue;
    const names = declared?.get(node._name._qualified);
    for (let attribute = node._firstAttribute; attribute !== null; attribute = attribute._next) {
      const name = attribute._name._qualified;
      if ((name === 'xml:id' || name === 'ID' || names?.includes(name)) && visit(attribute._text, node)) return;
    }
  }
}
