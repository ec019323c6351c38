// The lexical forms of dates, times and durations (XML Schema Part 2, §3.2.6 to §3.2.14).
// Callers strip whitespace first.

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{4,}|\d{4}))`;
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const HOUR = String.raw`(?<hour>[01]\d|2[0-3]|24(?=:00:00(?!\.0*[1-9])))`;
const TIME = String.raw`${HOUR}:(?<minute>[0-5]\d):(?<second>[0-5]\d)(?:\.(?<fraction>\d+))?`;
const TIMEZONE = String.raw`(?<timezone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

const form = (fields: string): RegExp => new RegExp(`^${fields}${TIMEZONE}$`);
const FORMS = {
  dateTime: form(`${YEAR}-${MONTH}-${DAY}T${TIME}`),
  date: form(`${YEAR}-${MONTH}-${DAY}`),
  time: form(TIME),
  gYearMonth: form(`${YEAR}-${MONTH}`),
  gYear: form(YEAR),
  gMonthDay: form(`--${MONTH}-${DAY}`),
  // The first edition spelled a month "--05--".
  gMonth: form(`--${MONTH}(?:--)?`),
  gDay: form(`---${DAY}`),
};

const DURATION =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

/** The built-in types whose values are dates, times or parts of them. */
export type DateType = keyof typeof FORMS;

/** A date or time as it was written. What its type lacks is filled in as XPath does to compare it (F&O §9.4). */
export interface DateFields {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
  /** 24 at the end of a day. */
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits after the point of the seconds. */
  readonly fraction: string;
  /** Minutes east of UTC, or `null` for no time zone. */
  readonly timezone: number | null;
}

/** A duration as the two amounts that do not convert into each other. Both have its sign. */
export interface Duration {
  readonly months: number;
  readonly seconds: number;
}

/** Whether `name` is the local name of a type that `parseDate` reads. */
export function isDateType(name: string): name is DateType {
  return Object.hasOwn(FORMS, name);
}

/** `null` if `text` is not of that type, or names a day that its month lacks. */
export function parseDate(text: string, type: DateType): DateFields | null {
  const written = FORMS[type].exec(text)?.groups;
  if (written === undefined) return null;
  const { year = '1972', hour = 0, minute = 0, second = 0, fraction = '', timezone } = written;
  const month = Number(written.month ?? (type === 'gYear' ? 1 : 12));
  const day = Number(written.day ?? (type === 'time' ? 31 : 1));
  // Leap years repeat every 400 years, so four digits decide, however long the year is.
  if (day > 28 && day > daysInMonth(Number(year.slice(-4)), month)) return null;
  return {
    year: Number(year),
    month,
    day,
    hour: Number(hour),
    minute: Number(minute),
    second: Number(second),
    fraction,
    timezone: timezone === undefined ? null : minutesOf(timezone),
  };
}

/** Milliseconds since 1970, without any finer fraction. No time zone means UTC. `NaN` past the range of a `Date`. */
export function epochMilliseconds({ year, month, day, hour, minute, second, fraction, timezone }: DateFields): number {
  // `Date.UTC` would take the years 0 to 99 for 1900 to 1999.
  const date = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
  return date.setUTCHours(hour, minute - (timezone ?? 0), second, Number(fraction.slice(0, 3).padEnd(3, '0')));
}

/** `null` if `text` is no `xs:duration`. `-P1Y2MT1.5S` gives -14 months and -1.5 seconds. */
export function parseDuration(text: string): Duration | null {
  const written = DURATION.exec(text);
  if (written === null) return null;
  const [, minus = '', years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = '0'] = written;
  const [whole, fraction = ''] = seconds.split('.');
  const wholeSeconds = +days * 86_400 + +hours * 3600 + +minutes * 60 + +whole;
  const signed = (amount: number): number => (minus === '' ? amount : 0 - amount);
  // The digits are joined as text, since adding a fraction would round twice.
  const total = Number.isSafeInteger(wholeSeconds) ? Number(`${wholeSeconds}.${fraction}`) : wholeSeconds;
  return { months: signed(+years * 12 + +months), seconds: signed(total) };
}

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function minutesOf(timezone: string): number {
  const minutes = timezone === 'Z' ? 0 : Number(timezone.slice(1, 3)) * 60 + Number(timezone.slice(4));
  return timezone.startsWith('-') ? 0 - minutes : minutes;
}
