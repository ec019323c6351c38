// The namespaces to try when a query comes back empty, since its plain names may be in one.
import type { Node } from '../model/nodes.js';
import { ancestorsOf, isBranchNode } from '../model/navigation.js';
import { stored, type StoredElement } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import { BindingSearch } from '../xpath/engine/tape-search.js';

// Each costs one more evaluation, and real documents have few.
const MAX_NAMESPACES = 8;

/** The first few namespaces that elements at, above or below `context` may be in: default ones, or `prefixed` ones. */
export function namespacesAround(context: Node, prefixed: boolean): Namespace[] {
  const node = stored(context);
  const found = new Set<Namespace>();
  const isNew = (namespace: Namespace): boolean =>
    namespace._uri !== '' &&
    namespace._prefix !== 'xml' &&
    (namespace._prefix !== '') === prefixed &&
    !found.has(namespace);
  const note = (element: StoredElement): void => {
    if (isNew(element._name._namespace)) found.add(element._name._namespace);
  };
  ancestorsOf(node).toReversed().forEach(note);
  if (!isBranchNode(node)) return [...found];
  // The search makes no node for the parts of a lazy tree that it passes over.
  const search = new BindingSearch(node, isNew);
  let at = node._kind === Kind.Element ? node : node._first;
  for (; at !== null && found.size < MAX_NAMESPACES; at = search.after(at)) if (at._kind === Kind.Element) note(at);
  return [...found];
}
