// Looks for namespaces in a tree, and makes no node for the parts of a lazy one that it passes over.
import { ancestorsOf, isBranchNode } from '../model/navigation.js';
import type { Node } from '../model/nodes.js';
import { stored, type StoredElement } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import { BindingSearch } from '../xpath/engine/tape-search.js';

// Each costs one more evaluation, and real documents have few.
const MAX_NAMESPACES = 8;

/** The first few namespaces that elements at, above or below `context` may be in: default ones, or `prefixed` ones. */
export function namespacesAround(context: Node, prefixed: boolean): Namespace[] {
  const found = new Set<Namespace>();
  const isNew = (namespace: Namespace): boolean =>
    namespace._uri !== '' &&
    namespace._prefix !== 'xml' &&
    (namespace._prefix !== '') === prefixed &&
    !found.has(namespace);
  const note = (element: StoredElement): void => {
    if (isNew(element._name._namespace)) found.add(element._name._namespace);
  };
  ancestorsOf(stored(context)).toReversed().forEach(note);
  for (const element of elementsBinding(context, isNew)) {
    if (found.size >= MAX_NAMESPACES) break;
    note(element);
  }
  return [...found];
}

/** The elements at and below `top` that use or declare a wanted namespace, among some that do not. */
export function* elementsBinding(top: Node, isWanted: (namespace: Namespace) => boolean): Generator<StoredElement> {
  const branch = stored(top);
  if (!isBranchNode(branch)) return;
  const search = new BindingSearch(branch, isWanted);
  for (let at = branch._kind === Kind.Element ? branch : branch._first; at !== null; at = search.after(at)) {
    if (at._kind === Kind.Element) yield at;
  }
}
