// The XML declaration at the start of a source.
import type { Encoding } from '../../encoding/encoding.js';
import { findEncoding } from '../../encoding/encodings.js';
import { UTF_16, UTF_8, isUtf16 } from '../../encoding/unicode.js';
import type { Source } from '../record/source-record.js';

export const MARK = '\ufeff';
const UTF_8_MARK_LENGTH = 3;
const ENCODING = /(encoding\s*=\s*["'])([^"']*)/;

/** Just past the byte order mark and the XML declaration, where there are any. */
export function declarationEnd(text: Source): number {
  const opening = text.slice(0, text.indexOf('>', 0) + 1);
  if (/^\ufeff?<\?xml\s/.test(opening)) return text.indexOf('>', 0) + 1;
  return !opening.startsWith(MARK) ? 0 : text.utf8 ? UTF_8_MARK_LENGTH : MARK.length;
}

/** `head`, which is all before `declarationEnd`, with `label` for its encoding. */
export function declaring(head: string, label: string, lineEnd: string): string {
  if (ENCODING.test(head)) return head.replace(ENCODING, `$1${label}`);
  if (label.toUpperCase() === UTF_8.name) return head;
  if (head.includes('<')) return head.replace(/(["'])[\d.]+\1/, `$& encoding=$1${label}$1`);
  return `${head}<?xml version="1.0" encoding="${label}"?>${lineEnd}`;
}

/** Whether bytes in `encoding` that begin with `head` are read in it by someone who is told nothing else. */
export function announces(head: string, encoding: Encoding): boolean {
  const label = ENCODING.exec(head)?.[2];
  const hasMark = head.startsWith(MARK);
  if (label === undefined) return encoding === UTF_8 || hasMark;
  const declared = findEncoding(label);
  return declared === encoding || (declared === UTF_16 && isUtf16(encoding));
}
