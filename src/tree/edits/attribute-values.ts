// Attributes by name and value, as `addAttribute` and its kin take them. An `xmlns` name is a namespace declaration.
import { illegalArgument } from '../../arguments.js';
import { lookupPrefix } from '../../model/namespaces/scope.js';
import type { TextValue } from '../../model/nodes.js';
import type { StoredElement } from '../../model/stored.js';
import { splitQualifiedName } from '../../xml/name-rules.js';
import { Namespace } from '../../xml/namespace.js';
import { unboundPrefix, type QName } from '../../xml/qname.js';
import { resolveName } from '../name-lookup.js';
import { attributeNamed, putAttribute } from './attribute-edits.js';
import { checkDeclaration, declareNamespace, removeDeclaration } from './namespace-edits.js';
import { checkText, toText } from './text-rules.js';

type Value = TextValue | null | undefined;

export function setAttributeValue(element: StoredElement, name: string | QName, value: Value): void {
  const prefix = declaredPrefix(name);
  if (prefix !== null) {
    if (value == null) removeDeclaration(element, prefix);
    else declareNamespace(element, Namespace.get(prefix, toText(value)));
    return;
  }
  const qname = resolveName(name, element, Namespace.NO_NAMESPACE);
  if (value == null) attributeNamed(element, qname)?.detach();
  else putAttribute(element, qname, checkText(value, 'attribute value', element));
}

/** Checks every entry first, so that a refusal changes nothing. */
export function setAttributeValues(element: StoredElement, record: unknown): void {
  const entries = attributeEntries(record, 'The argument of addAttributes');
  const declared = new Map<string, Namespace>();
  for (const [name, value] of entries) {
    splitQualifiedName(name);
    const prefix = declaredPrefix(name);
    if (prefix !== null && value != null) declared.set(prefix, Namespace.get(prefix, toText(value)));
  }
  const attributes = entries.filter(([name, value]) => value != null && declaredPrefix(name) === null);
  for (const namespace of declared.values()) checkDeclaration(element, namespace);
  for (const [name, value] of attributes) {
    const [prefix, local] = splitQualifiedName(name);
    if (!declared.has(prefix) && lookupPrefix(element, prefix) === null) throw unboundPrefix(prefix, local);
    checkText(value!, `attribute ${name}`, element);
  }
  for (const namespace of declared.values()) declareNamespace(element, namespace);
  for (const [name, value] of attributes) setAttributeValue(element, name, value);
  for (const [name, value] of entries) if (value == null) removeAttributeNamed(element, name);
}

export function removeAttributeNamed(element: StoredElement, name: string | QName): void {
  // No attribute can have a prefix that is not bound.
  const isAttributeName = typeof name === 'string' && declaredPrefix(name) === null;
  if (isAttributeName && lookupPrefix(element, splitQualifiedName(name)[0]) === null) return;
  setAttributeValue(element, name, null);
}

/** The entries of a plain object or a `Map`. `what` names the record in an error. */
export function attributeEntries(record: unknown, what: string): [string, Value][] {
  const kind = Object.prototype.toString.call(record);
  if (kind === '[object Object]') return Object.entries(record as object);
  if (kind === '[object Map]') return [...(record as Map<string, Value>)];
  throw illegalArgument(what, 'a record of attributes, such as { id: 1 }', record);
}

/** The prefix that an attribute of this name would declare, or `null`. */
function declaredPrefix(name: string | QName): string | null {
  if (typeof name !== 'string' || !name.startsWith('xmlns')) return null;
  return name === 'xmlns' || (name[5] === ':' && name.length > 6) ? name.slice('xmlns:'.length) : null;
}
