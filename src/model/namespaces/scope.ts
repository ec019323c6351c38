// Which namespaces are in scope. A name binds its own prefix, declared or not, just as it will once it is written.
import { Namespace } from '../../xml/namespace.js';
import { parentElement } from '../navigation.js';
import type { StoredElement } from '../stored.js';

/** What `element` itself binds `prefix` to, by its name, a declaration or an attribute's name. */
export function ownBinding(element: StoredElement, prefix: string): Namespace | null {
  if (element._name._namespace._prefix === prefix) return element._name._namespace;
  const declared = element._extras?.declarations?.get(prefix);
  if (declared !== undefined) return declared;
  if (prefix === '') return null;
  const index = element._extras?.attributeIndex;
  if (index) return index.namespaceOf(prefix);
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    if (attribute._name._namespace._prefix === prefix) return attribute._name._namespace;
  }
  return null;
}

/** The namespace that `prefix` stands for on `element`. The prefix `''` always has one, if only `NO_NAMESPACE`. */
export function lookupPrefix(element: StoredElement | null, prefix: string): Namespace | null {
  if (prefix === 'xml') return Namespace.XML_NAMESPACE;
  for (let at = element; at !== null; at = parentElement(at)) {
    const bound = ownBinding(at, prefix);
    if (bound !== null) return bound._uri === '' && prefix !== '' ? null : bound;
  }
  return prefix === '' ? Namespace.NO_NAMESPACE : null;
}

/** Every namespace in scope on `element`, nearest first and `xml` included. None has an empty URI. */
export function namespacesInScope(element: StoredElement): Namespace[] {
  const byPrefix = new Map<string, Namespace>();
  const note = (namespace: Namespace): void => {
    if (!byPrefix.has(namespace._prefix)) byPrefix.set(namespace._prefix, namespace);
  };
  for (let at: StoredElement | null = element; at !== null; at = parentElement(at)) {
    note(at._name._namespace);
    at._extras?.declarations?.forEach(note);
    const index = at._extras?.attributeIndex;
    index?.prefixedNamespaces().forEach(note);
    for (let attribute = index ? null : at._firstAttribute; attribute !== null; attribute = attribute._next) {
      if (attribute._name._namespace._prefix !== '') note(attribute._name._namespace);
    }
  }
  note(Namespace.XML_NAMESPACE);
  return [...byPrefix.values()].filter((namespace) => namespace._uri !== '');
}
