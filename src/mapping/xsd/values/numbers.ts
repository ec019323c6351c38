// The spellings of numbers. Decimals have no exponent in XML Schema, though JavaScript prints one.
import type { Family } from '../schema/components.js';

const SYNTAX: Partial<Record<Family, RegExp>> = {
  integer: /^[+-]?\d+$/,
  decimal: /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/,
  float: /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|[+-]?INF|NaN)$/,
};

// A double tells apart all decimals of this many digits.
const EXACT_DIGITS = 15;
const MOST_PADDING = 20;

export function isNumeric(family: Family): boolean {
  return family === 'integer' || family === 'decimal' || family === 'float';
}

export function isNumeral(family: Family, text: string): boolean {
  return SYNTAX[family]!.test(text);
}

export function valueOfNumeral(family: Family, text: string): number {
  // Adding zero turns -0 into 0.
  return family === 'float' ? Number(text.replace('INF', 'Infinity')) : Number(text) + 0;
}

/** Whether a number would say something else than the decimal or integer `text`. */
export function wouldRound(family: Family, text: string): boolean {
  if (family === 'float' || text.length <= EXACT_DIGITS) return false;
  const value = Number(text);
  if (family === 'integer') return !Number.isSafeInteger(value);
  return !Number.isFinite(value) || digitsOf(text).join('.') !== digitsOf(withoutExponent(value)).join('.');
}

/** The digits before and after the point, without the sign and without zeros that say nothing. */
export function digitsOf(text: string): [string, string] {
  const [whole, fraction = ''] = text.replace(/^[+-]?0*/, '').split('.');
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return [whole, fraction.slice(0, end)];
}

function withoutExponent(value: number): string {
  const text = String(value);
  const [, sign, first, rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(text) ?? [];
  if (exponent === undefined) return text;
  return +exponent < 0
    ? `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`
    : sign + first + rest.padEnd(+exponent, '0');
}

/** The plainest spelling first, and then those that a pattern may ask for, such as `007` or `1.50`. */
export function* numerals(family: Family, value: number | bigint): Generator<string> {
  if (typeof value === 'number' && !Number.isFinite(value)) return yield String(value).replace('Infinity', 'INF');
  const plain = typeof value === 'bigint' ? String(value) : withoutExponent(value);
  yield family !== 'float' ? plain : Object.is(value, -0) ? '-0' : String(value);
  const [whole, fraction] = digitsOf(plain);
  for (const sign of value < 0 ? ['-'] : ['', '+']) {
    for (let before = 0; before <= MOST_PADDING; before++) {
      for (let after = 0; after <= (family === 'integer' ? 0 : MOST_PADDING); after++) {
        const decimals = fraction + '0'.repeat(after);
        const digits = '0'.repeat(before) + whole + (decimals && `.${decimals}`);
        if (digits !== '') yield sign + digits;
      }
    }
  }
  if (family === 'float') yield* withExponent(Number(value));
}

function* withExponent(value: number): Generator<string> {
  for (let digits = 0; digits <= MOST_PADDING; digits++) {
    const text = value.toExponential(digits);
    if (Number(text) !== value) continue;
    const wide = text.replace(/(e[+-])(\d)$/, '$10$2');
    for (const each of [text.replace('+', ''), text, wide.replace('+', ''), wide]) yield* [each.toUpperCase(), each];
  }
}
