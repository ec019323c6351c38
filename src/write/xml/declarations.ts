import { lookupPrefix } from '../../model/namespaces/scope.js';
import type { StoredAttribute, StoredElement } from '../../model/stored.js';
import { isTypeAttribute } from '../../xml/schema-instance.js';
import type { Namespace } from '../../xml/namespace.js';
import type { PrefixBindings } from '../../xml/prefix-bindings.js';

const NONE: readonly Namespace[] = [];

/**
 * Opens `element` in `bindings`, and returns the declarations that its start tag needs: those that it was given and
 * those of its names, less any that are already in force. With `repeats`, it keeps all that it was given.
 */
export function enterScope(bindings: PrefixBindings, element: StoredElement, repeats = false): readonly Namespace[] {
  bindings.open();
  let needed: Namespace[] | null = null;
  const declared = element._extras?.declarations;
  const own = element._name._namespace;
  if (!declared?.has(own._prefix)) needed = ensure(bindings, own, needed);
  if (declared) {
    // XML 1.1's undeclaration of a prefix changes the meaning of no name.
    for (const each of declared.values())
      if (each._uri !== '' || each._prefix === '') needed = (repeats ? declare : ensure)(bindings, each, needed);
  }
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    const namespace = attribute._name._namespace;
    if (namespace._prefix === '') continue;
    needed = ensure(bindings, namespace, needed);
    const inValue = isTypeAttribute(attribute._name) ? unwrittenTypeNamespace(attribute, bindings) : null;
    if (inValue !== null) needed = ensure(bindings, inValue, needed);
  }
  return needed ?? NONE;
}

/** The value of `xsi:type` is a name too, and an element that is written alone may leave its declaration behind. */
function unwrittenTypeNamespace(attribute: StoredAttribute, bindings: PrefixBindings): Namespace | null {
  const prefix = /^\s*([^:]+):/.exec(attribute._text)?.[1] ?? '';
  return bindings.get(prefix)?._uri ? null : lookupPrefix(attribute._parent, prefix);
}

function ensure(bindings: PrefixBindings, namespace: Namespace, needed: Namespace[] | null): Namespace[] | null {
  return bindings.get(namespace._prefix) === namespace ? needed : declare(bindings, namespace, needed);
}

function declare(bindings: PrefixBindings, namespace: Namespace, needed: Namespace[] | null): Namespace[] {
  bindings.bind(namespace);
  (needed ??= []).push(namespace);
  return needed;
}
