import { quote } from '../../errors.js';
import { normalizeSpace } from '../../xml/characters.js';
import { SpecError } from '../error.js';
import { MAX_OFFSET, localDate, dateTimeText } from '../values/date-times.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const ZONE_HOURS: Readonly<Record<string, number>> = {
  ut: 0,
  utc: 0,
  gmt: 0,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

const WEEKDAY = '(?:(?:mon|tues?|wed|thu|fri|sat|sun|(?:mon|tues|wednes|thurs|fri|satur|sun)day),? )?';
const [DAY, MONTH, YEAR] = [
  String.raw`(?<day>\d\d?)`,
  `(?<month>${MONTHS.join('|')})`,
  String.raw`(?<year>\d\d(?:\d\d)?)`,
];
const DASH = '(?: | ?- ?)';
const ZONE_NAME = Object.keys(ZONE_HOURS).join('|');
const OFFSET = String.raw`(?<sign>[+-])(?<zoneHours>\d\d??):?(?<zoneMinutes>\d\d)?(?: ?\( ?(?:${ZONE_NAME}) ?\))?`;
const TIME = String.raw`(?<hours>\d\d?):(?<minutes>\d\d)(?::(?<seconds>\d\d)(?:\.(?<fraction>\d+))?)?(?: ?(?:(?<zone>${ZONE_NAME})|${OFFSET}))?`;
const IETF_DATES = [`${DAY}${DASH}${MONTH}${DASH}${YEAR} ${TIME}`, `${MONTH}${DASH}${DAY} ${TIME} ${YEAR}`];

/** Reads a date as mail, feeds and HTTP write it. */
export function parseIetfDate(text: string): string {
  const tidy = normalizeSpace(text).toLowerCase();
  const parts = IETF_DATES.map((form) => new RegExp(`^${WEEKDAY}${form}$`).exec(tidy)?.groups).find(Boolean) ?? {};
  const number = (name: string): number => Number(parts[name] ?? 0);
  const [year, month] = [number('year') + (parts.year?.length === 2 ? 1900 : 0), MONTHS.indexOf(parts.month) + 1];
  const seconds = number('hours') * 3600 + number('minutes') * 60 + number('seconds');
  const fraction = parts.fraction?.replace(/0+$/, '') ?? '';
  const offset =
    (ZONE_HOURS[parts.zone] ?? 0) * 60 +
    (parts.sign === '-' ? -1 : 1) * (number('zoneHours') * 60 + number('zoneMinutes'));
  const isValid =
    month > 0 &&
    localDate(year, month, number('day')).getUTCDate() === number('day') &&
    ['minutes', 'seconds', 'zoneMinutes'].every((name) => number(name) < 60) &&
    seconds + Number(`0.${fraction}`) <= 86_400 &&
    Math.abs(offset) <= MAX_OFFSET;
  if (!isValid) throw new SpecError('FORG0010', `${quote(text)} is not a date such as "Wed, 06 Jun 1994 07:29:35 GMT"`);
  return dateTimeText({ local: localDate(year, month, number('day'), seconds), fraction, offset }, 'dateTime');
}
