// Dates, times and durations, read from and written to their lexical forms.
import { normalizeSpace } from '../../xml/characters.js';
import { failure } from '../failure.js';

export type MomentType = 'date' | 'time' | 'dateTime';

export function isMomentType(type: string): type is MomentType {
  return type === 'date' || type === 'time' || type === 'dateTime';
}

export interface Moment {
  /** Its UTC fields are the local date and time, to the whole second. */
  readonly clock: Date;
  /** The digits after the point of the seconds. */
  readonly fraction: string;
  /** Minutes east of UTC, or `null` for no time zone. */
  readonly offset: number | null;
}

const MOMENT = /^(?:(-?\d{4,})-(\d\d)-(\d\d))?T?(?:(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/;
const DURATION = /^(-)?P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+(?:e-\d+)?)S)?$/;

const DATE = String.raw`-?(?:[1-9]\d{4,}|\d{4})-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)`;
const ZONE = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;
const FORMS = {
  date: new RegExp(`^${DATE}${ZONE}$`),
  time: new RegExp(`^${TIME}${ZONE}$`),
  dateTime: new RegExp(`^${DATE}T${TIME}${ZONE}$`),
};

/** In minutes. */
export const MAX_OFFSET = 14 * 60;
export const MINUTE = 60_000;
export const DAY = 86_400_000;

/** Unlike `Date.UTC`, this takes the years 0 to 99 as they are. `month` counts from 1. */
export function clockOf(year: number, month: number, day: number, seconds = 0): Date {
  const clock = new Date(new Date(0).setUTCFullYear(year, month - 1, day) + seconds * 1000);
  if (Number.isNaN(clock.getTime())) throw failure('FODT0001', 'A year must lie between -271820 and 275759');
  return clock;
}

/** A time is given the date that the specification compares times on. */
export function readMoment(text: string): Moment {
  const [, year = 1972, month = 12, day = 31, hours = 0, minutes = 0, seconds = 0, fraction = '', zone] =
    MOMENT.exec(text)!;
  return {
    clock: clockOf(+year, +month, +day, +hours * 3600 + +minutes * 60 + +seconds),
    fraction,
    offset: zone === undefined ? null : zone === 'Z' ? 0 : +`${zone[0]}1` * (+zone.slice(1, 3) * 60 + +zone.slice(4)),
  };
}

/** The canonical form of a date or time as someone wrote it, or `null` if there is no such day or time. */
export function checkMoment(written: string, type: MomentType): string | null {
  const text = normalizeSpace(written);
  if (!FORMS[type].test(text)) return null;
  const [, year, month, day, hours, , , fraction, zone] = MOMENT.exec(text)!;
  if ((+day > 28 || year?.length > 5) && clockOf(+year, +month, +day).getUTCDate() !== +day) return null;
  if (hours !== '24' && !fraction?.endsWith('0') && !zone?.endsWith('00:00')) return text;
  const moment = readMoment(text);
  return momentText({ ...moment, fraction: moment.fraction.replace(/0+$/, '') }, type);
}

export function momentText({ clock, fraction, offset }: Moment, type: MomentType): string {
  const year = clock.getUTCFullYear();
  const [, monthAndDay, time] = /(-\d\d-\d\d)T(.{8})/.exec(clock.toISOString())!;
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
export function instantOf({ clock, offset }: Moment): number {
  return clock.getTime() - (offset ?? 0) * MINUTE;
}

/** The same with the fraction, to about a microsecond. */
export function exactInstantOf(text: string): number {
  const moment = readMoment(text);
  return instantOf(moment) + (moment.fraction === '' ? 0 : Number(`0.${moment.fraction}`) * 1000);
}

export function readDuration(text: string): { months: number; seconds: number } {
  const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(text)!;
  const sign = minus === undefined ? 1 : -1;
  return {
    months: sign * (+years * 12 + +months),
    seconds: sign * (+days * 86_400 + +hours * 3600 + +minutes * 60 + +seconds),
  };
}
