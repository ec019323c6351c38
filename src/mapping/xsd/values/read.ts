// From the text of a simple type to its value.
import type { Element } from '../../../index.js';
import { show } from '../../../plain-data/errors.js';
import { normalizeSpace } from '../../../xml/characters.js';
import { isQualifiedName } from '../../../xml/name-rules.js';
import { digitsOf } from '../../../xml/numbers.js';
import type { Limit, Literal, ValueConstraint, SimpleType } from '../../../xsd/components.js';
import { resolveQName, shortened } from '../../../xsd/names.js';
import { Refusal, expected, toBoolean } from '../../conversion/scalars.js';
import { isNumeral, isNumeric, valueOfNumeral, wouldRound } from './numbers.js';
import { matchesOne } from './patterns.js';

type Value = string | number | boolean | Value[];

/**
 * What numbers become: `'string'` is for the types that can have more digits than a double, and `'allStrings'` for any.
 * `'rounded'` serves only to compare two spellings.
 */
export type Numbers = 'number' | 'string' | 'allStrings' | 'rounded';

/** What the numbers of a union's members become. One key should not be a string for one number and not for another. */
export function numbersWithin(type: SimpleType, numbers: Numbers): Numbers {
  if (numbers !== 'string' || type.valueKind !== 'union') return numbers;
  const numeric = atomicTypes(type).filter(({ valueKind }) => isNumeric(valueKind));
  return numeric.length > 1 || numeric[0]?.isHighPrecision ? 'allStrings' : numbers;
}

/** Whether the numbers of an atomic type stay strings. */
export function keepsDigits({ valueKind, isHighPrecision }: SimpleType, numbers: Numbers): boolean {
  return numbers === 'allStrings' ? isNumeric(valueKind) : numbers === 'string' && isHighPrecision;
}

/** The type itself, or the types of its items or members. */
export function atomicTypes(type: SimpleType): SimpleType[] {
  return type.innerTypes.length === 0 ? [type] : [...new Set(type.innerTypes.flatMap(atomicTypes))];
}

/** `at` is the element that binds the prefix of a QName. */
export function readValue(type: SimpleType, raw: string, at: Element, numbers: Numbers): Value | Refusal {
  const text = normalized(type, raw);
  switch (type.valueKind) {
    case 'any':
    case 'string':
      return text;
    case 'boolean':
      return toBoolean(text);
    case 'qname': {
      if (!isQualifiedName(text)) return expected(nameOfType(type), text);
      const name = resolveQName(text, at);
      return name === null ? new Refusal(`The prefix of ${show(text)} is not bound`) : shortened(name, '');
    }
    case 'list': {
      const items = itemsOf(text).map((item) => readValue(type.innerTypes[0], item, at, numbers));
      return items.find((item) => item instanceof Refusal) ?? (items as Value[]);
    }
    case 'union': {
      // Facets only choose among the members; a text that breaks those of all is still read.
      const member =
        type.innerTypes.find((inner) => fits(inner, text, at)) ??
        type.innerTypes.find((inner) => !(readValue(inner, text, at, 'rounded') instanceof Refusal));
      return member === undefined
        ? expected(nameOfType(type), text)
        : readValue(member, text, at, numbersWithin(type, numbers));
    }
    default:
      return readNumber(type, text, numbers);
  }
}

function readNumber(type: SimpleType, text: string, numbers: Numbers): Value | Refusal {
  if (!isNumeral(type.valueKind, text)) return expected(nameOfType(type), text);
  if (keepsDigits(type, numbers)) return text;
  if (numbers === 'rounded' || !wouldRound(type.valueKind, text)) return valueOfNumeral(type.valueKind, text);
  if (!type.isHighPrecision) return expected(nameOfType(type), text);
  const advice = "set the option numbers: 'string' to keep every digit";
  return new Refusal({ problem: `A number would round ${show(text)}`, advice, option: 'numbers' });
}

/** Whether `raw` is a valid text of the type, as far as its facets can be checked here. */
export function fits(type: SimpleType, raw: string, at: Element): boolean {
  const text = normalized(type, raw);
  const { patterns, enumeration, limits } = type.facets;
  return (
    hasSyntax(type, text, at) &&
    patterns.every((each) => matchesOne(each, text)) &&
    (enumeration === undefined || enumeration.some((literal) => meansTheSame(type, literal, { text, at }))) &&
    Object.entries(limits).every(([limit, bound]) => bound === undefined || isWithin(type, text, limit as Limit, bound))
  );
}

