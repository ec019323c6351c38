// Reads text as a value, with the spellings of XML Schema.
import type { Hint } from '../../index.js';
import { show } from '../../plain-data/errors.js';
import { epochMilliseconds, parseDate } from '../../xml/dates.js';
import { isInteger, parseDouble } from '../../xml/numbers.js';

/** Why a text is not a value of some type. */
export class Refusal {
  constructor(readonly message: string | Hint) {}
}

export type Conversion<T> = (text: string) => T | Refusal;

export function toText(text: string): string {
  return text;
}

export function toNumber(text: string): number | Refusal {
  const digits = text.trim();
  const value = parseDouble(digits) ?? NaN;
  if (!Number.isFinite(value)) return expected('a number such as 1.5', text);
  const losesDigits =
    !Number.isSafeInteger(value) && isInteger(digits) && BigInt(digits) !== BigInt(value) && digits !== String(value);
  return losesDigits ? tooLarge(digits) : value;
}

export function toInteger(text: string): number | Refusal {
  const digits = text.trim();
  if (!isInteger(digits)) return expected('an integer', text);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(Number(digits)) ? Number(digits) + 0 : tooLarge(digits);
}

export function toBigInt(text: string): bigint | Refusal {
  return isInteger(text.trim()) ? BigInt(text.trim()) : expected('an integer', text);
}

export function toBoolean(text: string): boolean | Refusal {
  const word = text.trim();
  if (word === 'true' || word === '1') return true;
  return word === 'false' || word === '0' ? false : expected('true, false, 1 or 0', text);
}

/** `new Date(text)` would take 30 February, and would read a time with no zone as local. */
export function toDate(text: string): Date | Refusal {
  const written = text.trim();
  // ISO 8601 lets a time end at its minutes, which XML Schema does not.
  const fields = parseDate(written, 'date') ?? parseDate(written.replace(/T\d\d:\d\d(?!:)/, '$&:00'), 'dateTime');
  const date = new Date(fields === null ? NaN : epochMilliseconds(fields));
  return Number.isNaN(date.getTime()) ? expected('a date such as 2024-05-31 or 2024-05-31T09:30:00Z', text) : date;
}

export function expected(what: string, text: string): Refusal {
  return new Refusal(`Expected ${what}, but found ${show(text)}`);
}

function tooLarge(digits: string): Refusal {
  const advice = 'use m.bigint, or format "bigint" in a JSON Schema';
  return new Refusal({ problem: `${show(digits)} is too large for a number`, advice, option: 'bigint' });
}
