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
  let scope: Map<string, string> | undefined;
  const bind = (namespace: Namespace): void => {
    if (outer.get(namespace.getPrefix()) === namespace.getURI()) return;
    (scope ??= new Map(outer)).set(namespace.getPrefix(), namespace.getURI());
  };
  element.declaredNamespaces().forEach(bind);
  bind(element.getNamespace());
  for (const attribute of element.attributes())
    if (attribute.getNamespacePrefix() !== '') bind(attribute.getNamespace());
  return scope ?? outer;
}

/** The scope inside `element`, with what its ancestors bind. */
export function scopeAt(element: Element): Scope {
  return [element, ...element.ancestors()].reduceRight((outer, each) => scopeInside(each, outer), outermostScope());
}
