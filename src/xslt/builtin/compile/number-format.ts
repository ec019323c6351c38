// The format of xsl:number (XSLT 1.0 §7.7.1).
//
//   "(1-a) "  with  3, 2, 4  gives  "(3-b-d) "
import { withoutExponent } from '../../../xml/numbers.js';
import { readDigitPattern } from '../../../xpath31/library/formatting/digits.js';
import { numeral } from '../../../xpath31/library/formatting/integers.js';
import { grouped } from '../functions/format-number.js';

const TOKEN = /([\p{L}\p{N}]+)/u;
const DIGITS = /^\p{Nd}+$/u;

export function numberFormat(
  format: string,
  groupingSeparator: string | null,
  groupingSize: number,
): (numbers: readonly number[]) => string {
  // The tokens are at the odd positions, with what stands before, between and after them at the even ones.
  const parts = TOKEN.test(format) ? format.split(TOKEN) : [format, '1', ''];
  const writers = parts.filter((_, i) => i % 2 === 1).map((token) => writerFor(token, groupingSeparator, groupingSize));
  return (numbers) => {
    if (numbers.length === 0) return '';
    let text = parts[0];
    numbers.forEach((number, i) => {
      const token = Math.min(i, writers.length - 1);
      if (i > 0) text += token === 0 ? '.' : parts[token * 2];
      text += writers[token](number);
    });
    return text + parts[parts.length - 1];
  };
}

function writerFor(token: string, separator: string | null, size: number): (number: number) => string {
  if (/^\p{L}$/u.test(token)) return (number) => numeral(number, token, false);
  const isPadded =
    token !== '1' && DIGITS.test(token) && readDigitPattern(token) !== null && numeral(1, token, false) === token;
  const digitsOf = isPadded ? (number: number) => numeral(number, token, false) : withoutExponent;
  return separator === null || !(size >= 1) ? digitsOf : (number) => grouped(digitsOf(number), separator, size);
}
