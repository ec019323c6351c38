// Which namespace declarations a start tag needs.
import { cursorAt, type AttributeRef, type Cursor } from '../../model/cursor.js';
import { lookupPrefix } from '../../model/namespaces/scope.js';
import { declarationsOf, type StoredDocType, type StoredElement } from '../../model/stored.js';
import type { Namespace } from '../../xml/namespace.js';
import type { PrefixBindings } from '../../xml/prefix-bindings.js';
import { isTypeAttribute } from '../../xml/schema-instance.js';

const NONE: readonly Namespace[] = [];

/** By an element's qualified name and then by prefix, the URIs that a DTD gives to declarations that are left out. */
export type NamespaceDefaults = ReadonlyMap<string, ReadonlyMap<string, string>>;

/**
 * Opens `element` in `bindings`, and returns the declarations that its start tag needs: those that it was given and
 * those of its names, less any that are already in force. With `repeats`, it keeps all that it was given.
 */
export function enterScopeAt(bindings: PrefixBindings, element: Cursor, repeats = false): readonly Namespace[] {
  bindings.open();
  let needed: Namespace[] | null = null;
  const declared = element.declarations();
  const own = element.name()._namespace;
  if (declared.length === 0 || !declared.includes(own)) needed = ensure(bindings, own, needed);
  for (let i = 0; i < declared.length; i++) {
    const each = declared[i];
    // XML 1.1's undeclaration of a prefix changes the meaning of no name.
    if (each._uri !== '' || each._prefix === '') needed = (repeats ? declare : ensure)(bindings, each, needed);
  }
  for (let at = element.firstAttribute(); at !== null; at = element.nextAttribute(at)) {
    const name = element.attributeName(at);
    if (name._namespace._prefix === '') continue;
    needed = ensure(bindings, name._namespace, needed);
    const inValue = isTypeAttribute(name) ? unwrittenTypeNamespace(element, at, bindings) : null;
    if (inValue !== null) needed = ensure(bindings, inValue, needed);
  }
  return needed ?? NONE;
}

/** The same for a node. */
export function enterScope(bindings: PrefixBindings, element: StoredElement): readonly Namespace[] {
  return enterScopeAt(bindings, cursorAt(element));
}

/** `null` if the DTD has none. */
export function namespaceDefaultsOf(docType: StoredDocType | null): NamespaceDefaults | null {
  const dtd = docType?._dtd;
  if (dtd == null) return null;
  const byElement = new Map<string, Map<string, string>>();
  for (const each of declarationsOf(dtd)) {
    if (each.type !== 'attribute' || each.getValue() === null) continue;
    const [head, prefix = ''] = each.getAttributeName().split(':');
    if (head !== 'xmlns') continue;
    const uris = byElement.get(each.getElementName()) ?? new Map<string, string>();
    if (!uris.has(prefix)) byElement.set(each.getElementName(), uris.set(prefix, each.getValue()!));
  }
  return byElement.size > 0 ? byElement : null;
}

/**
 * `needed`, and the namespaces in force that a default of the DTD would replace on the element with this name. After
 * `<!ATTLIST b xmlns CDATA "urn:d">`, a `b` in no namespace must say `xmlns=""`.
 */
export function overridingDefaults(
  needed: readonly Namespace[],
  qualifiedName: string,
  bindings: PrefixBindings,
  defaults: NamespaceDefaults,
): readonly Namespace[] {
  let all = needed;
  for (const [prefix, uri] of defaults.get(qualifiedName) ?? []) {
    const inForce = bindings.get(prefix);
    if (inForce !== undefined && inForce._uri !== uri && !all.includes(inForce)) all = [...all, inForce];
  }
  return all;
}

/** The value of `xsi:type` is a name too, and an element that is written alone may leave its declaration behind. */
function unwrittenTypeNamespace(element: Cursor, attribute: AttributeRef, bindings: PrefixBindings): Namespace | null {
  const value = element.attributeValue(attribute);
  const prefix = value.slice(0, Math.max(value.indexOf(':'), 0)).trimStart();
  if (bindings.get(prefix)?._uri) return null;
  let at = element;
  for (; at.node === null; at = at.parent()!) {
    const declared = at.declarations().find((each) => each._prefix === prefix);
    if (declared !== undefined) return declared;
  }
  return lookupPrefix(at.node as StoredElement, prefix);
}

function ensure(bindings: PrefixBindings, namespace: Namespace, needed: Namespace[] | null): Namespace[] | null {
  return bindings.get(namespace._prefix) === namespace ? needed : declare(bindings, namespace, needed);
}

function declare(bindings: PrefixBindings, namespace: Namespace, needed: Namespace[] | null): Namespace[] {
  bindings.bind(namespace);
  (needed ??= []).push(namespace);
  return needed;
}
