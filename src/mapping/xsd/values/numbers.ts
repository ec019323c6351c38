// The spellings of numbers. Decimals have no exponent in XML Schema, though JavaScript prints one.
import { digitsOf, isDecimal, isInteger, parseDouble, withoutExponent } from '../../../xml/numbers.js';
import type { ValueKind } from '../../../xsd/components.js';

// A double tells apart all decimals of this many digits.
const EXACT_DIGITS = 15;
const MOST_PADDING = 20;

export function isNumeric(valueKind: ValueKind): boolean {
  return valueKind === 'integer' || valueKind === 'decimal' || valueKind === 'float';
}

export function isNumeral(valueKind: ValueKind, text: string): boolean {
  if (valueKind === 'float') return parseDouble(text) !== undefined;
  return valueKind === 'integer' ? isInteger(text) : isDecimal(text);
}

export function valueOfNumeral(valueKind: ValueKind, text: string): number {
  // Adding zero turns -0 into 0.
  return valueKind === 'float' ? parseDouble(text)! : Number(text) + 0;
}

/** Whether a number would say something else than the decimal or integer `text`. */
export function wouldRound(valueKind: ValueKind, text: string): boolean {
  if (valueKind === 'float' || text.length <= EXACT_DIGITS) return false;
  const value = Number(text);
  if (valueKind === 'integer') return !Number.isSafeInteger(value);
  return !Number.isFinite(value) || digitsOf(text).join('.') !== digitsOf(withoutExponent(value)).join('.');
}

/** The plainest spelling first, and then those that a pattern may ask for, such as `007` or `1.50`. */
export function* numerals(valueKind: ValueKind, value: number | bigint): Generator<string> {
  if (typeof value === 'number' && !Number.isFinite(value)) return yield String(value).replace('Infinity', 'INF');
  const plain = typeof value === 'bigint' ? String(value) : withoutExponent(value);
  yield valueKind !== 'float' ? plain : Object.is(value, -0) ? '-0' : String(value);
  const [whole, fraction] = digitsOf(plain);
  for (const sign of value < 0 ? ['-'] : ['', '+']) {
    for (let before = 0; before <= MOST_PADDING; before++) {
      for (let after = 0; after <= (valueKind === 'integer' ? 0 : MOST_PADDING); after++) {
        const decimals = fraction + '0'.repeat(after);
        const digits = '0'.repeat(before) + whole + (decimals && `.${decimals}`);
        if (digits !== '') yield sign + digits;
      }
    }
  }
  if (valueKind === 'float') yield* withExponent(Number(value));
}

function* withExponent(value: number): Generator<string> {
  for (let digits = 0; digits <= MOST_PADDING; digits++) {
    const text = value.toExponential(digits);
    if (Number(text) !== value) continue;
    const wide = text.replace(/(e[+-])(\d)$/, '$10$2');
    for (const each of [text.replace('+', ''), text, wide.replace('+', ''), wide]) yield* [each.toUpperCase(), each];
  }
}
