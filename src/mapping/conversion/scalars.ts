// Reads text as a value, with the spellings of XML Schema.
import type { Hint } from '../../index.js';
import { show } from '../../plain-data/errors.js';

/** Why a text is not a value of some type. */
export class Refusal {
  constructor(readonly message: string | Hint) {}
}

export type Conversion<T> = (text: string) => T | Refusal;

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const DATE =
  /^(\d{4})-(\d\d)-(\d\d)(?:T([01]\d|2[0-4]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?)?(?:Z|([+-])(0\d|1[0-4]):([0-5]\d))?$/;

export function toText(text: string): string {
  return text;
}

export function toNumber(text: string): number | Refusal {
  const digits = text.trim();
  const value = Number(digits);
  if (!DECIMAL.test(digits) || !Number.isFinite(value)) return expected('a number such as 1.5', text);
  const losesDigits =
    !Number.isSafeInteger(value) &&
    INTEGER.test(digits) &&
    BigInt(digits) !== BigInt(value) &&
    digits !== String(value);
  return losesDigits ? tooLarge(digits) : value;
}

export function toInteger(text: string): number | Refusal {
  const digits = text.trim();
  if (!INTEGER.test(digits)) return expected('an integer', text);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(Number(digits)) ? Number(digits) + 0 : tooLarge(digits);
}

export function toBigInt(text: string): bigint | Refusal {
  return INTEGER.test(text.trim()) ? BigInt(text.trim()) : expected('an integer', text);
}

export function toBoolean(text: string): boolean | Refusal {
  const word = text.trim();
  if (word === 'true' || word === '1') return true;
  return word === 'false' || word === '0' ? false : expected('true, false, 1 or 0', text);
}

/** `new Date(text)` would take 30 February, and would read a time with no zone as local. */
export function toDate(text: string): Date | Refusal {
  const parts = DATE.exec(text.trim());
  const refuse = (): Refusal => expected('a date such as 2024-05-31 or 2024-05-31T09:30:00Z', text);
  if (parts === null) return refuse();
  const [, year, month, day, hour, minute, second, fraction, , zoneHour, zoneMinute] = parts.map(
    (each) => +(each ?? 0),
  );
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || (hour === 24 && minute + second + fraction > 0)) return refuse();
  const offset = (parts[8] === '-' ? -1 : 1) * (zoneHour * 60 + zoneMinute);
  date.setUTCHours(hour, minute - offset, second, Number((parts[7] ?? '').padEnd(3, '0').slice(0, 3)));
  return date;
}

export function expected(what: string, text: string): Refusal {
  return new Refusal(`Expected ${what}, but found ${show(text)}`);
}

function tooLarge(digits: string): Refusal {
  const advice = 'use m.bigint, or format "bigint" in a JSON Schema';
  return new Refusal({ problem: `${show(digits)} is too large for a number`, advice, option: 'bigint' });
}
