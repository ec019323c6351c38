// Exact arithmetic on decimals that are held in doubles. A decimal of up to 15 digits survives a double unchanged, so
// each operation recovers the digits, works on them as integers, and rounds just once:
//
//   0.1 + 0.2   →   (1 + 2) / 10   →   0.3, where the doubles' own sum is 0.30000000000000004
import { withoutExponent } from '../../xml/numbers.js';

/** Below this, an integer is exact, and is what rounding finds after a scaling by a power of ten. */
const EXACT_BELOW = 1e15;
/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** More than a double can tell apart. */
const QUOTIENT_DIGITS = 24;

/** `digits` divided by ten to the power of `scale`, for what is too long for the arithmetic of doubles. */
interface LongDecimal {
  readonly digits: bigint;
  readonly scale: number;
}

/** The number of digits after the point, or `Infinity` if there are more than 15 in all. */
function scaleOf(value: number): number {
  for (let scale = 0; Math.abs(value) * POWERS_OF_TEN[scale] < EXACT_BELOW; scale++) {
    if (digitsAt(value, scale) / POWERS_OF_TEN[scale] === value) return scale;
  }
  return Infinity;
}

function digitsAt(value: number, scale: number): number {
  return Math.round(value * POWERS_OF_TEN[scale]);
}

/** The scale at which both numbers are exact integers, or -1. */
function commonScale(a: number, b: number): number {
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return Math.max(Math.abs(a), Math.abs(b)) * POWERS_OF_TEN[scale] < EXACT_BELOW ? scale : -1;
}

function toLong(value: number | string): LongDecimal {
  const [whole, fraction = ''] = (typeof value === 'string' ? value : withoutExponent(value)).split('.');
  return { digits: BigInt(whole + fraction), scale: fraction.length };
}

function fromLong(digits: bigint, scale: number): number {
  return Number(`${digits}e${-scale}`);
}

function aligned(a: LongDecimal, b: LongDecimal): [a: bigint, b: bigint, scale: number] {
  const scale = Math.max(a.scale, b.scale);
  return [a.digits * 10n ** BigInt(scale - a.scale), b.digits * 10n ** BigInt(scale - b.scale), scale];
}

export function addDecimals(a: number, b: number): number {
  const scale = commonScale(a, b);
  return scale < 0 ? sumDecimals([a, b]) : (digitsAt(a, scale) + digitsAt(b, scale)) / POWERS_OF_TEN[scale];
}

/** The running total is exact however long it grows. */
export function sumDecimals(values: readonly number[]): number {
  const scale = values.reduce((most, value) => Math.max(most, scaleOf(value)), 0);
  const bound = values.reduce((total, value) => total + Math.abs(value), 0);
  if (bound * POWERS_OF_TEN[scale] < EXACT_BELOW) {
    return values.reduce((total, value) => total + digitsAt(value, scale), 0) / POWERS_OF_TEN[scale];
  }
  const sum = values.map(toLong).reduce((total, value) => {
    const [a, b, common] = aligned(total, value);
    return { digits: a + b, scale: common };
  });
  return fromLong(sum.digits, sum.scale);
}

export function multiplyDecimals(a: number, b: number): number {
  const [scaleA, scaleB] = [scaleOf(a), scaleOf(b)];
  const product = scaleA + scaleB < POWERS_OF_TEN.length ? digitsAt(a, scaleA) * digitsAt(b, scaleB) : NaN;
  if (Number.isSafeInteger(product)) return product / POWERS_OF_TEN[scaleA + scaleB];
  const [longA, longB] = [toLong(a), toLong(b)];
  return fromLong(longA.digits * longB.digits, longA.scale + longB.scale);
}

/** The double that is nearest to the quotient. In this and the next two, `b` is not zero. */
export function divideDecimals(a: number, b: number): number {
  const scale = commonScale(a, b);
  if (scale >= 0) return digitsAt(a, scale) / digitsAt(b, scale);
  const [dividend, divisor] = aligned(toLong(a), toLong(b));
  const extra = QUOTIENT_DIGITS + String(divisor).length;
  return fromLong((dividend * 10n ** BigInt(extra)) / divisor, extra);
}

export function integerQuotient(a: number, b: number): number {
  const scale = commonScale(a, b);
  if (scale >= 0) return Math.trunc(digitsAt(a, scale) / digitsAt(b, scale));
  const [dividend, divisor] = aligned(toLong(a), toLong(b));
  return Number(dividend / divisor);
}

/** The dividend may be a numeral of any length, as it is in the check of an IBAN. */
export function decimalRemainder(a: number | string, b: number): number {
  const scale = typeof a === 'string' ? -1 : commonScale(a, b);
  if (scale >= 0) return (digitsAt(a as number, scale) % digitsAt(b, scale)) / POWERS_OF_TEN[scale];
  const [dividend, divisor, common] = aligned(toLong(a), toLong(b));
  return fromLong(dividend % divisor, common);
}

/** Multiplies by a power of ten in decimal, where `0.07 * 100` would be off in its last digit. */
export function shifted(value: number, places: number): number {
  if (!Number.isFinite(value) || value === 0) return value;
  const [mantissa, exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + Math.max(-999, Math.min(places, 999))}`);
}

/** Rounds to `places` after the point, as the number is written in decimal. */
export function roundTo(value: number, places: number, ties: 'up' | 'even'): number {
  const scaled = places === 0 ? value : shifted(value, places);
  if (!(Math.abs(scaled) < Number.MAX_SAFE_INTEGER)) return value;
  const up = Math.round(scaled);
  const rounded = ties === 'even' && up - scaled === 0.5 && up % 2 !== 0 ? up - 1 : up;
  return places === 0 ? rounded : shifted(rounded, -places);
}
