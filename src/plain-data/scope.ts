import { InheritedDeclarations } from '../model/namespaces/inherited-declarations.js';
import type { Element } from '../model/nodes.js';
import { Namespace } from '../xml/namespace.js';

/** URIs by prefix. It is handed down a walk, because asking the tree would climb it for every element. */
export type Scope = ReadonlyMap<string, string>;

/** What is bound outside any element. */
export function outermostScope(): Scope {
  return new Map([
    ['', ''],
    ['xml', Namespace.XML_NAMESPACE.getURI()],
  ]);
}

/** The scope inside `element`; the very same object if it binds nothing anew. A name binds its prefix, declared or not. */
export function scopeInside(element: Element, outer: Scope): Scope {
  let own: Map<string, string> | undefined;
  const bind = (namespace: Namespace): void => {
    if (outer.get(namespace.getPrefix()) === namespace.getURI()) return;
    (own ??= new Map()).set(namespace.getPrefix(), namespace.getURI());
  };
  element.declaredNamespaces().forEach(bind);
  bind(element.getNamespace());
  for (const attribute of element.attributes())
    if (attribute.getNamespacePrefix() !== '') bind(attribute.getNamespace());
  return own === undefined ? outer : scopeWith(outer, own);
}

/** `outer` with `own` laid over it. Neither is copied, so many prefixes in scope cost nothing. */
export function scopeWith(outer: Scope, own: Scope): Scope {
  const layers = outer instanceof InheritedDeclarations ? outer : new InheritedDeclarations(null, outer);
  return new InheritedDeclarations<string>(layers, own);
}

/** The prefixes that `scope` binds otherwise than `outer`. Those that `outer` has too come first. */
export function prefixesAdded(scope: Scope, outer: Scope): string[] {
  const candidates = scope instanceof InheritedDeclarations && scope.outer === outer ? (scope.own as Scope) : scope;
  const added = [...candidates.keys()].filter((prefix) => outer.get(prefix) !== scope.get(prefix));
  return added.sort((a, b) => Number(outer.has(b)) - Number(outer.has(a)));
}

/** The scope inside `element`, with what its ancestors bind. */
export function scopeAt(element: Element): Scope {
  return [element, ...element.ancestors()].reduceRight((outer, each) => scopeInside(each, outer), outermostScope());
}
