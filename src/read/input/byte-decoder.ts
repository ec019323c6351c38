import { concatBytes } from '../../encoding/chunk-decoder.js';
import type { Decoder, Encoding } from '../../encoding/encoding.js';
import { findEncoding, notSupported } from '../../encoding/encodings.js';
import { UTF_16, UTF_16BE, UTF_16LE, UTF_8, decodeUtf8, isUtf16 } from '../../encoding/unicode.js';
import { Utf8Splitter } from '../../encoding/utf8-splitter.js';
import { quote, type DocumentCode, type Hint } from '../../errors.js';
import { WESTERN, evidentEncoding, invalidBytes, likelyEncoding, wrongEncoding } from './encoding-advice.js';

/** Takes the text of an input, or the reason why there is no more. */
interface TextReceiver {
  text(text: string): void;
  /** If this is given, it gets UTF-8 as it comes, unchecked, and `text` gets only other encodings. */
  utf8?(bytes: Uint8Array): void;
  /** The fault is just after the text received so far. */
  fail(code: DocumentCode, reason: string | Hint): never;
  /** If this is given, stray bytes in UTF-8 are no error. It hears of each sequence before `text` gets its U+FFFD. */
  invalidBytes?(): void;
}

interface Signature {
  readonly bytes: readonly number[];
  readonly encoding: Encoding;
  readonly isMark: boolean;
}

const SIGNATURES: readonly Signature[] = [
  { bytes: [0xef, 0xbb, 0xbf], encoding: UTF_8, isMark: true },
  { bytes: [0xff, 0xfe], encoding: UTF_16LE, isMark: true },
  { bytes: [0xfe, 0xff], encoding: UTF_16BE, isMark: true },
  { bytes: [0x3c, 0x00], encoding: UTF_16LE, isMark: false },
  { bytes: [0x00, 0x3c], encoding: UTF_16BE, isMark: false },
];
const UNREADABLE: readonly (readonly [readonly number[], DocumentCode, string])[] = [
  [[0xff, 0xfe, 0, 0], 'UNSUPPORTED_ENCODING', 'The encoding UTF-32 is not supported'],
  [[0x3c, 0, 0, 0], 'UNSUPPORTED_ENCODING', 'The encoding UTF-32 is not supported'],
  [[0, 0, 0xfe, 0xff], 'UNSUPPORTED_ENCODING', 'The encoding UTF-32 is not supported'],
  [[0, 0, 0, 0x3c], 'UNSUPPORTED_ENCODING', 'The encoding UTF-32 is not supported'],
  [[0x4c, 0x6f, 0xa7, 0x94], 'UNSUPPORTED_ENCODING', 'EBCDIC encodings are not supported'],
  [[0x1f, 0x8b], 'NOT_XML', 'The input is gzip data, not XML: decompress it first'],
  [[0x50, 0x4b, 3, 4], 'NOT_XML', 'The input is a ZIP archive, not XML: read the XML file inside it'],
];

// What stands before a declaration is for the tokenizer to refuse, or for `lenient` to drop.
const DECLARED = /^\ufeff?[\0- ]*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
const HEAD_LENGTH = 1 << 14;
const PIECE_LENGTH = 1 << 16;
/** How many stray bytes may come before the characters that show the rest to be UTF-8. */
const EARLY_STRAY_BYTES = 8;

/** Finds the encoding of a document or entity from its first bytes, and decodes it strictly. */
export class ByteDecoder {
  encoding: Encoding | null = null;
  /** The name under which the encoding was asked for or found. */
  label: string | null = null;
  private decoder: Decoder | null = null;
  private head: Uint8Array | null = null;
  private splitter: Utf8Splitter | null = null;
  private wasGuessed = false;
  /** How many more bytes than UTF-16 units the earlier pieces had. */
  private multiByteCount = 0;

  /** `override` comes from outside the bytes, and counts for more than their declaration. */
  constructor(
    private readonly override: string | null,
    private readonly receiver: TextReceiver,
  ) {}

  write(chunk: Uint8Array, last: boolean): void {
    let bytes = chunk;
    if (this.decoder === null) {
      if (this.head !== null) bytes = concatBytes([this.head, chunk]);
      // A declaration ends at the first ">".
      if (!last && bytes.length < HEAD_LENGTH && (bytes.length < 4 || !bytes.includes(0x3e))) {
        this.head = new Uint8Array(bytes);
        return;
      }
      this.encoding = this.choose(bytes);
      this.decoder = this.encoding.createDecoder();
      if (this.encoding === UTF_8 && this.receiver.invalidBytes) this.splitter = new Utf8Splitter();
    }
    if (this.encoding === UTF_8 && this.receiver.utf8) return this.receiver.utf8(bytes);
    let start = 0;
    do {
      const end = start + PIECE_LENGTH;
      const [piece, isLast] = [bytes.subarray(start, end), last && end >= bytes.length];
      if (this.splitter === null) this.decode(piece, isLast, bytes.subarray(start));
      else this.decodeLeniently(piece, isLast);
      start = end;
    } while (start < bytes.length);
  }

