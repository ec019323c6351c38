// format-number() of XSLT 1.0 (§12.3), whose pictures are those of Java's DecimalFormat. XPath 3.1 has other rules:
// there, quotes do not escape, groups may differ in size, and halves round to the even digit.
//
//   -1234.5  with  "#,##0.00;(#)"  gives  "(1,234.50)"
import { quote } from '../../../errors.js';
import { withoutExponent } from '../../../xml/numbers.js';
import { DynamicError } from '../errors.js';

/** By the attributes of `xsl:decimal-format`. */
export const DEFAULT_DECIMAL_FORMAT = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  infinity: 'Infinity',
  'minus-sign': '-',
  NaN: 'NaN',
  percent: '%',
  'per-mille': '‰',
  'zero-digit': '0',
  digit: '#',
  'pattern-separator': ';',
};

export type DecimalFormat = Readonly<typeof DEFAULT_DECIMAL_FORMAT>;

/** One side of a picture. `digits` is spelled with the default characters. */
interface SubPicture {
  prefix: string;
  digits: string;
  suffix: string;
  multiplier: number;
}

const DIGITS = /^([#,]*)([0,]*)(?:\.(0*)(#*))?$/;

/** Makes a `formatNumber` that reads a picture only when it is another than the last. */
export function createNumberFormatter(): (value: number, picture: string, format: DecimalFormat) => string {
  let latest: { picture: string; format: DecimalFormat; write: (value: number) => string } | undefined;
  return (value, picture, format) => {
    if (latest?.picture !== picture || latest.format !== format) {
      latest = { picture, format, write: compilePicture(picture, format) };
    }
    return latest.write(value);
  };
}

/** Puts `separator` before each group of `size` characters, counted from the right. */
export function grouped(digits: string, separator: string, size: number): string {
  if (digits.length <= size) return digits;
  // A digit outside the Basic Multilingual Plane takes two code units.
  const step = digits.codePointAt(0)! > 0xffff ? size * 2 : size;
  let text = digits.slice(0, digits.length % step || step);
  for (let at = digits.length % step || step; at < digits.length; at += step) {
    text += separator + digits.slice(at, at + step);
  }
  return text;
}

function compilePicture(picture: string, format: DecimalFormat): (value: number) => string {
  const [positive, given] = readSubPictures(picture, format);
  // A negative side gives only its prefix and suffix, and counts only if they differ.
  const differs = given !== undefined && (given.prefix !== positive.prefix || given.suffix !== positive.suffix);
  const negative = differs ? given : { ...positive, prefix: format['minus-sign'] + positive.prefix };
  // A picture with no 0 still writes one digit, next to the point.
  const digits = positive.digits.includes('0') ? positive.digits : positive.digits.replace(/#(?=\.|$)|(?<=^\.)#/, '0');
  const [, optional, required, leastFraction = '', moreFraction = ''] = DIGITS.exec(digits) ?? [];
  const whole = `${optional}${required}`;
  if (optional === undefined || whole.endsWith(',')) throw invalidPicture(picture);
  const leastWhole = required.replaceAll(',', '').length || Number(leastFraction === '');
  const groupSize = whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0;
  const zero = format['zero-digit'].codePointAt(0)!;
  const inScript = (digits: string): string =>
    zero === 0x30 ? digits : digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));
  return (value) => {
    if (Number.isNaN(value)) return format.NaN;
    const { prefix, suffix } = value < 0 ? negative : positive;
    const magnitude = Math.abs(value) * Math.max(positive.multiplier, value < 0 ? negative.multiplier : 1);
    if (magnitude === Infinity) return prefix + format.infinity + suffix;
    const [integer, decimals] = rounded(magnitude, leastFraction.length + moreFraction.length);
    const before = inScript(integer.padStart(leastWhole, '0'));
    const after = inScript(decimals.padEnd(leastFraction.length, '0'));
    const point = after !== '' || positive.digits.endsWith('.') ? format['decimal-separator'] : '';
    const groups = groupSize > 0 ? grouped(before, format['grouping-separator'], groupSize) : before;
    return prefix + groups + point + after + suffix;
  };
}

/** The digits before and after the point, with no needless zeros. A half rounds up, as in libxslt and in browsers. */
function rounded(magnitude: number, places: number): [whole: string, fraction: string] {
  const scale = 10 ** places;
  const units = Math.round(magnitude * scale);
  const text = withoutExponent(Number.isSafeInteger(units) ? units / scale : magnitude);
  const point = text.indexOf('.');
  const whole = point < 0 ? text : text.slice(0, point);
  return [whole === '0' ? '' : whole, point < 0 ? '' : text.slice(point + 1, point + 1 + places)];
}

function readSubPictures(picture: string, format: DecimalFormat): SubPicture[] {
  const spelling = new Map([
    [format.digit, '#'],
    [format['zero-digit'], '0'],
    [format['grouping-separator'], ','],
    [format['decimal-separator'], '.'],
  ]);
  const blank = (): SubPicture => ({ prefix: '', digits: '', suffix: '', multiplier: 1 });
  const sides = [blank()];
  let isQuoted = false;
  let previous = '';
  for (const character of picture) {
    const side = sides[sides.length - 1];
    const affix = side.digits === '' ? 'prefix' : 'suffix';
    if (!isQuoted && spelling.has(character)) {
      if (side.suffix === '') side.digits += spelling.get(character);
      else if ('#0'.includes(spelling.get(character)!)) throw invalidPicture(picture);
      else side.suffix += character;
    } else if (character === "'") {
      // Two quotes stand for one.
      if (previous === "'") side[affix] += "'";
      isQuoted = !isQuoted;
    } else if (!isQuoted && character === format['pattern-separator']) {
      sides.push(blank());
    } else {
      if (!isQuoted && character === format.percent) side.multiplier = 100;
      if (!isQuoted && character === format['per-mille']) side.multiplier = 1000;
      side[affix] += character;
    }
    previous = previous === "'" && character === "'" ? '' : character;
  }
  if (sides.length > 2) throw invalidPicture(picture);
  return sides.filter((side, i) => i === 0 || side.prefix + side.digits !== '');
}

function invalidPicture(picture: string): DynamicError {
  return new DynamicError(`${quote(picture)} is not a valid picture for format-number()`, 'XTDE1310');
}
