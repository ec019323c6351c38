// XML's character rules, on UTF-8. Each function takes an offset and returns the one after what it has checked. The
// bytes end in zeros, which no rule allows, so no loop needs another bound.
import { Byte } from '../../tape/layout.js';
import { isSpace } from '../../xml/characters.js';
import { giveUp } from './give-up.js';

/** Where a byte ends a run of ordinary characters. */
export const enum Stop {
  Text = 1,
  Value = 2,
  Name = 4,
  /** In comments, CDATA sections and instructions. */
  Literal = 8,
}

export const STOPS = /* @__PURE__ */ Uint8Array.from({ length: 0x100 }, (_, byte) => {
  if (byte >= Byte.BeyondAscii || (byte < Byte.Space && byte !== Byte.Tab && byte !== Byte.LineFeed)) return 0xff;
  const character = String.fromCharCode(byte);
  const stop = (where: Stop, characters: string): number => (characters.includes(character) ? where : 0);
  const isInName = /[\w.:-]/.test(character);
  return (
    stop(Stop.Text, '<&>') | stop(Stop.Value, '<&>"\'\t\n') | stop(Stop.Literal, '-]?') | (isInName ? 0 : Stop.Name)
  );
});

export function startsWith(bytes: Uint8Array, at: number, ascii: string): boolean {
  for (let i = 0; i < ascii.length; i++) if (bytes[at + i] !== ascii.charCodeAt(i)) return false;
  return true;
}

/** Exactly these characters. */
export function skipString(bytes: Uint8Array, at: number, ascii: string): number {
  for (let i = 0; i < ascii.length; i++) if (bytes[at + i] !== ascii.charCodeAt(i)) giveUp(at + i);
  return at + ascii.length;
}

/** One legal character beyond ASCII, in its shortest form. */
export function skipMultiByteCharacter(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const second = bytes[at + 1];
  if (lead < 0xc2) giveUp(at);
  if ((second & 0xc0) !== 0x80) giveUp(at + 1);
  if (lead < 0xe0) return at + 2;
  const third = bytes[at + 2];
  if ((third & 0xc0) !== 0x80) giveUp(at + 2);
  const high = ((lead & 0x0f) << 12) | ((second & 0x3f) << 6) | (third & 0x3f);
  if (lead < 0xf0) return high >= 0x800 && isLegal(high) ? at + 3 : giveUp();
  // These are the code point's bits but for the last six.
  return lead < 0xf8 && high >= 0x400 && high < 0x4400 && (bytes[at + 3] & 0xc0) === 0x80 ? at + 4 : giveUp(at + 3);
}

/** A reference to a character or to a predefined entity. Other entities are left to saxes. */
export function skipReference(bytes: Uint8Array, start: number): number {
  const first = String.fromCharCode(bytes[start + 1]);
  if (first === '#') return skipCharacterReference(bytes, start + 2);
  if (first === 'a') return skipString(bytes, start, startsWith(bytes, start, '&ap') ? '&apos;' : '&amp;');
  return skipString(bytes, start, first === 'l' ? '&lt;' : first === 'g' ? '&gt;' : '&quot;');
}

function skipCharacterReference(bytes: Uint8Array, start: number): number {
  const radix = bytes[start] === Byte.LowerX ? 16 : 10;
  let at = radix === 16 ? start + 1 : start;
  let codePoint = 0;
  for (; bytes[at] !== Byte.Semicolon; at++) {
    const digit = digitOf(bytes[at]);
    if (digit >= radix) giveUp(at);
    codePoint = codePoint * radix + digit;
  }
  return isLegal(codePoint) ? at + 1 : giveUp();
}

function digitOf(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return (byte | 0x20) >= 0x61 ? (byte | 0x20) - 0x61 + 10 : Infinity;
}

function isLegal(codePoint: number): boolean {
  if (codePoint < 0xd800) return codePoint >= Byte.Space || isSpace(codePoint);
  return codePoint >= 0xe000 && codePoint <= 0x10ffff && codePoint !== 0xfffe && codePoint !== 0xffff;
}
