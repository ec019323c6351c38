// The XML declaration at the start of a source.
import type { Encoding } from '../../encoding/encoding.js';
import { findEncoding } from '../../encoding/encodings.js';
import { UTF_16, UTF_8, isUtf16 } from '../../encoding/unicode.js';
import { declaredEncoding } from '../../write/xml/xml-declaration.js';
import type { Source } from '../record/source-record.js';

export const MARK = '\ufeff';
const UTF_8_MARK_LENGTH = 3;

/** Just past the byte order mark and the XML declaration, where there are any. */
export function declarationEnd(text: Source): number {
  const opening = text.slice(0, text.indexOf('>', 0) + 1);
  if (/^\ufeff?<\?xml\s/.test(opening)) return text.indexOf('>', 0) + 1;
  return !opening.startsWith(MARK) ? 0 : text.utf8 ? UTF_8_MARK_LENGTH : MARK.length;
}

/** Whether bytes in `encoding` that begin with `head` are read in it by someone who is told nothing else. */
export function announces(head: string, encoding: Encoding): boolean {
  const label = declaredEncoding(head);
  if (label === null) return encoding === UTF_8 || head.startsWith(MARK);
  const declared = findEncoding(label);
  return declared === encoding || (declared === UTF_16 && isUtf16(encoding));
}
