// The characters that `lenient` repairs, and for which a strict read therefore points to it.
import { referencedCodePoint } from '../../xml/characters.js';

/** With room for some leading zeros. */
export const LONGEST_SURROGATE_REFERENCE = 16;

/** Whether this is a control character that cannot stand in a document as itself. */
export function isStrayControl(code: number, xml11: boolean): boolean {
  if (code < 0x20) return code !== 0x09 && code !== 0x0a && code !== 0x0d;
  return xml11 && code >= 0x7f && code <= 0x9f && code !== 0x85;
}

/** Whether this is a control character that not even a reference can give. */
export function isDroppedReference(code: number, xml11: boolean): boolean {
  return xml11 ? code === 0 : isStrayControl(code, false);
}

/** If `code` is a high surrogate and `following` begins with a reference to a low one: that reference, and their character. */
export function joinedSurrogates(code: number, following: string): { second: string; character: string } | null {
  if (code < 0xd800 || code > 0xdbff) return null;
  const [second, body] = /^&(#\w+);/.exec(following.slice(0, LONGEST_SURROGATE_REFERENCE)) ?? ['', ''];
  const low = referencedCodePoint(body) ?? 0;
  return low >= 0xdc00 && low <= 0xdfff ? { second, character: String.fromCharCode(code, low) } : null;
}
