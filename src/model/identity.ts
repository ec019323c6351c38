// What is one of our nodes, and which one. UI frameworks hand out a Proxy in place of an object, and many wrap whatever is
// read through it as well. A read links lazy children and fills indexes, so it would leave such proxies in the tree.
import { Kind } from '../xml/kind.js';
import type { StoredAttribute, StoredElement, StoredNode } from './stored.js';

/** On the prototype of all nodes. No parsed or cloned data has a symbol, and two copies of this library share it. */
export const BRAND = Symbol.for('dom4ts.node');
/** The value of `BRAND`. A proxy that wraps what is read through it gives another object. */
const PROBE = {};
/** An element that has more attributes gets an index on its first search. */
const MOST_ATTRIBUTES = 64;

export function brandNodes(prototype: object): void {
  Object.defineProperty(prototype, BRAND, { value: PROBE, configurable: true });
}

/** The node itself, given it or a proxy of it. Its neighbours point at it, so it needs no field for this. */
export function unproxied<T extends StoredNode>(node: T): T {
  const wrapsReads = (node as T & { [BRAND]: object })[BRAND] !== PROBE;
  const fields = wrapsReads ? Object.create(Object.getPrototypeOf(node), Object.getOwnPropertyDescriptors(node)) : node;
  return (linkedNode(fields) as T | null | undefined) ?? node;
}

/** What the neighbours of `node` point at, if it has any. */
function linkedNode(node: StoredNode): StoredNode | null | undefined {
  switch (node._kind) {
    case Kind.Document:
      return firstOf(node._children)?._parent;
    case Kind.Attribute:
      return node._parent && attributeBefore(node._parent, node._next);
    case Kind.DocType:
      return node._parent?._docType;
    case Kind.Namespace:
      return null;
    default:
      if (node._previous !== null) return node._previous._next ?? firstOf(node._parent!._children);
      return node._kind === Kind.Element ? (firstOf(node._children) ?? firstOf(node._attributes))?._parent : null;
  }
}

function firstOf<T>(link: T | number | null): T | null {
  return typeof link === 'number' ? null : link;
}

function attributeBefore(element: StoredElement, next: StoredAttribute | null): StoredAttribute | null {
  const index = element._extras?.attributeIndex;
  if (index) return index.before(next);
  let at = firstOf(element._attributes);
  for (let i = 0; at !== null && i < MOST_ATTRIBUTES; at = at._next, i++) if (at._next === next) return at;
  return null;
}
