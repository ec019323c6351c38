import { Byte } from '../../tape/layout.js';
import { decode } from '../../tape/values.js';
import { isSpace } from '../../xml/characters.js';
import { startsWith } from './characters.js';
import { giveUp } from './give-up.js';

export interface XmlDeclaration {
  /** Just past the byte order mark and the declaration, where there are any. */
  readonly end: number;
  readonly encoding: string | null;
  readonly standalone: boolean | null;
}

// On ASCII without control characters, \s is XML's whitespace.
const DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.0\1(?:\s+encoding\s*=\s*(["'])([A-Za-z][\w.-]*)\2)?(?:\s+standalone\s*=\s*(["'])(yes|no)\4)?\s*\?>$/;
const LONGEST = 200;

/** Reads how a document begins. XML 1.1 is left to saxes. */
export function readDeclaration(bytes: Uint8Array): XmlDeclaration {
  const start = startsWith(bytes, 0, '\xef\xbb\xbf') ? 3 : 0;
  if (!startsWith(bytes, start, '<?xml') || !isSpace(bytes[start + '<?xml'.length]))
    return { end: start, encoding: null, standalone: null };
  let end = start;
  for (let byte = 0; byte !== Byte.Greater;) {
    byte = bytes[end++];
    if (end > LONGEST || !(isSpace(byte) || (byte > Byte.Space && byte < Byte.BeyondAscii))) giveUp(end - 1);
  }
  const match = DECLARATION.exec(decode(bytes, start, end)) ?? giveUp();
  return { end, encoding: match[3] ?? null, standalone: match[5] === undefined ? null : match[5] === 'yes' };
}
