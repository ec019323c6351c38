import { failure } from '../failure.js';
import { textOf, type Atom } from '../values/descriptions.js';
import {
  MAX_OFFSET,
  MINUTE,
  checkMoment,
  clockOf,
  instantOf,
  isMomentType,
  momentText,
  readDuration,
  readMoment,
  type Moment,
  type MomentType,
} from '../values/moments.js';
import { decimalText } from '../values/numbers.js';
import { computed, type Definition, type Family } from './definition.js';
import { parseIetfDate } from './ietf-dates.js';

/** The same instant in another time zone. With `null`, or without a zone of its own, it keeps its clock. */
export function inZone(moment: Moment, offset: number | null): Moment {
  const shift = offset === null || moment.offset === null ? 0 : offset - moment.offset;
  return { ...moment, clock: new Date(moment.clock.getTime() + shift * MINUTE), offset };
}

function adjustment(type: MomentType): Definition {
  return computed(
    `${type}?, dayTimeDuration?= -> ${type}?`,
    (text: string | undefined, ...zone: (string | undefined)[]) => {
      const offset = zone.length === 0 ? 0 : zone[0] === undefined ? null : readDuration(zone[0]).seconds / 60;
      if (offset !== null && !(Number.isInteger(offset) && Math.abs(offset) <= MAX_OFFSET)) {
        throw failure('FODT0003', `A time zone is whole minutes, up to 14 hours either way, and not ${zone[0]}`);
      }
      return text && momentText(inZone(readMoment(text), offset), type);
    },
  );
}

const NANOSECONDS = 1e9;
const nanosecondsOf = ({ fraction }: Moment): number => Math.round(Number(`0.${fraction}`) * NANOSECONDS);
const familyOf = (atom: Atom): string => (typeof atom === 'object' ? atom[0] : typeof atom);

/** A month later than the 31st is the last day of that month. */
function shifted(moment: Moment, months: number, seconds: number): Moment {
  const { clock } = moment;
  const [year, month] = [clock.getUTCFullYear(), clock.getUTCMonth() + 1 + months];
  const day = Math.min(clock.getUTCDate(), clockOf(year, month + 1, 0).getUTCDate());
  const nanoseconds = nanosecondsOf(moment) + Math.round((seconds - Math.floor(seconds)) * NANOSECONDS);
  const timeOfDay = clock.getUTCHours() * 3600 + clock.getUTCMinutes() * 60 + clock.getUTCSeconds();
  return {
    clock: clockOf(year, month, day, timeOfDay + Math.floor(seconds) + Math.floor(nanoseconds / NANOSECONDS)),
    fraction: String(NANOSECONDS + (nanoseconds % NANOSECONDS))
      .slice(1)
      .replace(/0+$/, ''),
    offset: moment.offset,
  };
}

function addMoment(left: Atom, right: Atom, sign: 1 | -1): [type: string, lexical: string] {
  const [type, other] = [familyOf(left), familyOf(right)];
  if (type === 'duration' && sign > 0) return addMoment(right, left, sign);
  if (isMomentType(type) && other === type && sign < 0) {
    const [a, b] = [left, right].map((atom) => readMoment(textOf(atom)));
    const seconds = (instantOf(a) - instantOf(b)) / 1000 + (nanosecondsOf(a) - nanosecondsOf(b)) / NANOSECONDS;
    return ['dayTimeDuration', `${seconds < 0 ? '-' : ''}PT${decimalText(Math.abs(seconds))}S`];
  }
  const duration = other === 'duration' ? readDuration(textOf(right)) : null;
  if (!isMomentType(type) || duration === null || (type === 'time' && duration.months !== 0)) {
    throw failure('XPTY0004', `There is no ${sign > 0 ? 'sum' : 'difference'} of a ${type} and this ${other}`);
  }
  const seconds = sign * (type === 'time' ? duration.seconds % 86_400 : duration.seconds);
  return [type, momentText(shifted(readMoment(textOf(left)), sign * duration.months, seconds), type)];
}

function addition(sign: 1 | -1): Definition {
  return computed('described-atom?, described-atom? -> temporal?', (left?: Atom, right?: Atom) =>
    left === undefined || right === undefined ? undefined : addMoment(left, right, sign),
  );
}

function now(type: MomentType): Definition {
  return computed(`-> ${type}`, function () {
    return momentText(readMoment(checkMoment(this.now().toISOString(), 'dateTime')!), type);
  });
}

const COMPONENTS: readonly (readonly [string, MomentType, (clock: Date) => number])[] = [
  ['year', 'date', (clock) => clock.getUTCFullYear()],
  ['month', 'date', (clock) => clock.getUTCMonth() + 1],
  ['day', 'date', (clock) => clock.getUTCDate()],
  ['hours', 'time', (clock) => clock.getUTCHours()],
  ['minutes', 'time', (clock) => clock.getUTCMinutes()],
];
const components = COMPONENTS.flatMap(([name, half, read]) =>
  [half, 'dateTime'].map((type) => [
    `${name}-from-${type}`,
    computed(`${type}? -> integer?`, (text?: string) => text && read(readMoment(text).clock)),
  ]),
);

export const DATE_FUNCTIONS: Family = {
  'adjust-date-to-timezone': adjustment('date'),
  'adjust-dateTime-to-timezone': adjustment('dateTime'),
  'adjust-time-to-timezone': adjustment('time'),
  'parse-ietf-date': computed('string? -> dateTime?', (text?: string) =>
    text === undefined ? text : parseIetfDate(text),
  ),
  'seconds-from-duration': computed(
    'duration? -> decimal?',
    (text?: string) => text && Number(`${text.startsWith('-') ? '-' : ''}${/([\d.e-]+)S/.exec(text)?.[1] ?? 0}`) + 0,
  ),
  'current-date': now('date'),
  'current-dateTime': now('dateTime'),
  'current-time': now('time'),
  ...Object.fromEntries(components),
  'own:add-moment': addition(1),
  'own:subtract-moment': addition(-1),
};
