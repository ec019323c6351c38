// Carries values between JavaScript and fontoxpath.
import deferred from '../../deferred.cjs';
import { topOf } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathResult } from '../../model/xpath.js';
import { View, type Facade } from './facade.js';

/** Thrown for a result that has no JavaScript form until `withPlainValues` has been applied. */
export class NotPlain extends Error {}

/** Turns sequences inside maps and arrays into arrays, and such values as durations into strings. */
export function withPlainValues(text: string): string {
  return `let $result := (${text}), $plain := function($plain, $items) {
    let $member := function($value) { if (count($value) gt 1) then array { $plain($plain, $value) } else $plain($plain, $value) }
    return $items ! (
      if (. instance of map(*)) then (let $map := . return map:merge(map:keys($map) ! map:entry(., $member($map(.)))))
      else if (. instance of array(*)) then array:for-each(., $member)
      else if (. instance of xs:duration) then string(.)
      else .)
  } return $plain($plain, $result)`;
}

export function toSequence(value: unknown, facade: Facade): unknown[] {
  return [value ?? []].flat().map((item) => (isStored(item) ? facade.viewOf(item) : item));
}

/** Whole numbers become `xs:integer`, which `1 to $n` and array lookups insist on. */
export function toVariable(value: unknown, facade: Facade): unknown {
  const items = toSequence(value, facade);
  const type = items.every((item) => typeof item === 'number' && item === (item | 0)) ? 'xs:integer*' : 'item()*';
  return deferred.fontoxpath().createTypedValueFactory(type)(items, facade);
}

/** The root that stands in above a detached element is no node of ours; alone, it gives that element, as in 1.0. */
export function fromSequence(items: readonly unknown[], rootAlone: StoredNode | null = null): XPathResult[] {
  const kept = items.filter((item) => !(item instanceof View) || item.node !== null);
  return rootAlone !== null && items.length === 1 && kept.length === 0 ? [topOf(rootAlone)] : kept.map(fromItem);
}

function fromItem(item: unknown): XPathResult {
  if (item instanceof View) return item.node;
  if (Array.isArray(item)) return item.map(fromItem);
  if (typeof item !== 'object' || item === null || item instanceof Date) return item as XPathResult;
  if (Object.getPrototypeOf(item) !== Object.prototype)
    throw new NotPlain('This value has no JavaScript form: apply string() to it');
  return Object.fromEntries(Object.entries(item).map(([key, value]) => [key, fromItem(value)]));
}

/** One value stands alone, as in XPath 1.0; nodes and longer sequences are arrays. */
export function unwrapSingleton(items: XPathResult[]): XPathResult {
  return items.length === 1 && !isStored(items[0]) ? items[0] : items;
}
