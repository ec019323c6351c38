// Any XDM item as JavaScript. Nodes, strings, decimals and booleans stand for themselves, and the rest are arrays
// tagged with their type: `xs:date('2024-05-31')` is `['date', '2024-05-31', …]`, and `[1]` is `['array', [[1]]]`.
// fontoxpath's own conversion loses types, and fails on a sequence in a map or array.
import { stringValue } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathResult } from '../../model/xpath.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { SpecError } from '../error.js';
import { exactInstantOf, isDateTimeType, type DateTimeType } from './date-times.js';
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
export type TaggedAtomic = [family: (typeof FAMILIES)[number] | 'gregorian', lexical: string, converted: unknown];
export type Atomic = string | number | boolean | TaggedAtomic;
export type MapEntry = [key: Atomic, value: Item[]];
export type Item =
  | Atomic
  | StoredNode
  | [family: 'map', entries: MapEntry[]]
  | [family: 'array', members: Item[][]]
  | [family: 'function'];

const FAMILY = FAMILIES.map((family) => `if (. instance of xs:${family}) then '${family}' else`).join(' ');
const ATOM = `if (. instance of xs:string or . instance of xs:decimal or . instance of xs:untypedAtomic
    or . instance of xs:boolean or . instance of xs:anyURI) then .
  else [${FAMILY} 'gregorian', string(.), .]`;

export function tagAtomics(items: XQueryX): XQueryX {
  return xqueryx`data(${items}) ! (${ATOM})`;
}

export function tagItems(items: XQueryX): XQueryX {
  return xqueryx`let $items := ${items}, $tag := function($tag, $sequence) {
    $sequence ! (
      if (. instance of node()) then .
      else if (. instance of xs:anyAtomicType) then (${ATOM})
      else if (. instance of map(*)) then ['map', array { map:for-each(., function($key, $value) {
        [$tag($tag, $key), array { $tag($tag, $value) }]
      }) }]
      else if (. instance of array(*)) then ['array', array:for-each(., function($member) {
        array { $tag($tag, $member) }
      })]
      else ['function'])
  } return $tag($tag, $items)`;
}

export function taggedDateTime(type: DateTimeType, lexical: string): TaggedAtomic {
  return [type, lexical, null];
}

export function isAtomic(item: Item): item is Atomic {
  return Array.isArray(item) ? item.length === 3 : typeof item !== 'object';
}

/** The number that an item is, or `undefined`. */
export function numberOf(item: Item): number | undefined {
  if (typeof item === 'number') return item;
  return Array.isArray(item) && (item[0] === 'double' || item[0] === 'float') ? (item[2] as number) : undefined;
}

/** The string value. A bare number is taken for a decimal. */
export function textOf(item: Item): string {
  if (typeof item !== 'object') return typeof item === 'number' ? decimalText(item) : String(item);
  if (!Array.isArray(item)) return stringValue(item);
  if (!isAtomic(item)) throw new SpecError('FOTY0014', `There is no string value for this ${item[0]}`);
  const [family, lexical, converted] = item;
  if (family === 'double') return doubleText(converted as number);
  if (family === 'float') return doubleText(shortestFloat(converted as number));
  // fontoxpath keeps a duration as one double, and prints the noise in its last digits.
  if (family === 'duration') return lexical.replace(/\d+\.\d{10,}/, (seconds) => decimalText(+(+seconds).toFixed(6)));
  return lexical;
}

/** What callers and custom functions see. */
function toResult(item: Item): XPathResult {
  if (!Array.isArray(item)) return item;
  const member = (items: Item[]): XPathResult =>
    items.length === 0 ? null : items.length === 1 ? toResult(items[0]) : items.map(toResult);
  if (item[0] === 'array') return item[1].map(member);
  if (item[0] === 'map') return Object.fromEntries(item[1].map(([key, value]) => [textOf(key), member(value)]));
  if (item[0] === 'function') throw new SpecError('XPTY0004', 'A function has no JavaScript form');
  if (isDateTimeType(item[0])) return new Date(Math.floor(exactInstantOf(item[1])));
  return item[0] === 'duration' ? textOf(item) : (item[2] as XPathResult);
}

/** One value stands alone, as in XPath 1.0; nodes and longer sequences are arrays. */
export function toResults(items: readonly Item[]): XPathResult {
  return items.length === 1 && !isStored(items[0]) ? toResult(items[0]) : items.map(toResult);
}

/** The effective boolean value. */
export function effectiveBooleanValue(items: readonly Item[]): boolean {
  const [first] = items;
  if (first === undefined || isStored(first)) return first !== undefined;
  const value = numberOf(first) ?? first;
  if (items.length === 1 && typeof value !== 'object') return Boolean(value);
  const what = items.length > 1 ? `A sequence of ${items.length} values` : `A value of type ${(first as string[])[0]}`;
  throw new SpecError('FORG0006', `${what} is neither true nor false; to ask whether there is any, use exists()`);
}