  /**
   * To be called at the end of UTF-8 that had stray bytes. With no valid character beside them they are more likely
   * the letters of another encoding, which U+FFFD would destroy.
   */
  checkStrayBytes(): void {
    const { validCount, invalidCount } = this.splitter!;
    const isUtf8 = this.override !== null || validCount > 0 || (invalidCount === 1 && !this.wasGuessed);
    if (!isUtf8) this.failOnStrayBytes();
  }

  /** `ahead` begins with `bytes`, and goes on as far as the input is known. */
  private decode(bytes: Uint8Array, last: boolean, ahead: Uint8Array): void {
    const { text, valid } = this.decoder!.decode(bytes, last);
    this.receiver.text(text);
    if (!valid)
      this.receiver.fail('INVALID_BYTES', invalidBytes(this.notValid(), this.encoding!, ahead, this.multiByteCount));
    this.multiByteCount += bytes.length - text.length;
  }

  private decodeLeniently(bytes: Uint8Array, last: boolean): void {
    const { receiver } = this;
    for (const part of this.splitter!.split(bytes, last)) {
      if (typeof part !== 'string') {
        if (this.override === null && !this.splitter!.isMostlyValid(EARLY_STRAY_BYTES)) this.failOnStrayBytes();
        receiver.invalidBytes!();
      }
      receiver.text(typeof part === 'string' ? part : '\ufffd');
    }
  }

  private choose(head: Uint8Array): Encoding {
    const signature = this.signatureOf(head);
    const shown = signature?.encoding;
    this.label = this.override ?? declaredEncoding(head, shown ?? UTF_8);
    const yieldsToMark = this.override !== null && signature?.isMark;
    const named = this.label === null ? null : yieldsToMark ? findEncoding(this.label) : this.named(this.label, head);
    if (shown !== undefined && (named === shown || (named === UTF_16 && isUtf16(shown)))) return shown;
    if (named === null || yieldsToMark) {
      this.wasGuessed = shown === undefined;
      this.label = isUtf16(shown ?? UTF_8) ? UTF_16.name : UTF_8.name;
      return shown ?? UTF_8;
    }
    if (this.override !== null || (shown === undefined && !isUtf16(named))) return named;
    const actual =
      shown === undefined
        ? 'are not UTF-16'
        : `${signature!.isMark ? 'begin with the byte order mark of' : 'are'} ${shown.name}`;
    return this.receiver.fail(
      'ENCODING_MISMATCH',
      wrongEncoding(
        `The declared encoding is ${quote(this.label)} but the bytes ${actual}`,
        shown?.name ?? likelyEncoding(head),
      ),
    );
  }

  private signatureOf(head: Uint8Array): Signature | undefined {
    // Most input begins with markup in an encoding that extends ASCII.
    if (head[0] === 0x3c && head[1] !== 0) return undefined;
    const startsWith = (bytes: readonly number[]): boolean => bytes.every((byte, i) => head[i] === byte);
    for (const [bytes, code, reason] of UNREADABLE) if (startsWith(bytes)) this.receiver.fail(code, reason);
    return SIGNATURES.find(({ bytes }) => startsWith(bytes));
  }

  private named(label: string, head: Uint8Array): Encoding {
    return (
      findEncoding(label) ??
      this.receiver.fail(
        'UNSUPPORTED_ENCODING',
        wrongEncoding(`The encoding ${notSupported(label)}, or is misnamed`, evidentEncoding(head)),
      )
    );
  }

  private failOnStrayBytes(): never {
    return this.receiver.fail('INVALID_BYTES', wrongEncoding(this.notValid(), WESTERN));
  }

  private notValid(): string {
    return `The bytes here are not valid ${this.encoding!.name}${this.wasGuessed ? ', the encoding of XML that declares none' : ''}`;
  }
}

function declaredEncoding(head: Uint8Array, family: Encoding): string | null {
  const end = head.indexOf(0x3e);
  const bytes = head.subarray(0, end < 0 ? HEAD_LENGTH : Math.min(end, HEAD_LENGTH));
  if (!bytes.includes(0x3f)) return null;
  const text = family === UTF_8 ? decodeUtf8(bytes) : family.createDecoder().decode(bytes, false).text;
  return DECLARED.exec(text)?.[1] ?? null;
}
