// Any item as plain JavaScript. fontoxpath's own conversion loses types, and fails on a sequence in a map or array.
import { stringValue } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathResult } from '../../model/xpath.js';
import { script, type Script } from '../bridge/script.js';
import { failure } from '../failure.js';
import { exactInstantOf, isMomentType, type MomentType } from './moments.js';
import { decimalText, doubleText, shortestFloat } from './numbers.js';

const FAMILIES = [
  'double',
  'duration',
  'date',
  'dateTime',
  'time',
  'float',
  'QName',
  'hexBinary',
  'base64Binary',
] as const;

/** `converted` is what fontoxpath makes of the value: a number, or `Q{uri}local` for a name. */
export type TypedAtom = [family: (typeof FAMILIES)[number] | 'gregorian', lexical: string, converted: unknown];
export type Atom = string | number | boolean | TypedAtom;
export type MapEntry = [key: Atom, value: Description[]];
export type Description =
  | Atom
  | StoredNode
  | [family: 'map', entries: MapEntry[]]
  | [family: 'array', members: Description[][]]
  | [family: 'function'];

const FAMILY = FAMILIES.map((family) => `if (. instance of xs:${family}) then '${family}' else`).join(' ');
const ATOM = `if (. instance of xs:string or . instance of xs:decimal or . instance of xs:untypedAtomic
    or . instance of xs:boolean or . instance of xs:anyURI) then .
  else [${FAMILY} 'gregorian', string(.), .]`;

export function describeAtoms(items: Script): Script {
  return script`data(${items}) ! (${ATOM})`;
}

export function describeItems(items: Script): Script {
  return script`let $items := ${items}, $describe := function($describe, $sequence) {
    $sequence ! (
      if (. instance of node()) then .
      else if (. instance of xs:anyAtomicType) then (${ATOM})
      else if (. instance of map(*)) then ['map', array { map:for-each(., function($key, $value) {
        [$describe($describe, $key), array { $describe($describe, $value) }]
      }) }]
      else if (. instance of array(*)) then ['array', array:for-each(., function($member) {
        array { $describe($describe, $member) }
      })]
      else ['function'])
  } return $describe($describe, $items)`;
}

export function momentAtom(type: MomentType, lexical: string): TypedAtom {
  return [type, lexical, null];
}

export function isAtom(item: Description): item is Atom {
  return Array.isArray(item) ? item.length === 3 : typeof item !== 'object';
}

/** The number that an item is, or `undefined`. */
export function numberOf(item: Description): number | undefined {
  if (typeof item === 'number') return item;
  return Array.isArray(item) && (item[0] === 'double' || item[0] === 'float') ? (item[2] as number) : undefined;
}

/** The string value. A bare number is taken for a decimal. */
export function textOf(item: Description): string {
  if (typeof item !== 'object') return typeof item === 'number' ? decimalText(item) : String(item);
  if (!Array.isArray(item)) return stringValue(item);
  if (!isAtom(item)) throw failure('FOTY0014', `There is no string value for this ${item[0]}`);
  const [family, lexical, converted] = item;
  if (family === 'double') return doubleText(converted as number);
  if (family === 'float') return doubleText(shortestFloat(converted as number));
  // fontoxpath keeps a duration as one double, and prints the noise in its last digits.
  if (family === 'duration') return lexical.replace(/\d+\.\d{10,}/, (seconds) => decimalText(+(+seconds).toFixed(6)));
  return lexical;
}

/** What callers and custom functions see. */
function toResult(item: Description): XPathResult {
  if (!Array.isArray(item)) return item;
  const member = (items: Description[]): XPathResult =>
    items.length === 0 ? null : items.length === 1 ? toResult(items[0]) : items.map(toResult);
  if (item[0] === 'array') return item[1].map(member);
  if (item[0] === 'map') return Object.fromEntries(item[1].map(([key, value]) => [textOf(key), member(value)]));
  if (item[0] === 'function') throw failure('XPTY0004', 'A function has no JavaScript form');
  if (isMomentType(item[0])) return new Date(Math.floor(exactInstantOf(item[1])));
  return item[0] === 'duration' ? textOf(item) : (item[2] as XPathResult);
}

/** One value stands alone, as in XPath 1.0; nodes and longer sequences are arrays. */
export function toResults(items: readonly Description[]): XPathResult {
  return items.length === 1 && !isStored(items[0]) ? toResult(items[0]) : items.map(toResult);
}

/** The effective boolean value. */
export function truthOf(items: readonly Description[]): boolean {
  const [first] = items;
  if (first === undefined || isStored(first)) return first !== undefined;
  const value = numberOf(first) ?? first;
  if (items.length === 1 && typeof value !== 'object') return Boolean(value);
  const what = items.length > 1 ? `A sequence of ${items.length} values` : `A value of type ${(first as string[])[0]}`;
  throw failure('FORG0006', `${what} is neither true nor false; to ask whether there is any, use exists()`);
}
