// format-date(), format-time() and format-dateTime(), in the Gregorian calendar. Names come from Intl.
import { SpecError } from '../../error.js';
import {
  DAY,
  MINUTE,
  localDate,
  instantOf,
  offsetText,
  type DateTime,
  type DateTimeType,
} from '../../values/date-times.js';
import { supportedLocale } from '../collations.js';
import { inZone } from '../dates.js';
import { isDigit, readDigitPattern, writeDigits, writeFraction } from './digits.js';
import { inCase, invalidPicture, numeral } from './integers.js';

interface Conventions {
  readonly language?: string;
  readonly calendar?: string;
  /** A time zone such as `Europe/Paris`. */
  readonly place?: string;
}

/** What stands in brackets: a component, how to present it, and how wide. */
interface Marker {
  readonly component: string;
  readonly token: string;
  readonly modifier: string;
  readonly least: number | undefined;
  readonly most: number | undefined;
}

const MARKER = /^([YMDdFWwHhPmsfZzCE])(.*?)((?<=..)[atco](?:\(.+\))?)?(?:,(\d+|\*)(?:-(\d+|\*))?)?$/u;
const DEFAULT_TOKENS: Readonly<Record<string, string>> = {
  F: 'n',
  P: 'n',
  C: 'n',
  E: 'n',
  m: '01',
  s: '01',
  Z: '01:01',
  z: '01:01',
};
const LACKS: Readonly<Record<DateTimeType, string>> = { date: 'HhPmsf', time: 'YMDdFWwE', dateTime: '' };
const MAX_WIDTH = 1000;
const INVALID = 'FOFD1340';

export function formatDateTime(
  given: DateTime,
  type: DateTimeType,
  picture: string,
  { language, calendar, place }: Conventions,
): string {
  const dateTime = place !== undefined && given.offset !== null && type === 'dateTime' ? atPlace(given, place) : given;
  const locale = supportedLocale(language);
  const text = picture.replace(/\[\[|\]\]|\[([^[\]]*)\]|[[\]]/g, (all, inside?: string) => {
    if (inside === undefined && all.length === 2) return all[0];
    const marker = readMarker(inside ?? '', picture);
    if (LACKS[type].includes(marker.component))
      throw new SpecError('FOFD1350', `An xs:${type} has no component ${all}`);
    return formatComponent(dateTime, marker, locale ?? 'en', place);
  });
  const hasCalendar = calendar === undefined || /^(Q\{\})?(AD|ISO|CE)$/.test(calendar);
  return (language && locale === null ? '[Language: en]' : '') + (hasCalendar ? '' : '[Calendar: AD]') + text;
}

function readMarker(inside: string, picture: string): Marker {
  const [, component, token, modifier = '', ...widths] = MARKER.exec(inside.replace(/[ \t\n\r]/g, '')) ?? [];
  const [least, most] = widths.map((width) => (width === undefined || width === '*' ? undefined : Number(width)));
  if (component === undefined || least === 0 || least! > MAX_WIDTH || most! < (least ?? 1))
    throw invalidPicture(picture, INVALID);
  return { component, token: token || (DEFAULT_TOKENS[component] ?? '1'), modifier, least, most };
}

function formatComponent(dateTime: DateTime, marker: Marker, locale: string, place: string | undefined): string {
  const { component, token, least = 0, most } = marker;
  if (component === 'Z' || component === 'z') return formatZone(dateTime, marker, place);
  if (component === 'f') return formatFraction(dateTime.fraction, marker);
  const wantsName = /^(n|N|Nn)$/.test(token);
  const name = wantsName || 'PCE'.includes(component) ? nameOf(dateTime.local, component, locale, most) : null;
  if (name !== null) return inCase(name, wantsName ? token : 'n').padEnd(least);
  return formatValue(
    valueOf(dateTime.local, component),
    wantsName ? { ...marker, token: DEFAULT_TOKENS[component] ?? '1' } : marker,
  );
}

function valueOf(local: Date, component: string): number {
  const weekday = local.getUTCDay() || 7;
  // A week belongs to the year and the month that its Thursday is in.
  const thursday = new Date(local.getTime() + (4 - weekday) * DAY);
  const dayOfYear = (day: Date): number => Math.floor((+day - +localDate(day.getUTCFullYear(), 1, 1)) / DAY) + 1;
  const values: Record<string, number> = {
    Y: Math.abs(local.getUTCFullYear()),
    M: local.getUTCMonth() + 1,
    D: local.getUTCDate(),
    d: dayOfYear(local),
    F: weekday,
    W: Math.ceil(dayOfYear(thursday) / 7),
    w: Math.ceil(thursday.getUTCDate() / 7),
    H: local.getUTCHours(),
    h: local.getUTCHours() % 12 || 12,
    m: local.getUTCMinutes(),
    s: local.getUTCSeconds(),
  };
  return values[component];
}

