// The part of EXSLT's module dates-and-times that gives the present time and takes dates apart. DocBook needs it.
import { epochMilliseconds, parseDate, type DateFields, type DateType } from '../../../xml/dates.js';
import type { Value } from '../../../xpath/engine/values.js';
import type { HostFunction, ValueType } from '../../../xpath/syntax/ast.js';
import type { Frame } from '../runtime/frame.js';
import { define } from './define.js';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const DAY_IN_MILLISECONDS = 86_400_000;

const WITH_DATE: DateType[] = ['dateTime', 'date'];
const WITH_TIME: DateType[] = ['dateTime', 'time'];
const WITH_YEAR: DateType[] = [...WITH_DATE, 'gYearMonth', 'gYear'];
const WITH_MONTH: DateType[] = [...WITH_DATE, 'gYearMonth', 'gMonth', 'gMonthDay'];
const WITH_DAY: DateType[] = [...WITH_DATE, 'gMonthDay', 'gDay'];

export const DATES = {
  'date-time': define([], 'string', (_, frame) => now(frame)),
  date: part('string', WITH_DATE, (_, text) => text.replace(/T[\d:.]+/, '')),
  time: part('string', WITH_TIME, (_, text) => text.slice(text.indexOf('T') + 1)),
  year: part('number', WITH_YEAR, ({ year }) => year),
  'leap-year': part('any', WITH_YEAR, ({ year }) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)),
  'month-in-year': part('number', WITH_MONTH, ({ month }) => month),
  'month-name': part('string', WITH_MONTH, ({ month }) => MONTHS[month - 1]),
  'month-abbreviation': part('string', WITH_MONTH, ({ month }) => MONTHS[month - 1].slice(0, 3)),
  'week-in-year': part('number', WITH_DATE, weekInYear),
  'day-in-year': part('number', WITH_DATE, (date) => dayNumber(date) - dayNumber({ ...date, month: 1, day: 0 })),
  'day-in-month': part('number', WITH_DAY, ({ day }) => day),
  'day-of-week-in-month': part('number', WITH_DATE, ({ day }) => Math.ceil(day / 7)),
  'day-in-week': part('number', WITH_DATE, (date) => weekday(date) + 1),
  'day-name': part('string', WITH_DATE, (date) => DAYS[weekday(date)] ?? ''),
  'day-abbreviation': part('string', WITH_DATE, (date) => DAYS[weekday(date)]?.slice(0, 3) ?? ''),
  'hour-in-day': part('number', WITH_TIME, ({ hour }) => hour),
  'minute-in-hour': part('number', WITH_TIME, ({ minute }) => minute),
  'second-in-minute': part('number', WITH_TIME, ({ second, fraction }) => Number(`${second}.${fraction}`)),
};

/** A function of a date, by default the present one. Text that is of none of `types` gives `''` or `NaN`. */
function part(returns: ValueType, types: DateType[], pick: (date: DateFields, text: string) => Value): HostFunction {
  return define(['string?'], returns, ([given], frame) => {
    const text = given?.trim() ?? now(frame);
    const [date] = types.flatMap((type) => parseDate(text, type) ?? []);
    return date !== undefined ? pick(date, text) : returns === 'string' ? '' : NaN;
  });
}

/** The local time with its zone. It is the same throughout a transformation. */
function now(frame: Frame): string {
  return frame.once(DATES, null, () => {
    const east = -new Date().getTimezoneOffset();
    const clock = (milliseconds: number): string => new Date(milliseconds).toISOString();
    const zone = east === 0 ? 'Z' : (east < 0 ? '-' : '+') + clock(Math.abs(east) * 60_000).slice(11, 16);
    return clock(Date.now() + east * 60_000).slice(0, 19) + zone;
  });
}

/** Days since 1970. */
function dayNumber(date: DateFields): number {
  return epochMilliseconds({ ...date, hour: 0, minute: 0, second: 0, fraction: '', timezone: 0 }) / DAY_IN_MILLISECONDS;
}

/** Sunday is 0. */
function weekday(date: DateFields): number {
  return new Date(dayNumber(date) * DAY_IN_MILLISECONDS).getUTCDay();
}

/** By ISO 8601, a week belongs to the year of its Thursday. */
function weekInYear(date: DateFields): number {
  const thursday = dayNumber(date) + 4 - (weekday(date) || 7);
  const year = new Date(thursday * DAY_IN_MILLISECONDS).getUTCFullYear();
  return Math.ceil((thursday - dayNumber({ ...date, year, month: 1, day: 0 })) / 7);
}
