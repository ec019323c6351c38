// Finds what an expression's prefixes stand for. Both engines use the same rules.
import { Kind } from '../xml/kind.js';
import { isBranchNode, parentElement, rootElementOf, topOf } from '../model/navigation.js';
import { lookupPrefix, ownBinding } from '../model/namespaces/scope.js';
import type { StoredBranch, StoredChild, StoredElement, StoredNode } from '../model/stored.js';
import { xpathDefaultNamespaceOf } from '../model/namespaces/xpath-default-namespace.js';
import type { XPathOptions } from '../model/xpath.js';
import { lookUp, unboundPrefix } from './bindings.js';
import type { FactoryNamespaces } from '../model/query.js';
import { Run } from './engine/run.js';
import { BindingSearch } from './engine/tape-search.js';

/** From the options, then the factory, then the context element. */
export function prefixInScope(
  prefix: string,
  context: StoredNode,
  options: XPathOptions | undefined,
  factoryNamespaces: FactoryNamespaces,
): string | null {
  const given = lookUp(options?.namespaces, prefix) ?? lookUp(factoryNamespaces, prefix);
  if (given !== undefined || prefix === '') return given ?? xpathDefaultNamespaceOf(context);
  const holder = context._kind === Kind.Element ? context : (parentElement(context) ?? context._parent ?? context);
  const element =
    holder._kind === Kind.Document ? rootElementOf(holder) : holder._kind === Kind.Element ? holder : null;
  return lookupPrefix(element, prefix)?._uri ?? null;
}

/** For each URI that a tree binds one prefix to, an element that does so. */
type Binders = ReadonlyMap<string, StoredElement>;

// Kept for as long as the tree's element index is, so that a query on each element does not search the tree each time.
const searches = new WeakMap<object, Map<string, Binders>>();

/** The one URI that the tree of `context` binds `prefix` to anywhere, or `null` if there are none or several. */
export function prefixInTree(prefix: string, context: StoredNode): string | null {
  const uris = urisInTree(prefix, context);
  return uris.length === 1 ? uris[0] : null;
}

/** Like `prefixInTree`, but a failure is an error about the expression `text`. */
export function requirePrefixInTree(prefix: string, context: StoredNode, text: string): string {
  const uris = urisInTree(prefix, context);
  if (uris.length === 1) return uris[0];
  throw unboundPrefix(prefix, text, uris);
}

/** A new binding drops the index, and the kept search with it. One that has gone is noticed here. */
function urisInTree(prefix: string, context: StoredNode): string[] {
  const top = topOf(context);
  if (!isBranchNode(top)) return [];
  const run = new Run('', top);
  const index = run.index();
  let binders = index === null ? undefined : searches.get(index)?.get(prefix);
  if (binders === undefined || [...binders].some(([uri, element]) => ownBinding(element, prefix)?._uri !== uri)) {
    binders = findBinders(prefix, top, run);
    if (index !== null) searches.set(index, (searches.get(index) ?? new Map()).set(prefix, binders));
  }
  return [...binders.keys()];
}

/** Stops at the second URI. */
function findBinders(prefix: string, top: StoredBranch, run: Run): Binders {
  const binders = new Map<string, StoredElement>();
  let node: StoredChild | null = top._kind === Kind.Element ? top : top._first;
  const search = new BindingSearch(top, (namespace) => namespace._prefix === prefix && !binders.has(namespace._uri));
  for (; node !== null && binders.size < 2; node = search.after(node)) {
    if (node._kind !== Kind.Element) continue;
    const uri = ownBinding(node, prefix)?._uri;
    if (uri && !binders.has(uri)) binders.set(uri, node);
  }
  run.walked(search.work);
  return binders;
}
