// Lets diff pass over content that is spelled alike in both documents, without making its nodes. The same bytes mean the
// same only under the same namespaces and the same rules for whitespace.
import { ancestorsOf, attributesOf, documentOf } from '../model/navigation.js';
import type { StoredElement, StoredNode } from '../model/stored.js';
import type { Namespace } from '../xml/namespace.js';

/** Whether the DTDs and the ancestors of two nodes give them the same context. */
export function haveSameContext(a: StoredNode, b: StoredNode): boolean {
  const [left, right] = [ancestorsOf(a), ancestorsOf(b)];
  if (left.length !== right.length || !left.every((ancestor, i) => passOnSameContext(ancestor, right[i]))) return false;
  const [first, second] = [a, b].map((node) => {
    const docType = documentOf(node)?._docType;
    return JSON.stringify([docType?._publicId, ...(docType?._dtd?.mixedElements ?? [])]);
  });
  return first === second;
}

/** Whether two elements in the same context give the same to their content. */
export function passOnSameContext(a: StoredElement, b: StoredElement): boolean {
  if (a._name !== b._name) return false;
  const [left, right] = [bindingsOf(a), bindingsOf(b)];
  return left.length === right.length && left.every((namespace, i) => namespace === right[i]);
}

/** Whether the content of both elements is still lazy, and has the same source. */
export function haveSameSource(a: StoredElement, b: StoredElement): boolean {
  if (typeof a._children !== 'number' || typeof b._children !== 'number') return false;
  return a._materializer!.tape!.hasSameContent(a._children, b._materializer!.tape!, b._children);
}

function bindingsOf(element: StoredElement): Namespace[] {
  const used = attributesOf(element).map(({ _name }) => _name._namespace);
  return [...element.declaredNamespaces(), ...used.filter(({ _prefix }) => _prefix !== '')];
}
