// Any XDM item as JavaScript. Nodes, strings, decimals and booleans stand for themselves, and the rest are arrays
// tagged with their type: `xs:date('2024-05-31')` is `['date', '2024-05-31', …]`, and `[1]` is `['array', [[1]]]`.
// fontoxpath's own conversion loses types, and fails on a sequence in a map or array.
import { stringValue } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { XPathResult } from '../../model/xpath.js';
import { isDateType, type DateType } from '../../xml/dates.js';
import { SpecError } from '../error.js';
import { xqueryx } from '../fontoxpath/xqueryx-builder.js';
import type { XQueryX } from '../syntax/xqueryx.js';
import { exactInstantOf, timeFromFontoxpath } from './date-times.js';
import { durationFromFontoxpath, isDurationType, type DurationType } from './durations.js';
import { decimalText, doubleText, shortestFloat } from './numbers.js';

/** The types whose values closures hold as tagged lexical forms. */
export type LexicalType = DateType | DurationType | 'hexBinary' | 'base64Binary';

export function isLexicalType(type: string): type is LexicalType {
  return isDateType(type) || isDurationType(type) || type === 'hexBinary' || type === 'base64Binary';
}

/** The common ones come first, and each before its base type. */
// prettier-ignore
const TAGS = [
  'double', 'date', 'dateTime', 'dayTimeDuration', 'yearMonthDuration', 'duration', 'time', 'float', 'QName',
  'hexBinary', 'base64Binary', 'gYear', 'gYearMonth', 'gMonthDay', 'gMonth', 'gDay',
] as const;

/** The last three tags are used only where the exact type counts; see `typed.ts`. */
export type Tag = (typeof TAGS)[number] | 'integer' | 'untypedAtomic' | 'anyURI';

/**
 * `converted` is what fontoxpath makes of the value, such as a number, or `Q{uri}local` for a name. Where it is `null`,
 * the lexical form is ours, and canonical. Read that form with `textOf`.
 */
export type TaggedAtomic = [tag: Tag, lexical: string, converted: unknown];
export type Atomic = string | number | boolean | TaggedAtomic;
export type MapEntry = [key: Atomic, value: Item[]];
export type Item =
  Atomic | StoredNode | [tag: 'map', entries: MapEntry[]] | [tag: 'array', members: Item[][]] | [tag: 'function'];

const TAG_OF_ITEM = TAGS.map((tag) => `if (. instance of xs:${tag}) then '${tag}' else`).join(' ');
/** XPath that tags the context item, which is of one of the types in `TAGS`. */
export const TAGGED = `[${TAG_OF_ITEM} (), string(.), .]`;
const ATOM = `if (. instance of xs:string or . instance of xs:decimal or . instance of xs:untypedAtomic
    or . instance of xs:boolean or . instance of xs:anyURI) then .
  else ${TAGGED}`;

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

export function taggedLexical(type: LexicalType, canonical: string): TaggedAtomic {
  return [type, canonical, null];
}

export function isAtomic(item: Item): item is Atomic {
  return Array.isArray(item) ? item.length === 3 : typeof item !== 'object';
}

/** The number that an item is, or `undefined`. */
export function numberOf(item: Item): number | undefined {
  if (typeof item === 'number') return item;
  return Array.isArray(item) && (item[0] === 'double' || item[0] === 'integer' || item[0] === 'float')
    ? (item[2] as number)
    : undefined;
}

/** The string value. A bare number is taken for a decimal. */
export function textOf(item: Item): string {
  if (typeof item !== 'object') return typeof item === 'number' ? decimalText(item) : String(item);
  if (!Array.isArray(item)) return stringValue(item);
  if (!isAtomic(item)) throw new SpecError('FOTY0014', `There is no string value for this ${item[0]}`);
  const [tag, lexical, converted] = item;
  if (converted === null) return lexical;
  if (tag === 'integer') return decimalText(converted as number);
  if (tag === 'double') return doubleText(converted as number);
  if (tag === 'float') return doubleText(shortestFloat(converted as number));
  if (isDurationType(tag)) return durationFromFontoxpath(lexical, tag);
  return tag === 'time' || tag === 'dateTime' ? timeFromFontoxpath(lexical) : lexical;
}

/** What callers and custom functions see. */
function toResult(item: Item): XPathResult {
  if (!Array.isArray(item)) return item;
  const member = (items: Item[]): XPathResult =>
    items.length === 0 ? null : items.length === 1 ? toResult(items[0]) : items.map(toResult);
  if (item[0] === 'array') return item[1].map(member);
  if (item[0] === 'map') return Object.fromEntries(item[1].map(([key, value]) => [textOf(key), member(value)]));
  if (item[0] === 'function') throw new SpecError('XPTY0004', 'A function has no JavaScript form');
  if (isDateType(item[0])) return new Date(Math.floor(exactInstantOf(textOf(item), item[0])));
  return isLexicalType(item[0]) ? textOf(item) : (item[2] as XPathResult);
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
