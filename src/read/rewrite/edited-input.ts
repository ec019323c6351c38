import { concatBytes } from '../../encoding/chunk-decoder.js';
import type { Encoding } from '../../encoding/encoding.js';
import { standsAlone } from '../../encoding/legacy.js';
import { UTF_16, UTF_8, isUtf16 } from '../../encoding/unicode.js';
import { WriteException } from '../../errors.js';
import { MARK, announces, declarationEnd } from '../../lossless/output/declaration.js';
import { applyEdits } from '../../lossless/output/edit-collector.js';
import { editedBytes } from '../../lossless/output/edited-bytes.js';
import { editsBeforeRepairs, textBeforeRepairs } from '../../lossless/output/repairs.js';
import type { Repair } from '../../lossless/record/source-record.js';
import type { TextEdit } from '../../model/location.js';
import { LINE_BREAK, spacesBefore } from '../../model/whitespace/lines.js';
import { encodingNamed, labelFor } from '../../write/output-encoding.js';
import { declaringEncoding } from '../../write/xml/xml-declaration.js';
import { codePointLabel } from '../../xml/characters.js';
import type { DocumentParser } from '../document-parser.js';

/** The part of a stream that has been read and not yet written, with the edits to it. Offsets count from its start. */
export class EditedInput {
  private text = '';
  /** The offset of `text`. */
  private base = 0;
  private edits: TextEdit[] = [];
  private repairs: Repair[] = [];
  /** The bytes of `text`; `null` where encoding it gives them back, or some of the input was text. */
  private bytes: Uint8Array[] | null = [];

  /** `isFromMessage` says that an HTTP message gave the encoding, which the output has to declare for itself. */
  constructor(
    private readonly parser: DocumentParser,
    private readonly isFromMessage: boolean,
  ) {
    parser.onText = (text) => (this.text += text);
    parser.onRepair = (repair) => this.repairs.push(repair);
  }

  get start(): number {
    return this.base;
  }

  get end(): number {
    return this.base + this.text.length;
  }

  get encoding(): Encoding {
    return this.parser.encoding ?? encodingNamed(this.parser.builder.document._encoding ?? UTF_8.name);
  }

  /** Tells of a piece that the parser has been given. */
  add(piece: string | Uint8Array): void {
    const { encoding, settings } = this.parser;
    const isExact = encoding !== null && (isUtf16(encoding) || (encoding === UTF_8 && !settings.keepErrors));
    if (typeof piece === 'string' || isExact) this.bytes = null;
    else this.bytes?.push(new Uint8Array(piece));
  }

  slice(start: number, end: number): string {
    return this.text.slice(start - this.base, end - this.base);
  }

  /** The whitespace at the end of the text from `start` to `end`. */
  spacesBefore(start: number, end: number): string {
    return spacesBefore(this.text, start - this.base, end - this.base);
  }

  codeAt(offset: number): number {
    return this.text.charCodeAt(offset - this.base);
  }

  /** Edits must come in order. */
  edit(start: number, end: number, text: string): void {
    this.edits.push({ start: start - this.base, end: end - this.base, text });
  }

  /** The output up to `end`, which is beside markup or whitespace and past all edits. That part is then forgotten. */
  take(end: number, isLast: boolean): Uint8Array {
    const { base } = this;
    const repaired = this.slice(base, end);
    if (base === 0 && this.isFromMessage) this.declareEncoding(repaired);
    const repairs = this.takeRepairs(end, isLast).map((each) => ({
      ...each,
      start: each.start - base,
      end: each.end - base,
    }));
    const text = textBeforeRepairs(repaired, repairs);
    const edits = editsBeforeRepairs(repaired, repairs, this.edits, this.parser.settings.keepErrors);
    this.text = this.text.slice(end - base);
    this.base = end;
    this.edits = [];
    if (this.bytes === null) return this.encode(applyEdits(text, edits), base === 0);
    return editedBytes(this.takeBytes(text, this.bytes, isLast), this.encoding, text, edits);
  }

  /** A repair that parts a CDATA section in two may reach past `end`. The rest of it then stays, as an insertion. */
  private takeRepairs(end: number, isLast: boolean): Repair[] {
    const count = isLast ? this.repairs.length : this.repairs.findLastIndex(({ start }) => start < end) + 1;
    const taken = this.repairs.splice(0, count);
    const last = taken.at(-1);
    if (last === undefined || last.end <= end) return taken;
    this.repairs.unshift({ start: end, end: last.end, original: '' });
    return taken.with(-1, { ...last, end });
  }

  private declareEncoding(opening: string): void {
    const { encoding } = this.parser;
    const head = opening.slice(0, declarationEnd(opening));
    if (encoding === null || announces(head, encoding)) return;
    const text = declaringEncoding(head, labelFor(encoding.name, encoding), LINE_BREAK.exec(this.text)?.[0] ?? '\n');
    this.edits.unshift({ start: 0, end: head.length, text });
  }

  /** Spaces and most punctuation are one byte in every encoding here, so counting them shows where `text` ends. */
  private takeBytes(text: string, pieces: Uint8Array[], isLast: boolean): Uint8Array {
    const bytes = concatBytes(pieces.splice(0));
    let end = isLast ? bytes.length : 0;
    for (let i = 0; i < text.length && !isLast; i++) {
      if (!standsAlone(text.charCodeAt(i))) continue;
      while (end < bytes.length && !standsAlone(bytes[end])) end++;
      end++;
    }
    pieces.push(bytes.subarray(end));
    return bytes.subarray(0, end);
  }

  private encode(text: string, isAtStart: boolean): Uint8Array {
    const { encoding } = this;
    const needsMark = isAtStart && encoding === UTF_16;
    const body = isAtStart && (needsMark || !encoding.isUnicode) && text.startsWith(MARK) ? text.slice(1) : text;
    if (!encoding.isUnicode) {
      for (const [character] of body.matchAll(/[^\0-\x7f]/gu)) {
        const code = character.codePointAt(0)!;
        if (!encoding.canEncode(code))
          throw new WriteException(
            'UNENCODABLE',
            `The input holds ${codePointLabel(code)}, which its encoding ${encoding.name} lacks`,
          );
      }
    }
    return encoding.encode(needsMark ? MARK + body : body);
  }
}
