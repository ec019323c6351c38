import type { StoredElement } from '../model/stored.js';
import type { Namespace } from '../names/namespace.js';
import type { PrefixBindings } from '../names/prefix-bindings.js';

const NONE: readonly Namespace[] = [];

/**
 * Opens `element` in `bindings`, and returns the declarations that its start tag needs: those that it was given and
 * those of its names, less any that are already in force.
 */
export function enterScope(bindings: PrefixBindings, element: StoredElement): readonly Namespace[] {
  bindings.open();
  let needed: Namespace[] | null = null;
  const declared = element._extras?.declarations;
  const own = element._name._namespace;
  if (!declared?.has(own._prefix)) needed = ensure(bindings, own, needed);
  if (declared) {
    // XML 1.1's undeclaration of a prefix changes the meaning of no name.
    for (const each of declared.values())
      if (each._uri !== '' || each._prefix === '') needed = ensure(bindings, each, needed);
  }
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    const namespace = attribute._name._namespace;
    if (namespace._prefix !== '') needed = ensure(bindings, namespace, needed);
  }
  return needed ?? NONE;
}

function ensure(bindings: PrefixBindings, namespace: Namespace, needed: Namespace[] | null): Namespace[] | null {
  if (bindings.get(namespace._prefix) === namespace) return needed;
  bindings.bind(namespace);
  (needed ??= []).push(namespace);
  return needed;
}
