// Dates and times, read from and written to their lexical forms.
import { normalizeSpace } from '../../xml/characters.js';
import { parseDate, type DateFields, type DateType } from '../../xml/dates.js';
import { withoutExponent } from '../../xml/numbers.js';
import { SpecError } from '../error.js';
import { addDecimals } from './decimals.js';
import { cannotCast } from './numbers.js';

export type DateTimeType = 'date' | 'time' | 'dateTime';

export function isDateTimeType(type: string): type is DateTimeType {
  return type === 'date' || type === 'time' || type === 'dateTime';
}

export interface DateTime {
  /** Its UTC fields are the local date and time, to the whole second. */
  readonly local: Date;
  /** The digits after the point of the seconds. */
  readonly fraction: string;
  /** Minutes east of UTC, or `null` for no time zone. */
  readonly offset: number | null;
}

/** In minutes. */
export const MAX_OFFSET = 14 * 60;
export const MINUTE = 60_000;
export const DAY = 86_400_000;

/** Unlike `Date.UTC`, this takes the years 0 to 99 as they are. `month` counts from 1. */
export function localDate(year: number, month: number, day: number, seconds = 0): Date {
  const local = new Date(new Date(0).setUTCFullYear(year, month - 1, day) + seconds * 1000);
  if (Number.isNaN(local.getTime())) throw new SpecError('FODT0001', 'A year must lie between -271820 and 275759');
  return local;
}

/** A time is given the date that the specification compares times on. */
export function readDateTime(
  text: string,
  type: DateType = text[2] === ':' ? 'time' : text.includes('T') ? 'dateTime' : 'date',
): DateTime {
  const fields = parseDate(text, type);
  if (fields === null) throw cannotCast(text, type);
  return fromFields(fields);
}

function fromFields({ year, month, day, hour, minute, second, fraction, timezone }: DateFields): DateTime {
  return { local: localDate(year, month, day, hour * 3600 + minute * 60 + second), fraction, offset: timezone };
}

/** The canonical form of a date or time as someone wrote it, or `null` if there is no such day or time. */
export function canonicalDateTime(written: string, type: DateType): string | null {
  const text = normalizeSpace(written);
  const fields = parseDate(text, type);
  // XPath follows the second edition of XML Schema, which has no "--05--".
  if (fields === null || (type === 'gMonth' && text.includes('--', 2))) return null;
  const { year, hour, fraction, timezone } = fields;
  const isCanonical = hour !== 24 && !fraction.endsWith('0') && (timezone !== 0 || text.endsWith('Z'));
  // A longer year may be out of range, which only making the date shows.
  if (isCanonical && Math.abs(year) < 100_000) return text;
  return dateTimeText(fromFields({ ...fields, fraction: fraction.replace(/0+$/, '') }), type);
}

/** As much of the date and time as the type holds. */
export function dateTimeText({ local, fraction, offset }: DateTime, type: DateType): string {
  const fullYear = local.getUTCFullYear();
  const year = `${fullYear < 0 ? '-' : ''}${String(Math.abs(fullYear)).padStart(4, '0')}`;
  const [, month, day, wholeTime] = /-(\d\d)-(\d\d)T(.{8})/.exec(local.toISOString())!;
  const time = fraction === '' ? wholeTime : `${wholeTime}.${fraction}`;
  const zone = offset === null ? '' : offset === 0 ? 'Z' : offsetText(offset);
  return LAYOUTS[type](year, month, day, time) + zone;
}

const LAYOUTS: Readonly<Record<DateType, (year: string, month: string, day: string, time: string) => string>> = {
  dateTime: (year, month, day, time) => `${year}-${month}-${day}T${time}`,
  date: (year, month, day) => `${year}-${month}-${day}`,
  time: (_year, _month, _day, time) => time,
  gYearMonth: (year, month) => `${year}-${month}`,
  gYear: (year) => year,
  gMonthDay: (_year, month, day) => `--${month}-${day}`,
  gMonth: (_year, month) => `--${month}`,
  gDay: (_year, _month, day) => `---${day}`,
};

/** fontoxpath writes the noise in the last digits of its seconds, and tiny ones with an exponent. */
export function timeFromFontoxpath(text: string): string {
  return text.replace(/(?<=\d\d:\d\d:)(?:[\d.]+e-\d+|\d+\.\d{13,})/, (written) => {
    const seconds = Math.min(Number(Number(written).toFixed(12)), 59.999999999999);
    return (seconds < 10 ? '0' : '') + withoutExponent(seconds);
  });
}

/** As in `-05:30`. */
export function offsetText(offset: number): string {
  const pad = (number: number): string => String(Math.floor(number)).padStart(2, '0');
  return `${offset < 0 ? '-' : '+'}${pad(Math.abs(offset) / 60)}:${pad(Math.abs(offset) % 60)}`;
}

/** Milliseconds since 1970, without the fraction. The implicit time zone is UTC. */
export function instantOf({ local, offset }: DateTime): number {
  return local.getTime() - (offset ?? 0) * MINUTE;
}

/** The same with the fraction, to about a microsecond. */
export function exactInstantOf(text: string, type?: DateType): number {
  const dateTime = readDateTime(text, type);
  return instantOf(dateTime) + (dateTime.fraction === '' ? 0 : Number(`0.${dateTime.fraction}`) * 1000);
}

const fractionOf = ({ fraction }: DateTime): number => Number(`0.${fraction}`);

/** A month later than the 31st is the last day of that month. */
export function later(dateTime: DateTime, months: number, seconds: number): DateTime {
  const { local, offset } = dateTime;
  const [year, month] = [local.getUTCFullYear(), local.getUTCMonth() + 1 + months];
  const day = Math.min(local.getUTCDate(), localDate(year, month + 1, 0).getUTCDate());
  const timeOfDay = local.getUTCHours() * 3600 + local.getUTCMinutes() * 60 + local.getUTCSeconds();
  // The fractions are added apart from the whole seconds, which would crowd their digits out.
  const whole = Math.floor(seconds);
  const [carry, fraction = ''] = withoutExponent(addDecimals(fractionOf(dateTime), addDecimals(seconds, -whole))).split(
    '.',
  );
  return { local: localDate(year, month, day, timeOfDay + whole + Number(carry)), fraction, offset };
}

export function secondsBetween(start: DateTime, end: DateTime): number {
  return addDecimals((instantOf(end) - instantOf(start)) / 1000, addDecimals(fractionOf(end), -fractionOf(start)));
}
