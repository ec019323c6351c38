import { IllegalArgumentException, quote } from '../errors.js';

// Without the u flag this is a plain scan; only text with a surrogate or a fault needs the exact rule.
const MAYBE_ILLEGAL = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd]/;
const ILLEGAL_IN_1_0 = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ILLEGAL_IN_1_1 = /[^\x01-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

/** The offset of the first character that XML cannot hold even as a reference, or -1. */
export function findIllegalCharacter(text: string, xml11 = false): number {
  return MAYBE_ILLEGAL.test(text) ? text.search(xml11 ? ILLEGAL_IN_1_1 : ILLEGAL_IN_1_0) : -1;
}

/** The offset of the first half of a surrogate pair that lacks its other half, or -1. */
export function findLoneSurrogate(text: string): number {
  return (text as string & { isWellFormed?(): boolean }).isWellFormed?.() ? -1 : text.search(/[\ud800-\udfff]/u);
}

/** `text` without the characters that XML cannot hold, such as NUL or half of a surrogate pair, or with `replacement` for each. */
export function stripIllegalCharacters(text: string, replacement = ''): string {
  if (typeof text !== 'string') checkCharacters(text, 'text');
  checkCharacters(replacement, 'replacement');
  return text.replace(new RegExp(ILLEGAL_IN_1_0, 'gu'), () => replacement);
}

/** Returns `text` if XML can hold it. `role` says what it was meant for. */
export function checkCharacters(text: string, role: string, xml11 = false): string {
  if (typeof text !== 'string') {
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', `The ${role} must be a string, not ${quote(text)}`);
  }
  const at = findIllegalCharacter(text, xml11);
  if (at < 0) return text;
  const character = codePointLabel(text.charCodeAt(at));
  throw new IllegalArgumentException(
    'ILLEGAL_CHARACTER',
    `The ${role} ${quote(text)} has ${character} at index ${at}, a character that XML does not allow; ` +
      'stripIllegalCharacters(text) removes such characters',
  );
}

/** A code point as `U+0007`. */
export function codePointLabel(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Whether a character code is a space, tab, line feed or carriage return: all that XML calls whitespace. */
export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

/** Whether `text` is empty or all XML whitespace. */
export function isWhitespace(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (!isSpace(codeAt(text, i))) return false;
  return true;
}

/** Trims XML whitespace and turns each inner run of it into one space. */
export function normalizeSpace(text: string): string {
  const spaced = text.replace(/[ \t\n\r]{2,}|[\t\n\r]/g, ' ');
  return spaced.slice(spaced.startsWith(' ') ? 1 : 0, spaced.endsWith(' ') ? -1 : undefined);
}

/** The five entities that need no declaration. */
export const PREDEFINED_ENTITIES: ReadonlyMap<string, string> = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** The number in `#65` or `#x41`, legal or not; `null` if `body` is neither. */
export function referencedCodePoint(body: string): number | null {
  return /^#(\d+|x[\da-fA-F]+)$/.test(body) ? Number(`0${body.slice(1)}`) : null;
}

/** The character that `&#65;` or `&#x41;` stands for, given `#65` or `#x41`; `null` if that is not a legal one. */
export function referencedCharacter(body: string, xml11 = false): string | null {
  const codePoint = referencedCodePoint(body);
  if (codePoint === null || codePoint > 0x10ffff) return null;
  const character = String.fromCodePoint(codePoint);
  return findIllegalCharacter(character, xml11) < 0 ? character : null;
}

/** Whether `text` holds only the characters that a public ID may. */
export function isPublicId(text: string): boolean {
  return /^[-\w \r\n'()+,./:=?;!*#@$%]*$/.test(text);
}

/**
 * `text.charCodeAt(index)` for hot loops. V8 stores strings in many ways, and where it has seen more than four it stops
 * inlining a method that is looked up on the string.
 */
export function codeAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/** What every attribute type but CDATA does to a value. Only spaces count: other whitespace came from references. */
export function collapseSpaces(value: string): string {
  return value.includes(' ') ? value.split(' ').filter(Boolean).join(' ') : value;
}

/** JavaScript's own order puts the characters past U+FFFF before those from U+E000. */
export function compareCodePoints(a: string, b: string): number {
  let i = 0;
  while (i < a.length && i < b.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return i === a.length || i === b.length ? a.length - b.length : a.codePointAt(i)! - b.codePointAt(i)!;
}