function formatValue(value: number, { component, token, modifier, least = 0, most }: Marker): string {
  const pattern = isDigit(token) ? readDigitPattern(token) : null;
  // Only a year is ever cut short.
  const width =
    component === 'Y'
      ? (most ?? (pattern !== null && pattern.digits > 1 ? Math.max(pattern.digits, least) : Infinity))
      : Infinity;
  const shown = value % 10 ** Math.max(width, pattern?.mandatory ?? 0);
  const text = numeral(shown, token, modifier.startsWith('o'));
  if (pattern === null) return text.padEnd(least);
  const digits = writeDigits(String(shown), pattern);
  return writeDigits(String(shown).padStart(least, '0'), pattern) + text.slice(digits.length);
}

const namers = new Map<string, Intl.DateTimeFormat>();
const MAX_NAMERS = 50;

function namer(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options);
  if (namers.size > MAX_NAMERS) namers.clear();
  if (!namers.has(key))
    namers.set(key, new Intl.DateTimeFormat(locale, { timeZone: 'UTC', calendar: 'gregory', ...options }));
  return namers.get(key)!;
}

/** `null` for a component that has only numbers. */
function nameOf(local: Date, component: string, locale: string, most = Infinity): string | null {
  if (component === 'P') return (local.getUTCHours() < 12 ? 'am' : 'pm').slice(0, most);
  if (component === 'C' || component === 'E') return component === 'C' || local.getUTCFullYear() > 0 ? 'AD' : 'BC';
  if (component !== 'M' && component !== 'F') return null;
  const [long, short] = (['long', 'short'] as const).map((style) =>
    namer(locale, { [component === 'M' ? 'month' : 'weekday']: style }),
  );
  const name = long.format(local);
  return name.length <= most ? name : short.format(local).replace('.', '').slice(0, most);
}

/** Fractions are cut, not rounded. A pattern of one digit shows all that there are. */
function formatFraction(fraction: string, { token, least = 0, most }: Marker): string {
  const written = isDigit(token) ? token : '1';
  const pattern = readDigitPattern(Array.from(written).reverse().join(''));
  if (pattern === null) throw invalidPicture(token, INVALID);
  const width = Math.max(most ?? (pattern.digits > 1 && least === 0 ? pattern.digits : Infinity), pattern.mandatory);
  const digits = fraction.slice(0, width).replace(/0+$/, '').padEnd(Math.max(least, pattern.mandatory), '0');
  return writeFraction(digits, written, pattern.zero);
}

function formatZone(dateTime: DateTime, { component, token, modifier }: Marker, place: string | undefined): string {
  const { offset } = dateTime;
  if (offset === null) return token === 'Z' ? 'J' : '';
  const [hours, minutes] = [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60];
  if (token === 'Z' && minutes === 0 && hours <= 12) return (offset < 0 ? 'ZNOPQRSTUVWXY' : 'ZABCDEFGHIKLM')[hours];
  if (modifier === 't' && offset === 0) return 'Z';
  const name = token === 'N' ? (zoneName(dateTime, place ?? '', 'short') ?? (offset === 0 ? 'GMT' : null)) : null;
  if (name !== null) return name;
  const prefix = component === 'z' ? 'GMT' : '';
  const pattern = isDigit(token) ? readDigitPattern(token) : null;
  if (pattern === null) return prefix + offsetText(offset);
  const start = prefix + (offset < 0 ? '-' : '+');
  if (pattern.digits > 2) return start + writeDigits(String(hours * 100 + minutes), pattern);
  return (
    start +
    writeDigits(String(hours), pattern) +
    (minutes === 0 ? '' : `:${writeDigits(String(minutes), { ...pattern, mandatory: 2 })}`)
  );
}

/** `null` unless `place` is a time zone that Intl knows. */
function zoneName(dateTime: DateTime, place: string, timeZoneName: 'short' | 'longOffset'): string | null {
  if (!place.includes('/')) return null;
  try {
    return namer('en', { timeZone: place, timeZoneName }).formatToParts(instantOf(dateTime)).at(-1)!.value;
  } catch {
    return null;
  }
}

function atPlace(dateTime: DateTime, place: string): DateTime {
  const name = zoneName(dateTime, place, 'longOffset');
  return name === null
    ? dateTime
    : inZone(dateTime, -Date.parse(`1970-01-01T00:00${name.slice(3, 9) || 'Z'}`) / MINUTE);
}
