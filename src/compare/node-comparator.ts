import { attributesOf, childrenOf } from '../model/navigation.js';
import type { Branch, Node } from '../model/nodes.js';
import { stored, type StoredBranch, type StoredElement, type StoredNode } from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import { Namespace } from '../xml/namespace.js';
import { QName } from '../xml/qname.js';

type Composite = StoredNode | Namespace | QName;
type Item = Composite | string | number | null;

/**
 * Orders nodes as dom4j does: by kind, name, attributes and content. Prefixes, declarations and CDATA count; for
 * equality of meaning, use `isEqualNode`.
 */
export class NodeComparator {
  /** -1, 0 or 1. It needs no `this`, so it can be passed to `sort`. */
  compare<T extends Node | QName | Namespace | string>(a: T, b: T): number {
    return compareLists([toItem(a)], [toItem(b)]);
  }

  /** The same for the children of two branches. */
  compareContent(a: Branch, b: Branch): number {
    return compareLists(contentOf(stored(a) as StoredBranch), contentOf(stored(b) as StoredBranch));
  }
}

function toItem(value: Node | QName | Namespace | string): Item {
  return typeof value === 'string' || value instanceof QName || value instanceof Namespace ? value : stored(value);
}

/** Takes items apart into their keys until two differ. A list has its length before its items, so both keep in step. */
function compareLists(first: Item[], second: Item[]): number {
  const [left, right] = [first.reverse(), second.reverse()];
  while (left.length > 0) {
    const [a, b] = [left.pop() ?? null, right.pop() ?? null];
    if (a === b) continue;
    if (rankOf(a) !== rankOf(b)) return rankOf(a) < rankOf(b) ? -1 : 1;
    if (typeof a !== 'object') return a < b! ? -1 : 1;
    for (const key of keysOf(a!, b as Composite, false).reverse()) left.push(key);
    for (const key of keysOf(b as Composite, a!, true).reverse()) right.push(key);
  }
  return 0;
}

function rankOf(item: Item): number {
  if (item === null) return -3;
  if (typeof item !== 'object') return -2;
  return item instanceof QName ? -1 : item instanceof Namespace ? Kind.Namespace + 1 : item._kind;
}

function keysOf(item: Composite, other: Composite, isSecond: boolean): Item[] {
  if (item instanceof QName) return [item._namespace._uri, item._qualified];
  if (item instanceof Namespace) return [item._uri, item._prefix];
  switch (item._kind) {
    case Kind.Document:
      return [item._docType, ...contentOf(item)];
    case Kind.Element:
      return [item._name, ...attributesFor(item, other as StoredElement, isSecond), ...contentOf(item)];
    case Kind.Attribute:
      return [item._name, item._text];
    case Kind.DocType:
      return [item._publicId, item._systemId, item._elementName];
    case Kind.Namespace:
      return [item._namespace];
    default:
      return [item.getName(), item._text];
  }
}

/** Equal sets of names go in the order of the first element. Other sets, on which dom4j fails, go in sorted order. */
function attributesFor(element: StoredElement, other: StoredElement, isSecond: boolean): Item[] {
  const [own, others] = [attributesOf(element), attributesOf(other)];
  const byName = new Map(own.map((attribute) => [attribute._name._expanded, attribute]));
  const sameNamed = others.flatMap((attribute) => byName.get(attribute._name._expanded) ?? []);
  if (sameNamed.length < others.length) own.sort((a, b) => compareLists([a._name], [b._name]));
  return [own.length, ...(isSecond && sameNamed.length === own.length ? sameNamed : own)];
}

/** In dom4j, declarations are children. */
function contentOf(branch: StoredBranch): Item[] {
  const content = [...(branch._kind === Kind.Element ? branch.declaredNamespaces() : []), ...childrenOf(branch)];
  return [content.length, ...content];
}
