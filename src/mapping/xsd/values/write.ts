// From a value to a legal text of its simple type.
import type { Element } from '../../../index.js';
import { show } from '../../../plain-data/errors.js';
import { isNCName } from '../../../xml/name-rules.js';
import { isDecimal } from '../../../xml/numbers.js';
import type { ValueConstraint, SimpleType } from '../../../xsd/components.js';
import { nameFrom, type Name } from '../../../xsd/names.js';
import { Refusal } from '../../conversion/scalars.js';
import { formatted, isNumeral, isNumeric, numberFormats, numerals, wouldRound } from './numbers.js';
import { matchesOne } from './patterns.js';
import {
  breaksFixed,
  fits,
  keepsDigits,
  meansTheSame,
  nameOfType,
  numbersWithin,
  readValue,
  type Numbers,
} from './read.js';

/** The element that a value is written on. */
export interface ValueOwner {
  readonly element: Element;
  /** The name as a QName, whose prefix is then bound. */
  qualify(name: Name): string;
}

/** Some validators compare a fixed value letter by letter, so the schema's own spelling is used where it serves. */
export function writeConstrained(
  type: SimpleType,
  value: unknown,
  constraint: ValueConstraint | null,
  owner: ValueOwner,
  numbers: Numbers,
): string | Refusal {
  const text = writeValue(type, value, owner, numbers);
  if (text instanceof Refusal || !constraint?.isFixed) return text;
  const at = owner.element;
  const serves =
    meansTheSame(type, constraint, { text: constraint.text, at }) &&
    isReadAs(value, type, constraint.text, at, numbers);
  return breaksFixed(type, constraint, { text, at }) ?? (serves ? constraint.text : text);
}

function writeValue(type: SimpleType, value: unknown, owner: ValueOwner, numbers: Numbers): string | Refusal {
  let plainest: string | undefined;
  for (const text of spellings(type, value, owner, numbers)) {
    if (readsBack(type, text, value, owner.element, numbers)) return text;
    plainest ??= text;
  }
  return plainest ?? refusal(type, value, owner, numbers);
}

/** Whether the text matches the patterns, and in a union is not taken for a value of an earlier member. */
function readsBack(type: SimpleType, text: string, value: unknown, at: Element, numbers: Numbers): boolean {
  // A string has no other spelling to try.
  if (type.valueKind === 'string') return true;
  if (type.valueKind !== 'union') return type.facets.patterns.every((each) => matchesOne(each, text));
  return fits(type, text, at) && isReadAs(value, type, text, at, numbers);
}

function isReadAs(value: unknown, type: SimpleType, text: string, at: Element, numbers: Numbers): boolean {
  // A number may be given where a string would be read.
  const read = readValue(type, text, at, typeof value === 'number' ? 'rounded' : numbers);
  return typeof read === typeof value && String(read) === String(value);
}

/** The texts of `value` that the nearest built-in type allows, the plainest first. */
function* spellings(type: SimpleType, value: unknown, owner: ValueOwner, numbers: Numbers): Generator<string> {
  if (type.valueKind === 'union') {
    for (const member of type.innerTypes) yield* spellings(member, value, owner, numbersWithin(type, numbers));
    return;
  }
  for (const text of candidates(type, value, owner, numbers)) {
    if (type.valueKind !== 'qname' && !fits(type.builtIn ?? type, text, owner.element)) return;
    yield text;
  }
}

function candidates(type: SimpleType, value: unknown, owner: ValueOwner, numbers: Numbers): Iterable<string> {
  const { valueKind } = type;
  if (isNumeric(valueKind)) return numberCandidates(type, value, numbers);
  if (valueKind === 'boolean') return typeof value === 'boolean' ? [String(value), String(Number(value))] : [];
  if (valueKind === 'list') {
    const items = Array.isArray(value) ? Array.from(value, (item) => writeItem(type, item, owner, numbers)) : null;
    return items?.every((item) => typeof item === 'string') ? listCandidates(type, items, owner.element) : [];
  }
  if (valueKind === 'any' && (typeof value === 'boolean' || Number.isFinite(value))) return [String(value)];
  if (typeof value !== 'string') return [];
  if (valueKind !== 'qname') return [value];
  const name = nameFrom(value, '');
  return isNCName(name.local) ? [owner.qualify(name)] : [];
}

/** A pattern for the whole list may ask for another spelling, which all items then share. */
function* listCandidates(list: SimpleType, items: readonly string[], at: Element): Generator<string> {
  yield items.join(' ');
  if (list.facets.patterns.length === 0) return;
  const [item] = list.innerTypes;
  if (item.valueKind === 'boolean') yield items.map((text) => (text === 'true' || text === '1' ? 1 : 0)).join(' ');
  if (!isNumeric(item.valueKind) || !items.every(isDecimal)) return;
  for (const format of numberFormats(item.valueKind)) {
    const texts = items.map((text) => formatted(text, format));
    if (texts.every((text) => fits(item, text, at))) yield texts.join(' ');
  }
}

/** A string serves for any decimal, where a number would round, and where JSON has no number, as for `INF`. */
function numberCandidates(type: SimpleType, value: unknown, numbers: Numbers): Iterable<string> {
  const { valueKind, isHighPrecision, facets } = type;
  if (typeof value === 'string') {
    if (!isNumeral(valueKind, value)) return [];
    // XSD 1.0 has no plus sign there.
    if (value === '+INF') return ['INF'];
    const serves =
      isHighPrecision || keepsDigits(type, numbers) || /INF|NaN/.test(value) || wouldRound('decimal', value);
    return !serves ? [] : facets.patterns.length === 0 ? [value] : numerals(valueKind, value);
  }
  if (typeof value === 'bigint') return numerals(valueKind, value);
  if (typeof value !== 'number') return [];
  const isOfKind =
    valueKind === 'float' || (valueKind === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value));
  return isOfKind ? numerals(valueKind, value) : [];
}

function writeItem(list: SimpleType, item: unknown, owner: ValueOwner, numbers: Numbers): string | Refusal {
  const text = writeValue(list.innerTypes[0], item, owner, numbers);
  if (text instanceof Refusal || /^[^ \t\n\r]+$/.test(text)) return text;
  return new Refusal(`An item of a list cannot be empty or hold whitespace, as ${show(item)} does`);
}

function refusal(type: SimpleType, value: unknown, owner: ValueOwner, numbers: Numbers): Refusal {
  if (type.valueKind === 'list' && Array.isArray(value)) {
    const items = Array.from(value, (item) => writeItem(type, item, owner, numbers));
    return items.find((item) => item instanceof Refusal) ?? new Refusal('The list needs an item');
  }
  return new Refusal(`Expected ${nameOfType(type)}, but found ${show(value)}${adviceOn(type, value)}`);
}

function adviceOn({ valueKind }: SimpleType, value: unknown): string {
  if (valueKind === 'integer' && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    return ', which may have lost digits: pass a bigint or a string';
  }
  if (valueKind === 'qname') return ': write it as {namespace}name';
  if (valueKind === 'list') return ': pass an array';
  if (valueKind === 'string') return typeof value === 'string' ? '' : ': pass a string';
  return isNumeric(valueKind) && typeof value === 'string' && isNumeral(valueKind, value) ? ': pass a number' : '';
}
