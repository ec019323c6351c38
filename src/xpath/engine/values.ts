// The four types of XPath 1.0, and the conversions between them.
import { stringValue } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';
import { withoutExponent } from '../../xml/numbers.js';

/** In document order, without duplicates. */
export type NodeSet = readonly StoredNode[];
export type Atom = string | number | boolean;
export type Value = NodeSet | Atom;

const NUMBER = /^[ \t\n\r]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\n\r]*$/;

export function toString(value: Value): string {
  if (typeof value === 'object') return value.length === 0 ? '' : stringValue(value[0]);
  return typeof value === 'number' ? withoutExponent(value) : String(value);
}

/** One string for each node, or for the value. */
export function stringsOf(value: Value): string[] {
  return typeof value === 'object' ? value.map(stringValue) : [toString(value)];
}

export function toNumber(value: Value): number {
  return typeof value === 'number' || typeof value === 'boolean' ? Number(value) : parseNumber(toString(value));
}

export function toBoolean(value: Value): boolean {
  return typeof value === 'object' ? value.length > 0 : Boolean(value);
}

export function parseNumber(text: string): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}
