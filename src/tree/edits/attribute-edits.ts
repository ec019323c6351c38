// Checked changes to an element's attributes: no two share a name, and no prefix stands for two URIs.
import { IllegalAddException, IllegalArgumentException, quote } from '../../errors.js';
import { walkedAttributes } from '../../model/indexes/attribute-index.js';
import { lookupPrefix, namespacesInScope, ownBinding } from '../../model/namespaces/scope.js';
import type { Node } from '../../model/nodes.js';
import { stored, type StoredAttribute, type StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { describe } from '../describe.js';
import { factoryOf } from '../factory-of.js';
import { attributeBefore, linkAttribute, nameAttribute, noteBinding, unlinkAttribute } from '../links.js';
import { alreadyAttached, illegalChild } from './child-edits.js';

export function checkAttributeName(name: QName): QName {
  if (name._qualified !== 'xmlns') return name;
  throw new IllegalArgumentException('ILLEGAL_NAME', '"xmlns" declares a namespace: use addNamespace("", uri)');
}

export function attributeNamed(element: StoredElement, name: QName): StoredAttribute | null {
  const sameNamed = element._extras?.attributeIndex?.withLocalName(name._local);
  if (sameNamed) return sameNamed.find((each) => each._name._expanded === name._expanded) ?? null;
  let attribute = element._firstAttribute;
  let count = 0;
  for (; attribute !== null && attribute._name._expanded !== name._expanded; attribute = attribute._next) count++;
  walkedAttributes(element, count);
  return attribute;
}

/** Sets the attribute with this name to the checked `value`, adding it last if it is new. */
export function putAttribute(element: StoredElement, name: QName, value: string): void {
  const present = attributeNamed(element, name);
  if (present !== null) return present.setValue(value);
  const attribute = factoryOf(element)._attribute(element, withUsablePrefix(element, name), value);
  noteBinding(element, attribute._name._namespace);
  linkAttribute(element, attribute, attributeBefore(element, null));
}

/** Puts `nodes` in place of the attributes `leaving`, before `next` or last. */
export function spliceAttributes(
  element: StoredElement,
  nodes: readonly Node[],
  next: StoredAttribute | null,
  leaving: readonly StoredAttribute[] = [],
): void {
  const isLeaving = new Set(leaving);
  const names = new Set<QName>();
  const attributes = nodes.map((node) => {
    const attribute = stored(node);
    if (attribute._kind !== Kind.Attribute) throw illegalChild(element, attribute);
    if (attribute._parent !== null && !isLeaving.has(attribute)) throw alreadyAttached(attribute);
    const present = attributeNamed(element, attribute._name);
    if (names.has(attribute._name._expanded) || (present !== null && !isLeaving.has(present)))
      throw duplicate(element, attribute._name);
    names.add(attribute._name._expanded);
    return attribute;
  });
  leaving.forEach(unlinkAttribute);
  let previous = attributeBefore(element, next);
  for (const attribute of attributes) {
    nameAttribute(attribute, withUsablePrefix(element, attribute._name));
    noteBinding(element, attribute._name._namespace);
    linkAttribute(element, attribute, previous);
    previous = attribute;
  }
}

export function renameAttribute(attribute: StoredAttribute, name: QName): void {
  const element = attribute._parent;
  checkAttributeName(name);
  if (element !== null && (attributeNamed(element, name) ?? attribute) !== attribute) throw duplicate(element, name);
  // The old name must not count as a binding of its prefix.
  nameAttribute(attribute, QName._intern(name._local, Namespace.NO_NAMESPACE));
  nameAttribute(attribute, element === null ? name : withUsablePrefix(element, name));
}

/** An attribute in a namespace needs a prefix that its element does not bind otherwise. */
function withUsablePrefix(element: StoredElement, name: QName): QName {
  const { _prefix: prefix, _uri: uri } = name._namespace;
  if (uri === '') return name;
  if (prefix !== '' && (ownBinding(element, prefix) ?? name._namespace) === name._namespace) return name;
  let namespace = namespacesInScope(element).find((known) => known._uri === uri && known._prefix !== '');
  for (let n = 1; namespace === undefined; n++) {
    const taken = lookupPrefix(element, `ns${n}`) ?? ownBinding(element, `ns${n}`);
    if (taken === null) namespace = Namespace.get(`ns${n}`, uri);
  }
  return QName._intern(name._local, namespace);
}

function duplicate(element: StoredElement, name: QName): IllegalAddException {
  const message = `${describe(element)} cannot have a second attribute ${quote(name._qualified)}`;
  return new IllegalAddException('DUPLICATE_ATTRIBUTE', message);
}
