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

/** `text` without the whitespace around it, if it is a number of that type. */
export function checkNumeral(text: string, type: 'integer' | 'decimal'): string {
  const isValid = type === 'integer' ? isInteger : isDecimal;
  if (isValid(text)) return text;
  if (isValid(normalizeSpace(text))) return normalizeSpace(text);
  throw cannotCast(text, type);
}

export function toDecimal(text: string): number {
  const value = Number(checkNumeral(text, 'decimal'));
  if (Number.isFinite(value)) return value + 0;
  throw new SpecError('FOCA0001', `${quote(text)} is past the limit of xs:decimal, which is about 1E308`);
}

export function toInteger(text: string): number {
  const value = Number(checkNumeral(text, 'integer'));
  if (Number.isSafeInteger(value)) return value + 0;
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
