// format-number(), with the default decimal format: XPath has no way to declare another.
import { roundTo, shifted } from '../../values/decimals.js';
import { decimalText } from '../../values/numbers.js';
import { readDigitPattern, writeDigits, writeFraction, type DigitPattern } from './digits.js';
import { invalidPicture } from './integers.js';

interface SubPicture {
  readonly prefix: string;
  readonly suffix: string;
  readonly whole: DigitPattern;
  readonly fraction: string;
  readonly leastFraction: number;
  readonly mostFraction: number;
  /** How many digits stand before the point where there is an exponent. */
  readonly scale: number;
  /** The least digits of the exponent, or 0 for none. */
  readonly exponent: number;
  /** The power of ten that `%` or `‰` multiplies by. */
  readonly shift: number;
}

const SUB_PICTURE = /^([^\d#.,]*)([#,]*[\d,]*)(?:\.([\d,]*[#,]*))?(?:e(\d+))?([^\d#.,]*)$/;

function readSubPicture(text: string, picture: string): SubPicture {
  const [, prefix, integer = '', fraction = '', exponent = '', suffix] = SUB_PICTURE.exec(text) ?? [];
  const whole = readDigitPattern(integer);
  const signs = `${prefix}${suffix}`.match(/[%‰]/g) ?? [];
  const count = (pattern: RegExp): number => fraction.match(pattern)?.length ?? 0;
  let [leastFraction, mostFraction] = [count(/\d/g), count(/[\d#]/g)];
  if (
    whole === null ||
    whole.digits + mostFraction === 0 ||
    /^,|,,/.test(fraction) ||
    signs.length + Math.sign(exponent.length) > 1
  ) {
    throw invalidPicture(picture);
  }
  // The specification's adjustments, which see to it that some digit is written.
  let { mandatory } = whole;
  if (mandatory === 0 && mostFraction === 0) {
    if (exponent === '') mandatory = 1;
    else leastFraction = mostFraction = 1;
  }
  if (exponent !== '' && mandatory === 0 && integer.includes('#')) mandatory = 1;
  if (mandatory === 0 && leastFraction === 0) leastFraction = 1;
  const shift = signs.length === 0 ? 0 : signs[0] === '%' ? 2 : 3;
  return {
    prefix,
    suffix,
    whole: { ...whole, mandatory },
    fraction,
    leastFraction,
    mostFraction,
    scale: whole.mandatory,
    exponent: exponent.length,
    shift,
  };
}

let latest: { picture: string; forms: SubPicture[] } | undefined;

export function formatNumber(value: number, picture: string): string {
  if (latest?.picture !== picture)
    latest = { picture, forms: picture.split(';').map((each) => readSubPicture(each, picture)) };
  const [positive, negative, third] = latest.forms;
  if (third !== undefined) throw invalidPicture(picture);
  if (Number.isNaN(value)) return 'NaN';
  const isNegative = value < 0 || Object.is(value, -0);
  const form = (isNegative && negative) || positive;
  const magnitude = shifted(Math.abs(value), form.shift);
  const sign = isNegative && negative === undefined ? '-' : '';
  return sign + form.prefix + (magnitude === Infinity ? 'Infinity' : digitsOf(magnitude, form)) + form.suffix;
}

function digitsOf(magnitude: number, form: SubPicture): string {
  const power =
    form.exponent === 0 || magnitude === 0 ? 0 : Number(magnitude.toExponential().split('e')[1]) + 1 - form.scale;
  const [integer, decimals = ''] = decimalText(roundTo(shifted(magnitude, -power), form.mostFraction, 'even')).split(
    '.',
  );
  const fraction = writeFraction(decimals.slice(0, form.mostFraction).padEnd(form.leastFraction, '0'), form.fraction);
  const mantissa = writeDigits(integer === '0' ? '' : integer, form.whole) + (fraction && `.${fraction}`);
  if (form.exponent === 0) return mantissa;
  return `${mantissa}e${power < 0 ? '-' : ''}${String(Math.abs(power)).padStart(form.exponent, '0')}`;
}
