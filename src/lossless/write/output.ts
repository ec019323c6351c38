// The text and bytes of a document that was read with preserveFormatting.
import { encodeLike } from '../../encoding/encode-like.js';
import type { Encoding } from '../../encoding/encoding.js';
import { findEncoding } from '../../encoding/encodings.js';
import { UTF_16, UTF_8 } from '../../encoding/unicode.js';
import type { Source, SourceRecord } from '../record/source-record.js';
import type { StoredDocument } from '../../model/stored.js';
import { Escaper } from '../../write/xml/escaper.js';
import { encodingNamed, labelFor } from '../../write/output-encoding.js';
import { declaringEncoding } from '../../write/xml/xml-declaration.js';
import { Changes } from '../changes/changes.js';
import { detectStyle } from '../style/file-style.js';
import { LosslessWriter } from './lossless-writer.js';
import { Baselines } from '../changes/baselines.js';
import { SplicedOutput } from './spliced-output.js';
import { Printer } from '../style/printer.js';

const MARK = '\ufeff';
const UTF_8_MARK_LENGTH = 3;

export function losslessText(document: StoredDocument, record: SourceRecord): string {
  const encoding = keptEncoding(document, record) ?? findEncoding(document._encoding ?? UTF_8.name) ?? UTF_8;
  return (
    rewrite(document, record, encoding, document._encoding === record.encodingLabel)?.takeText() ?? wholeText(record)
  );
}

export function encodeLossless(document: StoredDocument, record: SourceRecord): Uint8Array {
  const kept = keptEncoding(document, record);
  const encoding = kept ?? encodingNamed(document._encoding ?? UTF_8.name);
  const edited = rewrite(document, record, encoding, kept !== null);
  if (kept !== null && edited === null) return record.input!.bytes.slice();
  const utf8 = encoding === UTF_8 ? edited?.takeUtf8() : null;
  if (utf8) return utf8;
  const text = edited?.takeText() ?? wholeText(record);
  if (kept !== null)
    return text === wholeText(record) ? record.input!.bytes.slice() : encodeLike(text, record.input!.bytes, kept);
  const hasMark = encoding === UTF_16 || (encoding.isUnicode && text.startsWith(MARK));
  return encoding.encode((hasMark ? MARK : '') + (text.startsWith(MARK) ? text.slice(1) : text));
}

/** The encoding of the bytes that were read, unless the caller has set another since. */
function keptEncoding(document: StoredDocument, record: SourceRecord): Encoding | null {
  return document._encoding === record.encodingLabel ? (record.input?.encoding ?? null) : null;
}

function wholeText({ text }: SourceRecord): string {
  return text.slice(0, text.length);
}

/** `null` if the source stands as it is. */
function rewrite(
  document: StoredDocument,
  record: SourceRecord,
  encoding: Encoding,
  holdsSource: boolean,
): SplicedOutput | null {
  const changes = new Changes(record);
  const fitsEncoding = holdsSource || encoding.isUnicode;
  const isRelabelled = document._encoding !== record.encodingLabel;
  if (changes.isIntact(0) && fitsEncoding && !isRelabelled) return null;
  const start = declarationEnd(record.text);
  const declaration = record.text.slice(0, start);
  const style = detectStyle(record);
  const escaper = new Escaper({ encoding, xml11: document._version === '1.1', maximum: Infinity });
  const baselines = new Baselines(document, record, changes, fitsEncoding, encoding.isUnicode);
  const printer = new Printer(escaper, style, baselines.own.compatibility);
  const head = isRelabelled
    ? declaringEncoding(declaration, labelFor(document._encoding ?? UTF_8.name, encoding), style.lineEnd)
    : declaration;
  const out = new SplicedOutput(record.text);
  out.put(head);
  new LosslessWriter(baselines, out).write(document, start, declaration.includes('<'), printer);
  return out;
}

/** Just past the byte order mark and the XML declaration, where there are any. */
function declarationEnd(text: Source): number {
  const opening = text.slice(0, text.indexOf('>', 0) + 1);
  if (/^\ufeff?<\?xml\s/.test(opening)) return text.indexOf('>', 0) + 1;
  return !opening.startsWith(MARK) ? 0 : text.utf8 ? UTF_8_MARK_LENGTH : MARK.length;
}
