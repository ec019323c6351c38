// What a name given as a string means, when making a node and when looking for one.
import { walkedAttributes } from '../model/indexes/attribute-index.js';
import { lookupPrefix } from '../model/namespaces/scope.js';
import type { StoredAttribute, StoredChild, StoredElement } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import { splitQualifiedName } from '../xml/name-rules.js';
import { Namespace } from '../xml/namespace.js';
import { QName, unboundPrefix } from '../xml/qname.js';

/** A prefix resolves in the scope of `element`; a name without one goes into `unprefixed`. */
export function resolveName(name: string | QName, element: StoredElement | null, unprefixed: Namespace): QName {
  if (name instanceof QName) return name;
  if (typeof name !== 'string' || !name.includes(':')) return QName._intern(name, unprefixed);
  const [prefix, local] = splitQualifiedName(name);
  const namespace = lookupPrefix(element, prefix);
  if (namespace === null) throw unboundPrefix(prefix, local);
  return QName._intern(local, namespace);
}

/** A name for a node that has no scope yet. */
export function toQName(name: string | QName, namespace?: unknown): QName {
  return resolveName(inNamespace(name, namespace), null, Namespace.NO_NAMESPACE);
}

/** A string with a `Namespace` or a URI is a `QName`. Any other second argument, such as a capacity, is no namespace. */
export function inNamespace<Name>(name: Name, namespace: unknown): Name | QName {
  const isGiven = typeof name === 'string' && (typeof namespace === 'string' || namespace instanceof Namespace);
  return isGiven ? QName.get(name, namespace as Namespace) : name;
}

export function hasName(actual: QName, wanted: string | QName): boolean {
  if (typeof wanted === 'string') return actual._local === wanted || actual._qualified === wanted;
  return actual._expanded === wanted?._expanded;
}

/** The first element from `child` on that has this name, or any name. */
export function findElement(child: StoredChild | null, name: string | QName | undefined): StoredElement | null {
  for (let at = child; at !== null; at = at._next) {
    if (at._kind === Kind.Element && (name === undefined || hasName(at._name, name))) return at;
  }
  return null;
}

/** Of `a` and `k:a`, the name `a` finds the former wherever it stands. */
export function findAttribute(element: StoredElement, name: string | QName): StoredAttribute | null {
  const index = element._extras?.attributeIndex;
  if (index) {
    const local = typeof name === 'string' ? name.slice(name.indexOf(':') + 1) : name?._local;
    const matches = index.withLocalName(local).filter((each) => hasName(each._name, name));
    // Only the list knows which of several comes first.
    if (matches.length < 2) return matches[0] ?? null;
  }
  let found: StoredAttribute | null = null;
  let attribute = element._firstAttribute;
  let count = 0;
  for (; attribute !== null && attribute._name._qualified !== name; attribute = attribute._next, count++) {
    if (found === null && hasName(attribute._name, name)) found = attribute;
  }
  walkedAttributes(element, count);
  return attribute ?? found;
}
