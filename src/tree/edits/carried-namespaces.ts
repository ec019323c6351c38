// An element that is copied or leaves its parent takes along the declarations that its values rely on, and gives them up
// again where it no longer needs them, so that a move within a document adds nothing.
import { lookupPrefix, ownBinding } from '../../model/namespaces/scope.js';
import { inheritedByValues, prefixesIn } from '../../model/namespaces/value-prefixes.js';
import { parentElement } from '../../model/navigation.js';
import { extrasOf, type StoredAttribute, type StoredChild, type StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';

/** `to` is a copy of `from`, or `from` itself just before it leaves. */
export function carryNamespaces(from: StoredElement, to: StoredElement = from): void {
  const inherited = inheritedByValues(from);
  if (inherited.length > 0) setDeclarations(to, [...to.declaredNamespaces(), ...inherited]);
  const carried = [...(from._extras?.carriedNamespaces ?? []), ...inherited];
  if (carried.length > 0) extrasOf(to).carriedNamespaces = new Set(carried);
}

/** To be called once `child` has its new parent. */
export function settleNamespaces(child: StoredChild): void {
  if (child._kind !== Kind.Element || !child._extras?.carriedNamespaces) return;
  const wasCarried = child._extras.carriedNamespaces;
  const scope = parentElement(child);
  const kept = child
    .declaredNamespaces()
    .filter((each) => !wasCarried.has(each) || lookupPrefix(scope, each._prefix) !== each);
  setDeclarations(child, kept);
  child._extras.carriedNamespaces = new Set(kept.filter((each) => wasCarried.has(each)));
}

/** Runs `copy`, which gives `to` copies of `attributes`, and binds the prefixes in their values where that is harmless. */
export function carryForAttributes(attributes: readonly StoredAttribute[], to: StoredElement, copy: () => void): void {
  const wanted = attributes
    .flatMap((each) => prefixesIn(each).flatMap((prefix) => (prefix && lookupPrefix(each._parent, prefix)) || []))
    .filter((namespace) => lookupPrefix(to, namespace._prefix) !== namespace);
  const inUse = wanted.length === 0 ? [] : inheritedByValues(to).map(({ _prefix }) => _prefix);
  copy();
  const added = wanted.filter(({ _prefix: prefix }) => ownBinding(to, prefix) === null && !inUse.includes(prefix));
  if (added.length > 0) setDeclarations(to, [...to.declaredNamespaces(), ...added]);
}

function setDeclarations(element: StoredElement, namespaces: readonly Namespace[]): void {
  extrasOf(element).declarations = new Map(namespaces.map((namespace) => [namespace._prefix, namespace]));
}
