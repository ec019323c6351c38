// Strings from checked UTF-8. Each is a string of its own, so keeping one does not keep the source.
import { decodeUtf8 } from '../encoding/unicode.js';
import { PREDEFINED_ENTITIES, codeAt, collapseSpaces, isSpace, referencedCharacter } from '../xml/characters.js';
import { Byte, Flag } from './layout.js';

/** Below this length, a call to the decoder costs more than decoding here. */
const SHORT = 48;
const CACHE_SIZE = 1 << 12;

/** Short strings repeat, indentation above all, and are then made and stored once. */
const recent = /* @__PURE__ */ new Array<string>(CACHE_SIZE).fill('');
/** For each length, an array to pass to `fromCharCode`. */
const unitLists: number[][] = [];

/** The characters as they are written. */
export function decode(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length > SHORT) return decodeUtf8(bytes.subarray(start, end));
  if (length === 0) return '';
  const slot =
    (length * 1117 + bytes[start] * 331 + bytes[start + (length >> 1)] * 37 + bytes[end - 1]) & (CACHE_SIZE - 1);
  const known = recent[slot];
  if (known.length === length) {
    let i = 0;
    while (i < length && codeAt(known, i) === bytes[start + i]) i++;
    if (i === length) return known;
  }
  const units = unitList(length);
  for (let i = 0; i < length; i++) {
    if ((units[i] = bytes[start + i]) >= Byte.BeyondAscii) return decodeMultiByte(bytes, start, end);
  }
  return (recent[slot] = String.fromCharCode.apply(null, units));
}

/** With line ends normalised, as in a comment. */
export function decodeLiteral(bytes: Uint8Array, start: number, end: number): string {
  // Indentation after CR LF is then the same string as after LF.
  const from = start < end && bytes[start] === Byte.Return && bytes[start + 1] === Byte.LineFeed ? start + 1 : start;
  const text = decode(bytes, from, end);
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  return expand(decodeLiteral(bytes, start, end));
}

/** A text without the comments in it. */
export function decodeAroundComments(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; ;) {
    const comment = bytes.indexOf(Byte.Less, at);
    text += decodeText(bytes, at, comment);
    if (comment === end) return text;
    at = comment + '<!--'.length;
    while (bytes[at] !== Byte.Dash || bytes[at + 1] !== Byte.Dash) at++;
    at += '-->'.length;
  }
}

/** The value of an attribute that has these flags. */
export function decodeValue(bytes: Uint8Array, start: number, end: number, flags: Flag): string {
  const written = decode(bytes, start, end);
  const value = flags & Flag.Escaped ? expand(written.replace(/\r\n?|[\t\n]/g, ' ')) : written;
  return flags & Flag.Tokenized ? collapseSpaces(value) : value;
}

function expand(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&([^;]+);/g, (_, body: string) => PREDEFINED_ENTITIES.get(body) ?? referencedCharacter(body)!);
}

function decodeMultiByte(bytes: Uint8Array, start: number, end: number): string {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] >= 0xf0) return decodeUtf8(bytes.subarray(start, end));
    if ((bytes[at] & 0xc0) !== 0x80) count++;
  }
  const units = unitList(count);
  for (let i = 0, at = start; i < count; i++) {
    const lead = bytes[at++];
    if (lead < Byte.BeyondAscii) units[i] = lead;
    else if (lead < 0xe0) units[i] = ((lead & 0x1f) << 6) | (bytes[at++] & 0x3f);
    else units[i] = ((lead & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f);
  }
  return String.fromCharCode.apply(null, units);
}

function unitList(length: number): number[] {
  return (unitLists[length] ??= Array.from({ length }, () => 0));
}

export function skipSpaces(bytes: Uint8Array, start: number): number {
  let at = start;
  while (isSpace(bytes[at])) at++;
  return at;
}
