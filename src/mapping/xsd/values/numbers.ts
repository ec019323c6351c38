// The spellings of numbers. Decimals have no exponent in XML Schema, though JavaScript prints one.
import { digitsOf, isDecimal, isInteger, parseDouble, withoutExponent } from '../../../xml/numbers.js';
import type { ValueKind } from '../../../xsd/components.js';

// A double tells apart all decimals of this many digits.
const EXACT_DIGITS = 15;
const MOST_PADDING = 24;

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

/** How a pattern may want a number spelled: `007`, `+1.50` or `.5`. */
export interface NumberFormat {
  readonly plus: '' | '+';
  /** The least digits before and after the point. */
  readonly whole: number;
  readonly fraction: number;
}

/** The most usual first. */
export function* numberFormats(valueKind: ValueKind): Generator<NumberFormat> {
  const fractions = valueKind === 'integer' ? 0 : MOST_PADDING;
  for (const plus of ['', '+'] as const) {
    // No digit before the point comes last.
    for (const whole of [...Array.from({ length: MOST_PADDING }, (_, i) => i + 1), 0]) {
      for (let fraction = 0; fraction <= fractions; fraction++) yield { plus, whole, fraction };
    }
  }
}

export function formatted(decimal: string, format: NumberFormat): string {
  const [whole, fraction] = digitsOf(decimal);
  const decimals = fraction.padEnd(format.fraction, '0');
  const digits = whole.padStart(format.whole, '0') + (decimals && `.${decimals}`);
  return (decimal.startsWith('-') ? '-' : format.plus) + (digits || '0');
}

/** The plainest spelling first, or a string's own, and then those that a pattern may ask for. */
export function* numerals(valueKind: ValueKind, value: number | bigint | string): Generator<string> {
  if (typeof value === 'number' && !Number.isFinite(value)) return yield String(value).replace('Infinity', 'INF');
  const plain = typeof value === 'number' ? withoutExponent(value) : String(value);
  yield valueKind !== 'float' ? plain : Object.is(value, -0) ? '-0' : String(value);
  if (!isDecimal(plain)) return;
  const tried = new Set<string>();
  for (const format of numberFormats(valueKind)) {
    const text = formatted(plain, format);
    if (!tried.has(text)) yield text;
    tried.add(text);
  }
  if (valueKind === 'float' && typeof value !== 'string') yield* withExponent(Number(value));
}

function* withExponent(value: number): Generator<string> {
  for (let digits = 0; digits <= MOST_PADDING; digits++) {
    const text = value.toExponential(digits);
    if (Number(text) !== value) continue;
    const wide = text.replace(/(e[+-])(\d)$/, '$10$2');
    for (const each of [text.replace('+', ''), text, wide.replace('+', ''), wide]) yield* [each.toUpperCase(), each];
  }
}
