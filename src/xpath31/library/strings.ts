import { quote } from '../../errors.js';
import { findIllegalCharacter, normalizeSpace } from '../../xml/characters.js';
import { createTranslate, stringLength, substring } from '../../xpath/engine/strings.js';
import { SpecError } from '../error.js';
import { CODEPOINT_URI, collationOf, findPart } from './collations.js';
import { inTypeScript, type Implementation, type FunctionTable } from './implementation.js';

const FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
const translate = createTranslate();

/** A test of a text and a part of it, which takes a collation. */
function partTest(plain: (text: string, part: string) => boolean, edge?: 'start' | 'end'): Implementation {
  return inTypeScript(
    'string?, string?, string= -> boolean',
    (text: string = '', part: string = '', collation?: string) =>
      collation === undefined ? plain(text, part) : findPart(text, part, collation, edge) !== null,
  );
}

function fromCodePoint(codePoint: number): string {
  const isScalar = codePoint >= 0 && codePoint <= 0x10ffff && (codePoint < 0xd800 || codePoint > 0xdfff);
  if (isScalar && findIllegalCharacter(String.fromCodePoint(codePoint)) < 0) return String.fromCodePoint(codePoint);
  throw new SpecError('FOCH0001', `${codePoint} is not the code point of an XML character`);
}

export const STRING_FUNCTIONS: FunctionTable = {
  string: inTypeScript('text?=. -> string', (text: string = '') => text),
  concat: inTypeScript('text?, text?... -> string', (...texts: (string | undefined)[]) => texts.join('')),
  'string-join': inTypeScript('text*, string= -> string', (texts: string[], separator: string = '') =>
    texts.join(separator),
  ),
  'string-length': inTypeScript('string?=. -> integer', (text: string = '') => stringLength(text)),
  'normalize-space': inTypeScript('string?=. -> string', (text: string = '') => normalizeSpace(text)),
  'upper-case': inTypeScript('string? -> string', (text: string = '') => text.toUpperCase()),
  'lower-case': inTypeScript('string? -> string', (text: string = '') => text.toLowerCase()),
  translate: inTypeScript('string?, string, string -> string', (text: string = '', from: string, to: string) =>
    translate(text, from, to),
  ),
  substring: inTypeScript('string?, double, double= -> string', (text: string = '', start: number, length?: number) =>
    substring(text, start, length),
  ),
  'normalize-unicode': inTypeScript('string?, string= -> string', (text: string = '', written: string = 'NFC') => {
    const form = normalizeSpace(written).toUpperCase();
    if (form === '' || FORMS.includes(form)) return form === '' ? text : text.normalize(form);
    throw new SpecError('FOCH0003', `The normalization form must be one of ${FORMS.join(', ')}, not ${quote(written)}`);
  }),
  'string-to-codepoints': inTypeScript('string? -> integer*', (text: string = '') =>
    Array.from(text, (each) => each.codePointAt(0)),
  ),
  'codepoints-to-string': inTypeScript('integer* -> string', (codePoints: number[]) =>
    codePoints.map(fromCodePoint).join(''),
  ),

  contains: partTest((text, part) => text.includes(part)),
  'starts-with': partTest((text, part) => text.startsWith(part), 'start'),
  'ends-with': partTest((text, part) => text.endsWith(part), 'end'),
  'substring-before': inTypeScript(
    'string?, string?, string= -> string',
    (text: string = '', part: string = '', collation?: string) =>
      text.slice(0, findPart(text, part, collation)?.[0] ?? 0),
  ),
  'substring-after': inTypeScript(
    'string?, string?, string= -> string',
    (text: string = '', part: string = '', collation?: string) =>
      text.slice(findPart(text, part, collation)?.[1] ?? text.length),
  ),
  'contains-token': inTypeScript(
    'string*, string, string= -> boolean',
    (texts: string[], token: string, collation?: string) => {
      const { compare } = collationOf(collation);
      const sought = normalizeSpace(token);
      return (
        sought !== '' && texts.some((text) => text.split(/[ \t\n\r]+/).some((each) => compare(each, sought) === 0))
      );
    },
  ),
  compare: inTypeScript('string?, string?, string= -> integer?', (a?: string, b?: string, collation?: string) =>
    a === undefined || b === undefined ? undefined : Math.sign(collationOf(collation).compare(a, b)),
  ),
  'collation-key': inTypeScript('string, string= -> base64Binary', (text: string, collation?: string) => {
    const { fold } = collationOf(collation);
    if (fold === undefined) throw new SpecError('FOCH0004', 'A UCA collation has no keys; use compare() or sort()');
    return btoa(Array.from(new TextEncoder().encode(fold(text)), (byte) => String.fromCharCode(byte)).join(''));
  }),
  'default-collation': inTypeScript('-> string', () => CODEPOINT_URI),
  'default-language': inTypeScript('-> language', () => 'en'),
};