/** Why `raw` is not of the nearest built-in type, if that is so. `readValue` lets pass what it need not convert. */
export function breaksBuiltIn(type: SimpleType, raw: string, at: Element): Refusal | null {
  const text = normalized(type, raw);
  const isOf = (each: SimpleType, value: string): boolean => breaksBuiltIn(each, value, at) === null;
  const isValid =
    type.valueKind === 'union'
      ? type.innerTypes.some((member) => isOf(member, text))
      : type.valueKind === 'list'
        ? itemsOf(text).every((item) => isOf(type.innerTypes[0], item))
        : fits(type.builtIn ?? type, text, at);
  return isValid ? null : expected(nameOfType(type), text);
}

export function meansTheSame(type: SimpleType, ...literals: [Literal, Literal]): boolean {
  const [first, second] = literals.map(({ text, at }) => readValue(type, text, at, 'rounded'));
  return !(first instanceof Refusal) && !(second instanceof Refusal) && String(first) === String(second);
}

/** Why `given` cannot stand where the schema has `constraint`, if that is so. */
export function breaksFixed(type: SimpleType, constraint: ValueConstraint, given: Literal): Refusal | null {
  if (!constraint.isFixed || !isComparable(type) || meansTheSame(type, constraint, given)) return null;
  return expected(`the fixed value ${show(constraint.text)}`, given.text);
}

/** Whether equal values of the type are equal in the data too. Two dates can differ in spelling alone. */
export function isComparable(type: SimpleType): boolean {
  return type.syntax === null && type.innerTypes.every(isComparable);
}

/** What a message says that it expected. */
export function nameOfType(type: SimpleType): string {
  if (type.valueKind === 'union') return [...new Set(type.innerTypes.map(nameOfType))].join(' or ');
  if (type.valueKind === 'list') return `a list, each item ${nameOfType(type.innerTypes[0])}`;
  return `an xs:${(type.builtIn ?? type).name!.local}${type.syntax === null ? '' : ` such as ${type.syntax.example}`}`;
}

function normalized({ facets: { whiteSpace } }: SimpleType, text: string): string {
  if (whiteSpace === 'preserve' || !/[ \t\n\r]/.test(text)) return text;
  return whiteSpace === 'replace' ? text.replace(/[\t\n\r]/g, ' ') : normalizeSpace(text);
}

function itemsOf(text: string): string[] {
  return text === '' ? [] : text.split(' ');
}

function hasSyntax(type: SimpleType, text: string, at: Element): boolean {
  if (type.valueKind === 'union') return type.innerTypes.some((inner) => fits(inner, text, at));
  if (type.valueKind === 'list') return itemsOf(text).every((item) => fits(type.innerTypes[0], item, at));
  return type.isToken?.(text) ?? type.syntax?.test(text) ?? !(readValue(type, text, at, 'rounded') instanceof Refusal);
}

function isWithin(type: SimpleType, text: string, limit: Limit, bound: string): boolean {
  if (limit === 'totalDigits') return digitsOf(text).join('').length <= +bound;
  if (limit === 'fractionDigits') return digitsOf(text)[1].length <= +bound;
  const order = /length$/i.test(limit) ? compareLength(type, text, +bound) : compareValue(type, text, bound);
  if (order === null) return true;
  if (order === 0) return !limit.endsWith('Exclusive');
  return limit.startsWith(order > 0 ? 'min' : 'max');
}

/** `null` where a length does not count characters or items. */
function compareLength(type: SimpleType, text: string, length: number): number | null {
  if (type.valueKind === 'list') return itemsOf(text).length - length;
  return type.valueKind === 'string' && type.syntax === null ? [...text].length - length : null;
}

/** `null` for dates and durations, whose order is not checked. */
function compareValue({ valueKind }: SimpleType, text: string, bound: string): number | null {
  if (!isNumeric(valueKind) || !isNumeral(valueKind, bound)) return null;
  const [a, b] = [text, bound].map((each) =>
    valueKind === 'integer' ? BigInt(each) : valueOfNumeral(valueKind, each),
  );
  return a < b ? -1 : a > b ? 1 : 0;
}
