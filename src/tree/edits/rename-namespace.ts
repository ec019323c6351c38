import { IllegalAddException, quote } from '../../errors.js';
import { namespacesInScope, ownBinding } from '../../model/namespaces/scope.js';
import { inheritedByValues } from '../../model/namespaces/value-prefixes.js';
import { attributesOf, descendantsOf, parentElement } from '../../model/navigation.js';
import type { StoredBranch, StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { Namespace } from '../../xml/namespace.js';
import { QName } from '../../xml/qname.js';
import { describe } from '../describe.js';
import { nameAttribute } from '../links.js';
import { putDeclaration, removeDeclaration, setElementName } from './namespace-edits.js';

/** Moves the names and declarations at and below `top` from one URI to another. */
export function renameNamespace(top: StoredBranch, from: string, to: string): void {
  // This refuses what is no URI, and the reserved ones.
  for (const uri of [from, to]) Namespace.get('', uri ?? null);
  if (from === to) return;
  const elements = top._kind === Kind.Element ? [top, ...descendantsOf(top)] : descendantsOf(top);
  const moved = ({ _prefix: prefix }: Namespace): Namespace => Namespace.get(to === '' ? '' : prefix, to);
  const renamed = (name: QName): QName =>
    name._namespace._uri === from ? QName._intern(name._local, moved(name._namespace)) : name;
  // An attribute without a prefix is in no namespace wherever it stands.
  const renamedAttribute = from === '' ? (name: QName): QName => name : renamed;
  for (const element of elements) checkNoClash(element, renamedAttribute);

  if (top._kind === Kind.Element && to !== '') declareInherited(top, elements, from);
  for (const element of elements) {
    for (const namespace of element.declaredNamespaces()) {
      if (namespace._uri !== from || (from === '' && namespace._prefix !== '')) continue;
      if (to === '') removeDeclaration(element, namespace._prefix);
      else putDeclaration(element, moved(namespace));
    }
    for (const attribute of attributesOf(element)) nameAttribute(attribute, renamedAttribute(attribute._name));
    if (element._name._namespace._uri === from) setElementName(element, renamed(element._name));
  }
}

function checkNoClash(element: StoredElement, renamed: (name: QName) => QName): void {
  if (element._firstAttribute?._next == null) return;
  const seen = new Map<QName, QName>();
  for (const { _name: name } of attributesOf(element)) {
    const other = seen.get(renamed(name)._expanded);
    if (other !== undefined) {
      const both = `${quote(other._qualified)} and ${quote(name._qualified)}`;
      throw new IllegalAddException('DUPLICATE_ATTRIBUTE', `${both} would be one attribute of ${describe(element)}`);
    }
    seen.set(renamed(name)._expanded, name);
  }
}

/** Repeats on `top` the ancestors' declarations that are in use below it, to be renamed there once and for all. */
function declareInherited(top: StoredElement, elements: readonly StoredElement[], uri: string): void {
  const parent = parentElement(top);
  if (parent === null) return;
  const used = new Set(inheritedByValues(top));
  for (const element of elements) {
    for (const { _name: name } of [element, ...attributesOf(element)]) used.add(name._namespace);
  }
  for (const namespace of namespacesInScope(parent)) {
    const isHidden = (ownBinding(top, namespace._prefix) ?? namespace) !== namespace;
    if (namespace._uri === uri && used.has(namespace) && !isHidden) putDeclaration(top, namespace);
  }
}
