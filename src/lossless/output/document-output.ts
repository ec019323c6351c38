// The text, bytes and edits of a document that was read with preserveFormatting.
import type { Encoding } from '../../encoding/encoding.js';
import { findEncoding } from '../../encoding/encodings.js';
import { UTF_16, UTF_8 } from '../../encoding/unicode.js';
import type { TextEdit } from '../../model/location.js';
import { encodingNamed, labelFor } from '../../write/output-encoding.js';
import { Escaper } from '../../write/xml/escaper.js';
import { declaredStandalone, declaringEncoding, declaringStandalone } from '../../write/xml/xml-declaration.js';
import { Baselines, ownBaseline } from '../changes/baselines.js';
import { Changes } from '../changes/changes.js';
import type { SourceRecord } from '../record/source-record.js';
import { detectStyle } from '../style/file-style.js';
import { Printer } from '../style/printer.js';
import { LosslessWriter, topScope } from '../write/lossless-writer.js';
import { MARK, announces, declarationEnd } from './declaration.js';
import { EditCollector, applyEdits } from './edit-collector.js';
import { editedBytes } from './edited-bytes.js';
import { editsBeforeRepairs, textBeforeRepairs } from './repairs.js';
import { SplicedOutput, type LosslessOutput } from './spliced-output.js';

/** The encoding that is written, and whether it surely holds all that the source has. */
interface Target {
  readonly encoding: Encoding;
  readonly holdsSource: boolean;
}

export function losslessText(record: SourceRecord): string {
  return textIn(record, stringTarget(record));
}

export function losslessBytes(record: SourceRecord): Uint8Array {
  const kept = keptEncoding(record);
  const encoding = kept ?? encodingNamed(record.document._encoding ?? UTF_8.name);
  // A source that came as text may have characters that its declared encoding lacks.
  const target = { encoding, holdsSource: kept !== null || encoding.isUnicode };
  if (encoding === UTF_8 && record.text.utf8 && record.repairs.length === 0)
    return rewrite(record, target, new SplicedOutput(record.text)).takeUtf8()!;
  if (kept !== null) {
    const { text, edits } = editsIn(record, target);
    return editedBytes(record.input!.bytes, kept, text, edits);
  }
  const text = textIn(record, target);
  const hasMark = encoding === UTF_16 || (encoding.isUnicode && text.startsWith(MARK));
  return encoding.encode((hasMark ? MARK : '') + (text.startsWith(MARK) ? text.slice(1) : text));
}

export function losslessEdits(record: SourceRecord): TextEdit[] {
  return editsIn(record, stringTarget(record)).edits;
}

function textIn(record: SourceRecord, target: Target): string {
  if (!keepsErrors(record, target)) return rewrite(record, target, new SplicedOutput(record.text)).takeText();
  const { text, edits } = editsIn(record, target);
  return applyEdits(text, edits);
}

/** The input's text as it came, and the edits to that. */
function editsIn(record: SourceRecord, target: Target): { text: string; edits: TextEdit[] } {
  const { repairs, text: source } = record;
  const text = source.slice(0, source.length);
  const edits = rewrite(record, target, new EditCollector(source)).edits(text);
  return {
    text: textBeforeRepairs(text, repairs),
    edits: editsBeforeRepairs(text, repairs, edits, keepsErrors(record, target)),
  };
}

/** An error cannot be escaped, so an encoding that may lack its characters gets the repaired text. */
function keepsErrors(record: SourceRecord, { holdsSource }: Target): boolean {
  return record.keepsErrors && record.repairs.length > 0 && holdsSource;
}

function isRelabelled({ document, encodingLabel }: SourceRecord): boolean {
  return document._encoding !== encodingLabel;
}

/** The encoding of the bytes that were read, unless the caller has set another since. */
function keptEncoding(record: SourceRecord): Encoding | null {
  return isRelabelled(record) ? null : (record.input?.encoding ?? null);
}

/** A string can be made even if its encoding is not known, and keeps what the source has until another is set. */
function stringTarget(record: SourceRecord): Target {
  const encoding = keptEncoding(record) ?? findEncoding(record.document._encoding ?? UTF_8.name) ?? UTF_8;
  return { encoding, holdsSource: encoding.isUnicode || !isRelabelled(record) };
}

function rewrite<T extends LosslessOutput>(record: SourceRecord, { encoding, holdsSource }: Target, out: T): T {
  const { document, text } = record;
  const changes = new Changes(record);
  const start = declarationEnd(text);
  const head = text.slice(0, start);
  const needsLabel = isRelabelled(record) || (record.isFromMessage && !announces(head, encoding));
  const needsStandalone = declaredStandalone(head) !== document._standalone;
  if (changes.isIntact(0) && holdsSource && !needsLabel && !needsStandalone) {
    out.copy(0, text.length);
    return out;
  }
  const style = detectStyle(record);
  const escaper = new Escaper({ encoding, xml11: document._version === '1.1', maximum: Infinity });
  const own = ownBaseline(record, changes, holdsSource, needsStandalone && document._standalone === true);
  const baselines = new Baselines(document, own, encoding.isUnicode);
  let declaration = needsStandalone ? declaringStandalone(head, document._standalone, style.lineEnd) : head;
  if (needsLabel) {
    declaration = declaringEncoding(declaration, labelFor(document._encoding ?? UTF_8.name, encoding), style.lineEnd);
  }
  if (declaration !== head) out.put(declaration);
  else out.copy(0, start);
  const printer = new Printer(escaper, style, baselines.own.compatibility);
  new LosslessWriter(baselines, out, topScope(document)).write(document, start, head.includes('<'), printer);
  return out;
}
