import { SpecError } from '../error.js';
import { textOf, type Atomic } from '../values/items.js';
import {
  MAX_OFFSET,
  MINUTE,
  canonicalDateTime,
  localDate,
  instantOf,
  isDateTimeType,
  dateTimeText,
  readDuration,
  readDateTime,
  type DateTime,
  type DateTimeType,
} from '../values/date-times.js';
import { decimalText } from '../values/numbers.js';
import { inTypeScript, type Implementation, type FunctionTable } from './implementation.js';
import { parseIetfDate } from './ietf-dates.js';

/** The same instant in another time zone. With `null`, or without a zone of its own, it keeps its local time. */
export function inZone(dateTime: DateTime, offset: number | null): DateTime {
  const shift = offset === null || dateTime.offset === null ? 0 : offset - dateTime.offset;
  return { ...dateTime, local: new Date(dateTime.local.getTime() + shift * MINUTE), offset };
}

function adjustment(type: DateTimeType): Implementation {
  return inTypeScript(
    `${type}?, dayTimeDuration?= -> ${type}?`,
    (text: string | undefined, ...zone: (string | undefined)[]) => {
      const offset = zone.length === 0 ? 0 : zone[0] === undefined ? null : readDuration(zone[0]).seconds / 60;
      if (offset !== null && !(Number.isInteger(offset) && Math.abs(offset) <= MAX_OFFSET)) {
        throw new SpecError('FODT0003', `A time zone is whole minutes, up to 14 hours either way, and not ${zone[0]}`);
      }
      return text && dateTimeText(inZone(readDateTime(text), offset), type);
    },
  );
}

const NANOSECONDS = 1e9;
const nanosecondsOf = ({ fraction }: DateTime): number => Math.round(Number(`0.${fraction}`) * NANOSECONDS);
const familyOf = (atom: Atomic): string => (typeof atom === 'object' ? atom[0] : typeof atom);

/** A month later than the 31st is the last day of that month. */
function shifted(dateTime: DateTime, months: number, seconds: number): DateTime {
  const { local } = dateTime;
  const [year, month] = [local.getUTCFullYear(), local.getUTCMonth() + 1 + months];
  const day = Math.min(local.getUTCDate(), localDate(year, month + 1, 0).getUTCDate());
  const nanoseconds = nanosecondsOf(dateTime) + Math.round((seconds - Math.floor(seconds)) * NANOSECONDS);
  const timeOfDay = local.getUTCHours() * 3600 + local.getUTCMinutes() * 60 + local.getUTCSeconds();
  return {
    local: localDate(year, month, day, timeOfDay + Math.floor(seconds) + Math.floor(nanoseconds / NANOSECONDS)),
    fraction: String(NANOSECONDS + (nanoseconds % NANOSECONDS))
      .slice(1)
      .replace(/0+$/, ''),
    offset: dateTime.offset,
  };
}

function addToDateTime(left: Atomic, right: Atomic, sign: 1 | -1): [type: string, lexical: string] {
  const [type, other] = [familyOf(left), familyOf(right)];
  if (type === 'duration' && sign > 0) return addToDateTime(right, left, sign);
  if (isDateTimeType(type) && other === type && sign < 0) {
    const [a, b] = [left, right].map((atom) => readDateTime(textOf(atom)));
    const seconds = (instantOf(a) - instantOf(b)) / 1000 + (nanosecondsOf(a) - nanosecondsOf(b)) / NANOSECONDS;
    return ['dayTimeDuration', `${seconds < 0 ? '-' : ''}PT${decimalText(Math.abs(seconds))}S`];
  }
  const duration = other === 'duration' ? readDuration(textOf(right)) : null;
  if (!isDateTimeType(type) || duration === null || (type === 'time' && duration.months !== 0)) {
    throw new SpecError('XPTY0004', `There is no ${sign > 0 ? 'sum' : 'difference'} of a ${type} and this ${other}`);
  }
  const seconds = sign * (type === 'time' ? duration.seconds % 86_400 : duration.seconds);
  return [type, dateTimeText(shifted(readDateTime(textOf(left)), sign * duration.months, seconds), type)];
}

function addition(sign: 1 | -1): Implementation {
  return inTypeScript('tagged-atomic?, tagged-atomic? -> temporal?', (left?: Atomic, right?: Atomic) =>
    left === undefined || right === undefined ? undefined : addToDateTime(left, right, sign),
  );
}

function now(type: DateTimeType): Implementation {
  return inTypeScript(`-> ${type}`, function () {
    return dateTimeText(readDateTime(canonicalDateTime(this.now().toISOString(), 'dateTime')!), type);
  });
}

const COMPONENTS: readonly (readonly [string, DateTimeType, (local: Date) => number])[] = [
  ['year', 'date', (local) => local.getUTCFullYear()],
  ['month', 'date', (local) => local.getUTCMonth() + 1],
  ['day', 'date', (local) => local.getUTCDate()],
  ['hours', 'time', (local) => local.getUTCHours()],
  ['minutes', 'time', (local) => local.getUTCMinutes()],
];
const components = COMPONENTS.flatMap(([name, half, read]) =>
  [half, 'dateTime'].map((type) => [
    `${name}-from-${type}`,
    inTypeScript(`${type}? -> integer?`, (text?: string) => text && read(readDateTime(text).local)),
  ]),
);

export const DATE_FUNCTIONS: FunctionTable = {
  'adjust-date-to-timezone': adjustment('date'),
  'adjust-dateTime-to-timezone': adjustment('dateTime'),
  'adjust-time-to-timezone': adjustment('time'),
  'parse-ietf-date': inTypeScript('string? -> dateTime?', (text?: string) =>
    text === undefined ? text : parseIetfDate(text),
  ),
  'seconds-from-duration': inTypeScript(
    'duration? -> decimal?',
    (text?: string) => text && Number(`${text.startsWith('-') ? '-' : ''}${/([\d.e-]+)S/.exec(text)?.[1] ?? 0}`) + 0,
  ),
  'current-date': now('date'),
  'current-dateTime': now('dateTime'),
  'current-time': now('time'),
  ...Object.fromEntries(components),
  'internal:add-date-time': addition(1),
  'internal:subtract-date-time': addition(-1),
};
