// Finds what an expression's prefixes stand for. Both engines use the same rules.
import { lookupPrefix, ownBinding } from '../model/namespaces/scope.js';
import { xpathDefaultNamespaceOf } from '../model/namespaces/xpath-default-namespace.js';
import { isBranchNode, parentElement, rootElementOf, topOf } from '../model/navigation.js';
import type { FactoryNamespaces } from '../model/query.js';
import type { StoredBranch, StoredChild, StoredElement, StoredNode } from '../model/stored.js';
import type { XPathOptions } from '../model/xpath.js';
import { Kind } from '../xml/kind.js';
import { lookUp, unboundPrefix } from './bindings.js';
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

/**
 * The answer is kept with the tree's index, so that a query on each element does not search the tree each time. A new
 * binding drops the index; one that has been removed is noticed here.
 */
function urisInTree(prefix: string, context: StoredNode): string[] {
  const top = topOf(context);
  if (!isBranchNode(top)) return [];
  const run = new Run('', top);
  const index = run.index(top);
  let bindings = index?.prefixBindings.get(prefix);
  if (bindings === undefined || [...bindings].some(([uri, element]) => ownBinding(element, prefix)?._uri !== uri)) {
    bindings = findBindings(prefix, top, run);
    index?.prefixBindings.set(prefix, bindings);
  }
  return [...bindings.keys()];
}

/** For each URI that the tree binds `prefix` to, an element that does so. It stops at the second URI. */
function findBindings(prefix: string, top: StoredBranch, run: Run): Map<string, StoredElement> {
  const bindings = new Map<string, StoredElement>();
  let node: StoredChild | null = top._kind === Kind.Element ? top : top._first;
  const search = new BindingSearch(top, (namespace) => namespace._prefix === prefix && !bindings.has(namespace._uri));
  for (; node !== null && bindings.size < 2; node = search.after(node)) {
    if (node._kind !== Kind.Element) continue;
    const uri = ownBinding(node, prefix)?._uri;
    if (uri && !bindings.has(uri)) bindings.set(uri, node);
  }
  run.walked(search.work);
  return bindings;
}
