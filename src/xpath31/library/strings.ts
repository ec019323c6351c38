import { quote } from '../../errors.js';
import { findIllegalCharacter, normalizeSpace } from '../../xml/characters.js';
import { createTranslate, stringLength, substring } from '../../xpath/engine/strings.js';
import { failure } from '../failure.js';
import { CODEPOINT_URI, collationOf, findPart } from './collations.js';
import { computed, type Definition, type Family } from './definition.js';

const FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
const translate = createTranslate();

/** A test of a text and a part of it, which takes a collation. */
function partTest(plain: (text: string, part: string) => boolean, edge?: 'start' | 'end'): Definition {
  return computed('string?, string?, string= -> boolean', (text: string = '', part: string = '', collation?: string) =>
    collation === undefined ? plain(text, part) : findPart(text, part, collation, edge) !== null,
  );
}

function fromCodePoint(codePoint: number): string {
  const isScalar = codePoint >= 0 && codePoint <= 0x10ffff && (codePoint < 0xd800 || codePoint > 0xdfff);
  if (isScalar && findIllegalCharacter(String.fromCodePoint(codePoint)) < 0) return String.fromCodePoint(codePoint);
  throw failure('FOCH0001', `${codePoint} is not the code point of an XML character`);
}

export const STRING_FUNCTIONS: Family = {
  string: computed('text?=. -> string', (text: string = '') => text),
  concat: computed('text?, text?... -> string', (...texts: (string | undefined)[]) => texts.join('')),
  'string-join': computed('text*, string= -> string', (texts: string[], separator: string = '') =>
    texts.join(separator),
  ),
  'string-length': computed('string?=. -> integer', (text: string = '') => stringLength(text)),
  'normalize-space': computed('string?=. -> string', (text: string = '') => normalizeSpace(text)),
  'upper-case': computed('string? -> string', (text: string = '') => text.toUpperCase()),
  'lower-case': computed('string? -> string', (text: string = '') => text.toLowerCase()),
  translate: computed('string?, string, string -> string', (text: string = '', from: string, to: string) =>
    translate(text, from, to),
  ),
  substring: computed('string?, double, double= -> string', (text: string = '', start: number, length?: number) =>
    substring(text, start, length),
  ),
  'normalize-unicode': computed('string?, string= -> string', (text: string = '', written: string = 'NFC') => {
    const form = normalizeSpace(written).toUpperCase();
    if (form === '' || FORMS.includes(form)) return form === '' ? text : text.normalize(form);
    throw failure('FOCH0003', `The normalization form must be one of ${FORMS.join(', ')}, not ${quote(written)}`);
  }),
  'string-to-codepoints': computed('string? -> integer*', (text: string = '') =>
    Array.from(text, (each) => each.codePointAt(0)),
  ),
  'codepoints-to-string': computed('integer* -> string', (codePoints: number[]) =>
    codePoints.map(fromCodePoint).join(''),
  ),

  contains: partTest((text, part) => text.includes(part)),
  'starts-with': partTest((text, part) => text.startsWith(part), 'start'),
  'ends-with': partTest((text, part) => text.endsWith(part), 'end'),
  'substring-before': computed(
    'string?, string?, string= -> string',
    (text: string = '', part: string = '', collation?: string) =>
      text.slice(0, findPart(text, part, collation)?.[0] ?? 0),
  ),
  'substring-after': computed(
    'string?, string?, string= -> string',
    (text: string = '', part: string = '', collation?: string) =>
      text.slice(findPart(text, part, collation)?.[1] ?? text.length),
  ),
  'contains-token': computed(
    'string*, string, string= -> boolean',
    (texts: string[], token: string, collation?: string) => {
      const { compare } = collationOf(collation);
      const sought = normalizeSpace(token);
      return (
        sought !== '' && texts.some((text) => text.split(/[ \t\n\r]+/).some((each) => compare(each, sought) === 0))
      );
    },
  ),
  compare: computed('string?, string?, string= -> integer?', (a?: string, b?: string, collation?: string) =>
    a === undefined || b === undefined ? undefined : Math.sign(collationOf(collation).compare(a, b)),
  ),
  'collation-key': computed('string, string= -> base64Binary', (text: string, collation?: string) => {
    const { fold } = collationOf(collation);
    if (fold === undefined) throw failure('FOCH0004', 'A UCA collation has no keys; use compare() or sort()');
    return btoa(Array.from(new TextEncoder().encode(fold(text)), (byte) => String.fromCharCode(byte)).join(''));
  }),
  'default-collation': computed('-> string', () => CODEPOINT_URI),
  'default-language': computed('-> language', () => 'en'),
};
