import type { Duration } from '../../xml/dates.js';
import { SpecError } from '../error.js';
import {
  DAY,
  MAX_OFFSET,
  MINUTE,
  canonicalDateTime,
  dateTimeText,
  readDateTime,
  type DateTime,
  type DateTimeType,
} from '../values/date-times.js';
import { decimalRemainder } from '../values/decimals.js';
import { durationText, readDuration } from '../values/durations.js';
import { parseIetfDate } from './ietf-dates.js';
import { inTypeScript, type Implementation, type FunctionTable } from './implementation.js';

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

function now(type: DateTimeType): Implementation {
  return inTypeScript(`-> ${type}`, function () {
    return dateTimeText(readDateTime(canonicalDateTime(this.now().toISOString(), 'dateTime')!), type);
  });
}

const secondsOf = ({ local, fraction }: DateTime): number => Number(`${local.getUTCSeconds()}.${fraction}`);
const timezoneOf = ({ offset }: DateTime): string | undefined =>
  offset === null ? undefined : durationText({ months: 0, seconds: offset * 60 }, 'dayTimeDuration');

/** The name, the result's type, and the types besides `dateTime` that have the component. */
const COMPONENTS: readonly (readonly [string, string, DateTimeType[], (dateTime: DateTime) => unknown])[] = [
  ['year', 'integer', ['date'], ({ local }) => local.getUTCFullYear()],
  ['month', 'integer', ['date'], ({ local }) => local.getUTCMonth() + 1],
  ['day', 'integer', ['date'], ({ local }) => local.getUTCDate()],
  ['hours', 'integer', ['time'], ({ local }) => local.getUTCHours()],
  ['minutes', 'integer', ['time'], ({ local }) => local.getUTCMinutes()],
  ['seconds', 'decimal', ['time'], secondsOf],
  ['timezone', 'dayTimeDuration', ['date', 'time'], timezoneOf],
];
const components = COMPONENTS.flatMap(([name, result, types, read]) =>
  [...types, 'dateTime'].map((type) => [
    `${name}-from-${type}`,
    inTypeScript(`${type}? -> ${result}?`, (text?: string) => text && read(readDateTime(text))),
  ]),
);

const DURATION_COMPONENTS: Readonly<Record<string, (duration: Duration) => number>> = {
  years: ({ months }) => Math.trunc(months / 12),
  months: ({ months }) => months % 12,
  days: ({ seconds }) => Math.trunc(seconds / 86_400),
  hours: ({ seconds }) => Math.trunc((seconds % 86_400) / 3600),
  minutes: ({ seconds }) => Math.trunc((seconds % 3600) / 60),
  seconds: ({ seconds }) => decimalRemainder(seconds, 60),
};
const durationComponents = Object.entries(DURATION_COMPONENTS).map(([name, read]) => [
  `${name}-from-duration`,
  // Adding zero turns -0 into 0.
  inTypeScript(
    `duration? -> ${name === 'seconds' ? 'decimal' : 'integer'}?`,
    (text?: string) => text && read(readDuration(text)) + 0,
  ),
]);

function joined(dateText: string, timeText: string): string {
  const [date, time] = [readDateTime(dateText), readDateTime(timeText)];
  if (date.offset !== null && time.offset !== null && date.offset !== time.offset) {
    throw new SpecError('FORG0008', `The date ${dateText} and the time ${timeText} are in different time zones`);
  }
  const local = new Date(date.local.getTime() + (time.local.getTime() % DAY));
  return dateTimeText({ local, fraction: time.fraction, offset: date.offset ?? time.offset }, 'dateTime');
}

export const DATE_FUNCTIONS: FunctionTable = {
  'adjust-date-to-timezone': adjustment('date'),
  'adjust-dateTime-to-timezone': adjustment('dateTime'),
  'adjust-time-to-timezone': adjustment('time'),
  'parse-ietf-date': inTypeScript('string? -> dateTime?', (text?: string) =>
    text === undefined ? text : parseIetfDate(text),
  ),
  dateTime: inTypeScript(
    'date?, time? -> dateTime?',
    (date?: string, time?: string) => date && time && joined(date, time),
  ),
  'current-date': now('date'),
  'current-dateTime': now('dateTime'),
  'current-time': now('time'),
  ...Object.fromEntries(components),
  ...Object.fromEntries(durationComponents),
};
