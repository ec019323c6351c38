// When two values are equal. `type="t:T"` equals `type="t:T"` only where `t` stands for the same URI on both sides.
import { lookupPrefix } from '../../model/namespaces/scope.js';
import { prefixesIn, prefixesInText } from '../../model/namespaces/value-prefixes.js';
import { attributesOf } from '../../model/navigation.js';
import type { StoredAttribute, StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { isTypeAttribute } from '../../xml/schema-instance.js';
import type { LogicalNode } from './logical-nodes.js';

/** All that a node says, apart from its name, its attributes, its children, and what its prefixes stand for. */
export function valueOf({ node, text }: LogicalNode): string {
  if (node._kind === Kind.Attribute) return attributeValueOf(node);
  if (node._kind === Kind.DocType) return JSON.stringify([node._publicId, node._systemId, node.getText()]);
  return text ?? ('_text' in node ? node._text : '');
}

/** The value of `xsi:type` is known to be a name, whose prefix counts no more than any other. */
function attributeValueOf({ _name: name, _text: text, _parent: element }: StoredAttribute): string {
  const match = isTypeAttribute(name) ? /^\s*(?:([^\s:]+):)?(\S+)\s*$/.exec(text) : null;
  const namespace = match && lookupPrefix(element, match[1] ?? '');
  return namespace === null ? text : `${namespace._uri}\0${match![2]}`;
}

/** For two nodes of one identity. A value with no element, such as a copied attribute, is compared as mere text. */
export function haveEqualValues(a: LogicalNode, b: LogicalNode): boolean {
  if (a.node._kind === Kind.Attribute) return areEqualAttributes(a.node, b.node as StoredAttribute);
  if (valueOf(a) !== valueOf(b)) return false;
  return a.scope === null || b.scope === null || bindAlike(prefixesInText(a.text!), a.scope, b.scope);
}

function areEqualAttributes(a: StoredAttribute, b: StoredAttribute): boolean {
  if (a._parent === null || b._parent === null) return a._text === b._text;
  if (isTypeAttribute(a._name)) return attributeValueOf(a) === attributeValueOf(b);
  return a._text === b._text && bindAlike(prefixesIn(a), a._parent, b._parent);
}

function bindAlike(prefixes: readonly string[], a: StoredElement, b: StoredElement): boolean {
  return prefixes.every((prefix) => lookupPrefix(a, prefix) === lookupPrefix(b, prefix));
}

/** The value with the URIs of its prefixes: the same text for equal values in equal elements, and for no others. */
export function resolvedValueOf(logical: LogicalNode): string {
  const { node, text, scope } = logical;
  if (node._kind === Kind.Attribute) return resolvedAttributeValueOf(node);
  return scope === null ? valueOf(logical) : text + urisOf(prefixesInText(text!), scope);
}

/** The same for an attribute of an element. */
export function resolvedAttributeValueOf(attribute: StoredAttribute): string {
  if (isTypeAttribute(attribute._name)) return attributeValueOf(attribute);
  return attribute._text + urisOf(prefixesIn(attribute), attribute._parent);
}

function urisOf(prefixes: readonly string[], scope: StoredElement | null): string {
  return prefixes.map((prefix) => `\0${lookupPrefix(scope, prefix)?._uri ?? ''}`).join('');
}

type AttributePair = readonly [before: StoredAttribute | null, after: StoredAttribute | null];

/** The attributes that only one of the elements has, or that have another value. */
export function differingAttributes(before: StoredElement, after: StoredElement): AttributePair[] {
  let [a, b] = [before._firstAttribute, after._firstAttribute];
  while (a !== null && b !== null && a._name === b._name && areEqualAttributes(a, b)) [a, b] = [a._next, b._next];
  if (a === null && b === null) return [];
  const unmatched = new Map(attributesOf(after).map((attribute) => [attribute._name._expanded, attribute]));
  const pairs: AttributePair[] = [];
  for (const old of attributesOf(before)) {
    const present = unmatched.get(old._name._expanded) ?? null;
    unmatched.delete(old._name._expanded);
    if (present === null || !areEqualAttributes(old, present)) pairs.push([old, present]);
  }
  for (const added of unmatched.values()) pairs.push([null, added]);
  return pairs;
}
