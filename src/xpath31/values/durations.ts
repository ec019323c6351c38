// Durations, read from and written to their lexical forms.
import { parseDuration, type Duration } from '../../xml/dates.js';
import { withoutExponent } from '../../xml/numbers.js';
import { SpecError } from '../error.js';

export type DurationType = 'duration' | 'dayTimeDuration' | 'yearMonthDuration';

export function isDurationType(type: string): type is DurationType {
  return type === 'duration' || type === 'dayTimeDuration' || type === 'yearMonthDuration';
}

/** `text` is known to be a duration. */
export function readDuration(text: string): Duration {
  return parseDuration(text)!;
}

/** The canonical form of as much of `duration` as the type holds. */
export function durationText(duration: Duration, type: DurationType): string {
  const months = type === 'dayTimeDuration' ? 0 : Math.abs(duration.months);
  const seconds = type === 'yearMonthDuration' ? 0 : Math.abs(duration.seconds);
  if (!(months <= Number.MAX_SAFE_INTEGER && seconds <= Number.MAX_SAFE_INTEGER)) {
    throw new SpecError('FODT0002', 'A duration is at most 2^53 months and 2^53 seconds long');
  }
  if (months === 0 && seconds === 0) return type === 'yearMonthDuration' ? 'P0M' : 'PT0S';
  const [digits, fraction] = withoutExponent(seconds).split('.');
  const whole = Number(digits);
  const field = (amount: number, unit: string): string => (amount < 1 ? '' : Math.floor(amount) + unit);
  const date = field(months / 12, 'Y') + field(months % 12, 'M') + field((whole - (whole % 86_400)) / 86_400, 'D');
  const last = fraction === undefined ? field(whole % 60, 'S') : `${whole % 60}.${fraction}S`;
  const time = field((whole % 86_400) / 3600, 'H') + field((whole % 3600) / 60, 'M') + last;
  return `${duration.months < 0 || duration.seconds < 0 ? '-' : ''}P${date}${time && `T${time}`}`;
}

/** fontoxpath writes the noise in the last digits of its seconds, and tiny ones with an exponent. */
export function durationFromFontoxpath(text: string, type: DurationType): string {
  const { months, seconds } = readDuration(text.replace(/[\d.]+e-\d+/, (tiny) => withoutExponent(Number(tiny))));
  return durationText({ months, seconds: Number.isInteger(seconds) ? seconds : +seconds.toPrecision(15) }, type);
}
