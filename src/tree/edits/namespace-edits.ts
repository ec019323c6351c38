// Changes that touch an element's bindings, keeping its name, declarations and attributes in agreement.
import { IllegalAddException, IllegalArgumentException, quote } from '../../errors.js';
import { ownBinding } from '../../model/namespaces/scope.js';
import { attributesOf, nextBelow, nextOutside } from '../../model/navigation.js';
import { extrasOf, type StoredChild, type StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { describe } from '../describe.js';
import { noteBinding, renameElement } from '../links.js';
import { renameAttribute } from './attribute-edits.js';

/** Records a declaration that is known not to conflict. */
export function putDeclaration(element: StoredElement, namespace: Namespace): void {
  noteBinding(element, namespace);
  ownDeclarations(element).set(namespace._prefix, namespace);
}

export function removeDeclaration(element: StoredElement, prefix: string): boolean {
  return element._extras?.declarations?.has(prefix) === true && ownDeclarations(element).delete(prefix);
}

/** Declarations that are no plain `Map` are shared, so an element gets a copy before it changes them. */
function ownDeclarations(element: StoredElement): Map<string, Namespace> {
  const extras = extrasOf(element);
  if (!(extras.declarations instanceof Map)) extras.declarations = new Map(extras.declarations);
  return extras.declarations as Map<string, Namespace>;
}

export function declareNamespace(element: StoredElement, namespace: Namespace): void {
  checkDeclaration(element, namespace);
  if (isAdoption(element, namespace)) adoptUnqualified(element, namespace);
  putDeclaration(element, namespace);
}

function isAdoption(element: StoredElement, namespace: Namespace): boolean {
  return namespace._prefix === '' && element._name._namespace === Namespace.NO_NAMESPACE;
}

export function checkDeclaration(element: StoredElement, namespace: Namespace): void {
  const { _prefix: prefix, _uri: uri } = namespace;
  if (prefix !== '' && uri === '') {
    throw new IllegalArgumentException('ILLEGAL_NAMESPACE', `The prefix ${quote(prefix)} needs a namespace URI`);
  }
  if (isAdoption(element, namespace)) return;
  const mayClash = prefix !== '' && (ownBinding(element, prefix) ?? namespace) !== namespace;
  const names = mayClash ? [element, ...attributesOf(element)].map((node) => node._name) : [element._name];
  const user = names.find((name) => name._namespace._prefix === prefix && name._namespace !== namespace);
  if (user !== undefined) {
    throw new IllegalAddException(
      'NAMESPACE_CONFLICT',
      `${describe(element)} cannot bind the prefix ${quote(prefix)} to ${quote(uri)}, because the name ` +
        `${quote(user._qualified)} is in ${quote(user._namespace._uri)}. To move a name, use setQName or setNamespace`,
    );
  }
}

/** Renames `element`. A declaration or an attribute that uses the new prefix otherwise gives way. */
export function setElementName(element: StoredElement, name: QName): void {
  const namespace = name._namespace;
  const prefix = namespace._prefix;
  const declarations = element._extras?.declarations;
  renameElement(element, name);
  if ((declarations?.get(prefix) ?? namespace) !== namespace) {
    if (namespace._uri === '') removeDeclaration(element, prefix);
    else putDeclaration(element, namespace);
  }
  if (prefix === '') return;
  for (const attribute of attributesOf(element)) {
    if (attribute._name._namespace._prefix === prefix) renameAttribute(attribute, attribute._name);
  }
}

/** Does to the tree what typing `xmlns="…"` into the start tag would do. */
function adoptUnqualified(top: StoredElement, namespace: Namespace): void {
  let node: StoredChild | null = top;
  while (node !== null) {
    if (node._kind === Kind.Element) {
      if (node !== top && setsOwnDefault(node)) {
        node = nextOutside(node, top);
        continue;
      }
      if (node._name._namespace._prefix === '') renameElement(node, QName._intern(node._name._local, namespace));
    }
    node = nextBelow(node, top);
  }
}

function setsOwnDefault(element: StoredElement): boolean {
  const { _prefix: prefix, _uri: uri } = element._name._namespace;
  return (prefix === '' && uri !== '') || element._extras?.declarations?.has('') === true;
}
