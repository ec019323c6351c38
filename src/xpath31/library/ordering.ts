// The equality and order of atomic values.
import { isDateType } from '../../xml/dates.js';
import type { ComparisonOperator } from '../../xpath/syntax/ast.js';
import { SpecError } from '../error.js';
import { isNumericType } from '../values/arithmetic.js';
import { castAtomic, isCastTarget } from '../values/casts.js';
import { instantOf, isDateTimeType, readDateTime } from '../values/date-times.js';
import { isDurationType, readDuration } from '../values/durations.js';
import { textOf, type Atomic } from '../values/items.js';
import { typeOf, withType } from '../values/typed.js';
import { collationOf, type Collation } from './collations.js';

/** What an atom is compared by. Only keys of one JavaScript type, or one family, have an order. */
export type Key = string | number | boolean | { readonly family: string; readonly parts: readonly (string | number)[] };

export const TESTS: Readonly<Record<ComparisonOperator, (a: number, b: number) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function keyOf(atom: Atomic): Key {
  if (typeof atom !== 'object') return atom;
  const [tag, , converted] = atom;
  if (isDateType(tag)) {
    const dateTime = readDateTime(textOf(atom), tag);
    return { family: tag, parts: [instantOf(dateTime), Number(`0.${dateTime.fraction}`)] };
  }
  if (isDurationType(tag)) return { family: 'duration', parts: Object.values(readDuration(textOf(atom))) };
  if (tag === 'base64Binary') return { family: tag, parts: [atob(textOf(atom))] };
  if (tag === 'hexBinary') return { family: tag, parts: [textOf(atom)] };
  return tag === 'QName' ? { family: tag, parts: [converted as string] } : (converted as string | number);
}

/** Equal for atoms that are the same key of a map. A date with a time zone is never the same as one without. */
export function mapKeyOf(atom: Atomic): string {
  const type = typeOf(atom);
  const hasZone = isDateType(type) && readDateTime(textOf(atom), type).offset !== null;
  return JSON.stringify([keyOf(atom), hasZone], (_, each) => (typeof each === 'number' ? [`${each}`] : each));
}

const familyOf = (key: Key): string => (typeof key === 'object' ? key.family : typeof key);

/** `NaN` comes first, and equals itself. */
export function compareKeys(a: Key, b: Key, collation: Collation): number {
  if (typeof a === 'string' && typeof b === 'string') return collation.compare(a, b);
  if (familyOf(a) !== familyOf(b))
    throw new SpecError('XPTY0004', `A ${familyOf(a)} and a ${familyOf(b)} have no order`);
  if (typeof a !== 'object') return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(b)) - Number(Number.isNaN(a));
  const others = (b as typeof a).parts;
  const at = a.parts.findIndex((part, i) => part !== others[i]);
  return at < 0 ? 0 : a.parts[at] < others[at] ? -1 : 1;
}

export function areEqual(a: Key, b: Key, collation: Collation): boolean {
  return familyOf(a) === familyOf(b) && compareKeys(a, b, collation) === 0;
}

/** Whether `lt` is defined for two values of these types, provided that they can be equal. */
function areOrdered(a: string, b: string): boolean {
  if (isDurationType(a)) return a === b && a !== 'duration';
  return isDateType(a) ? isDateTimeType(a) : a !== 'QName';
}

/** The position, from 1, of the first of the least of `atoms`, or with the sign -1, of the greatest. */
export function positionOfLeast(atoms: readonly Atomic[], sign: 1 | -1, collation: Collation): number {
  const keys = atoms.map(keyOf);
  return keys.reduce<number>((best, key, i) => {
    const [type, first] = [typeOf(atoms[i]), typeOf(atoms[0])];
    if (familyOf(key) !== familyOf(keys[0]) || !areOrdered(first, type) || type === 'untypedAtomic') {
      throw new SpecError('FORG0006', `An xs:${first} and an xs:${type} have no order`);
    }
    return sign * compareKeys(key, keys[best - 1], collation) < 0 ? i + 1 : best;
  }, 1);
}

/** `eq`, `lt` and their like, for values in the form of `values/typed.ts`. */
export function compareValues(operator: ComparisonOperator, a: Atomic, b: Atomic): boolean {
  const [left, right] = [keyOf(a), keyOf(b)];
  if (typeof left === 'number' && typeof right === 'number') return TESTS[operator](left, right);
  const needsOrder = operator !== '=' && operator !== '!=';
  if (familyOf(left) !== familyOf(right) || (needsOrder && !areOrdered(typeOf(a), typeOf(b)))) {
    throw new SpecError('XPTY0004', `An xs:${typeOf(a)} and an xs:${typeOf(b)} cannot be compared by "${operator}"`);
  }
  return TESTS[operator](compareKeys(left, right, collationOf()), 0);
}

/** `=`, `<` and their like, where the text of a node takes the type of the other side. */
export function compareSequences(operator: ComparisonOperator, as: readonly Atomic[], bs: readonly Atomic[]): boolean {
  const like = (atom: Atomic, other: Atomic): Atomic => {
    const type = isNumericType(typeOf(other)) ? 'double' : typeOf(other);
    return typeOf(atom) === 'untypedAtomic' && isCastTarget(type) ? withType(type, castAtomic(atom, type)) : atom;
  };
  return as.some((a) => bs.some((b) => compareValues(operator, like(a, b), like(b, a))));
}
