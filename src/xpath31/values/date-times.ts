// Dates, times and durations, read from and written to their lexical forms.
import { normalizeSpace } from '../../xml/characters.js';
import { parseDate, parseDuration, type DateFields, type Duration } from '../../xml/dates.js';
import { withoutExponent } from '../../xml/numbers.js';
import { SpecError } from '../error.js';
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
export function readDateTime(text: string): DateTime {
  const type = text[2] === ':' ? 'time' : text.includes('T') ? 'dateTime' : 'date';
  const fields = parseDate(text, type);
  if (fields === null) throw cannotCast(text, type);
  return fromFields(fields);
}

function fromFields({ year, month, day, hour, minute, second, fraction, timezone }: DateFields): DateTime {
  return { local: localDate(year, month, day, hour * 3600 + minute * 60 + second), fraction, offset: timezone };
}

/** The canonical form of a date or time as someone wrote it, or `null` if there is no such day or time. */
export function canonicalDateTime(written: string, type: DateTimeType): string | null {
  const text = normalizeSpace(written);
  const fields = parseDate(text, type);
  if (fields === null) return null;
  const { year, hour, fraction, timezone } = fields;
  const isCanonical = hour !== 24 && !fraction.endsWith('0') && (timezone !== 0 || text.endsWith('Z'));
  // A longer year may be out of range, which only making the date shows.
  if (isCanonical && Math.abs(year) < 100_000) return text;
  return dateTimeText(fromFields({ ...fields, fraction: fraction.replace(/0+$/, '') }), type);
}

export function dateTimeText({ local, fraction, offset }: DateTime, type: DateTimeType): string {
  const year = local.getUTCFullYear();
  const [, monthAndDay, time] = /(-\d\d-\d\d)T(.{8})/.exec(local.toISOString())!;
  const date = `${year < 0 ? '-' : ''}${String(Math.abs(year)).padStart(4, '0')}${monthAndDay}`;
  const exactTime = fraction === '' ? time : `${time}.${fraction}`;
  const zone = offset === null ? '' : offset === 0 ? 'Z' : offsetText(offset);
  return (type === 'date' ? date : type === 'time' ? exactTime : `${date}T${exactTime}`) + zone;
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
export function exactInstantOf(text: string): number {
  const dateTime = readDateTime(text);
  return instantOf(dateTime) + (dateTime.fraction === '' ? 0 : Number(`0.${dateTime.fraction}`) * 1000);
}

/** fontoxpath may write tiny seconds with an exponent. */
export function readDuration(text: string): Duration {
  return parseDuration(text.replace(/[\d.]+e-\d+/, (seconds) => withoutExponent(Number(seconds))))!;
}
