import type { Element, Node } from '../model/nodes.js';
import type { Query } from '../model/query.js';
import { isStored, type StoredElement } from '../model/stored.js';
import { Kind } from '../xml/kind.js';

export function elements(query: Query): Element[] {
  return query.nodes().filter((node): node is StoredElement => node._kind === Kind.Element);
}

export function firstElement(query: Query): Element | null {
  const first = query.first();
  return first === null || first._kind === Kind.Element ? first : (elements(query)[0] ?? null);
}

/** As in dom4j: a boolean result is the answer, and a node-set must hold the node. */
export function matches(query: Query, node: Node): boolean {
  const value = query.value();
  return Array.isArray(value) ? value.includes(node) : value === true;
}

/** What a node is sorted by: a number stays one, and all else is a string. */
export function sortKey(query: Query): string | number {
  const value = query.value();
  if (typeof value === 'number') return value;
  const first = Array.isArray(value) ? (value[0] ?? '') : value;
  if (first instanceof Date) return first.getTime();
  return isStored(first) ? first.getStringValue() : String(first);
}
