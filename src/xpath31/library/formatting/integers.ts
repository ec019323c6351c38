// format-integer(). Words and ordinals are English.
import { quote } from '../../../errors.js';
import { SpecError } from '../../error.js';
import { decimalText } from '../../values/numbers.js';
import { isDigit, readDigitPattern, writeDigits } from './digits.js';

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES = Object.entries({
  quadrillion: 1e15,
  trillion: 1e12,
  billion: 1e9,
  million: 1e6,
  thousand: 1e3,
  hundred: 100,
});
const ORDINALS: Readonly<Record<string, string>> = {
  one: 'first',
  two: 'second',
  three: 'third',
  five: 'fifth',
  eight: 'eighth',
  nine: 'ninth',
  twelve: 'twelfth',
};
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const MAX_ROMAN = 4999;
const ALPHABETS = ['abcdefghijklmnopqrstuvwxyz', 'αβγδεζηθικλμνξοπρστυφχψω'].flatMap((each) => [
  each,
  each.toUpperCase(),
]);

export function formatInteger(value: number, picture: string): string {
  const cut = picture.includes(';') ? picture.lastIndexOf(';') : picture.length;
  const [token, modifier] = [picture.slice(0, cut), picture.slice(cut + 1)];
  if (token === '' || !/^([co](\(.+\))?)?[at]?$/.test(modifier)) throw invalidPicture(picture);
  return (value < 0 ? '-' : '') + numeral(Math.abs(value), token, modifier.startsWith('o'));
}

export function invalidPicture(picture: string, code = 'FODF1310'): Error {
  return new SpecError(code, `${quote(picture)} is not a valid picture`);
}

/** A token that names no known sequence, or one that lacks this number, stands for `1`. */
export function numeral(value: number, token: string, isOrdinal: boolean): string {
  if (token === 'w' || token === 'W' || token === 'Ww')
    return inCase(isOrdinal ? ordinalWords(value) : words(value), token);
  if ((token === 'i' || token === 'I') && value >= 1 && value <= MAX_ROMAN) return inCase(roman(value), token);
  const alphabet = ALPHABETS.find((each) => each[0] === token);
  if (alphabet !== undefined && value >= 1) return alphabetic(value, alphabet);
  const written = isDigit(token) ? token : '1';
  const pattern = readDigitPattern(written);
  if (pattern === null || !/^[#\p{Nd}]/u.test(written)) throw invalidPicture(token);
  return writeDigits(decimalText(value), pattern) + (isOrdinal ? ordinalSuffix(value) : '');
}

/** In the case that a token such as `w`, `W` or `Ww` shows. */
export function inCase(text: string, token: string): string {
  if (token.length === 1) return token === token.toUpperCase() ? text.toUpperCase() : text.toLowerCase();
  return text.replace(/(?<![\p{L}\p{M}])(?!and\b)\p{L}/gu, (letter) => letter.toUpperCase());
}

function words(value: number): string {
  if (value < 20) return SMALL[value];
  if (value < 100) return TENS[Math.floor(value / 10) - 2] + (value % 10 === 0 ? '' : `-${SMALL[value % 10]}`);
  const [name, size] = SCALES.find(([, each]) => value >= each)!;
  const rest = value % size;
  return `${words(Math.floor(value / size))} ${name}${rest === 0 ? '' : `${rest < 100 ? ' and' : ''} ${words(rest)}`}`;
}

function ordinalWords(value: number): string {
  return words(value).replace(/\w+$/, (last) => ORDINALS[last] ?? `${last.replace(/y$/, 'ie')}th`);
}

function ordinalSuffix(value: number): string {
  return (Math.floor(value / 10) % 10 !== 1 && ['th', 'st', 'nd', 'rd'][value % 10]) || 'th';
}

function roman(value: number): string {
  let text = '';
  let rest = value;
  for (const [letters, size] of ROMAN) for (; rest >= size; rest -= size) text += letters;
  return text;
}

function alphabetic(value: number, alphabet: string): string {
  let text = '';
  for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / alphabet.length)) {
    text = alphabet[(rest - 1) % alphabet.length] + text;
  }
  return text;
}
