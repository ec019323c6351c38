// Numbers to text and back, by the rules of XPath 3.1.
import { quote } from '../../errors.js';
import { normalizeSpace } from '../../xml/characters.js';
import { isDecimal, isInteger, parseDouble, withoutExponent } from '../../xml/numbers.js';
import { SpecError } from '../error.js';

export function cannotCast(text: string, type: string): Error {
  return new SpecError('FORG0001', `Cannot cast ${quote(text)} to xs:${type}`);
}

/** `undefined` if the text is no double. */
export function readDouble(text: string): number | undefined {
  return parseDouble(text) ?? parseDouble(normalizeSpace(text));
}

export function toDouble(text: string): number {
  const value = readDouble(text);
  if (value === undefined) throw cannotCast(text, 'double');
  return value;
}

export function toDecimal(text: string): number {
  if (!isDecimal(text) && !isDecimal(normalizeSpace(text))) throw cannotCast(text, 'decimal');
  return Number(text) + 0;
}

export function toInteger(text: string): number {
  if (!isInteger(text) && !isInteger(normalizeSpace(text))) throw cannotCast(text, 'integer');
  if (Number.isSafeInteger(Number(text))) return Number(text) + 0;
  throw new SpecError('FOCA0003', `${quote(text)} is past the limit of xs:integer, which is 2^53`);
}

export function decimalText(value: number): string {
  return withoutExponent(value);
}

export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'INF');
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e6) return String(value);
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${mantissa.includes('.') ? mantissa : `${mantissa}.0`}E${Number(exponent)}`;
}

/** The double with the fewest digits that stands for the same float. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  for (let digits = 1; Number.isFinite(float) && float !== 0; digits++) {
    const shorter = Number(float.toPrecision(digits));
    if (Math.fround(shorter) === float) return shorter;
  }
  return float;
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
