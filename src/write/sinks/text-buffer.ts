import type { Encoding } from '../../encoding/encoding.js';
import { UTF_8, decodeUtf8 } from '../../encoding/unicode.js';
import { WriteException } from '../../errors.js';
import { codeAt } from '../../xml/characters.js';

const INITIAL_SIZE = 512;
const CHUNK_SIZE = 1 << 16;
const DECODED_PIECE = 1 << 12;
const MOST_BYTES_PER_UNIT = 3;
/** Up to here, a loop copies bytes faster than a call. */
const LONGEST_LOOPED = 192;

/** Bits that say which characters `putUnless` gives up on. */
export const enum Stop {
  Never = 0,
  InText = 1,
  InAttribute = 2,
  BeyondAscii = 4,
}

const STOPS = Uint8Array.from({ length: 0x80 }, (_, code) => {
  const character = String.fromCharCode(code);
  if ('\t\n"\''.includes(character)) return Stop.InAttribute;
  if (code < 0x20 || '&<>'.includes(character)) return Stop.InText | Stop.InAttribute;
  // Some legacy encodings have other characters in the places of the first two.
  return '\\~\x7f'.includes(character) ? Stop.BeyondAscii : Stop.Never;
});

/** Collects output as UTF-8. Checking and copying in one pass is faster than joining strings and encoding them. */
export class TextBuffer {
  length = 0;
  private bytes: Uint8Array;
  private words: DataView;
  /** The array that was last copied from, which is nearly always the next too. */
  private source: Uint8Array | null = null;
  private sourceWords: DataView | null = null;

  constructor(capacity = INITIAL_SIZE) {
    this.bytes = new Uint8Array(capacity);
    this.words = new DataView(this.bytes.buffer);
  }

  /** Whether it holds enough to be worth passing on. */
  isFull(): boolean {
    return this.length >= CHUNK_SIZE;
  }

  put(text: string): void {
    this.putUnless(text, Stop.Never);
  }

  /** Puts one ASCII character. */
  putCode(code: number): void {
    if (this.length === this.bytes.length) this.grow(1);
    this.bytes[this.length++] = code;
  }

  /** Puts a range of UTF-8 bytes. */
  putBytes(source: Uint8Array, start: number, end: number): void {
    if (this.length + end - start > this.bytes.length) this.grow(end - start);
    if (end - start > LONGEST_LOOPED) this.bytes.set(source.subarray(start, end), this.length);
    else this.copyShort(source, start, end);
    this.length += end - start;
  }

  /** Puts the first few bytes of some UTF-8 other than the source that is being copied. */
  putFirst(utf8: Uint8Array, count: number): void {
    if (this.length + count > this.bytes.length) this.grow(count);
    const { bytes, length } = this;
    for (let i = 0; i < count; i++) bytes[length + i] = utf8[i];
    this.length += count;
  }

  /** Puts all of `text`, or nothing if it has a character of the kinds in `stop`; says which. */
  putUnless(text: string, stop: Stop): boolean {
    const count = text.length;
    if (this.length + count * MOST_BYTES_PER_UNIT > this.bytes.length) this.grow(count * MOST_BYTES_PER_UNIT);
    const bytes = this.bytes;
    let at = this.length;
    for (let i = 0; i < count; i++) {
      const code = codeAt(text, i);
      if (code < 0x80) {
        if (STOPS[code] & stop) return false;
        bytes[at++] = code;
        continue;
      }
      if (stop & Stop.BeyondAscii) return false;
      if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
      } else if ((code & 0xfc00) !== 0xd800) {
        bytes[at++] = 0xe0 | (code >> 12);
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      } else {
        const codePoint = text.codePointAt(i++)!;
        bytes[at++] = 0xf0 | (codePoint >> 18);
        bytes[at++] = 0x80 | ((codePoint >> 12) & 0x3f);
        bytes[at++] = 0x80 | ((codePoint >> 6) & 0x3f);
        bytes[at++] = 0x80 | (codePoint & 0x3f);
        continue;
      }
      bytes[at++] = 0x80 | (code & 0x3f);
    }
    this.length = at;
    return true;
  }

  /** What has been put since the buffer had this length. */
  textFrom(length: number): string {
    return decodeUtf8(this.bytes.subarray(length, this.length));
  }

  /** Empties the buffer into a string, after `before`. */
  takeText(before = ''): string {
    try {
      return before + decodeInPieces(this.take());
    } catch (cause) {
      throw new WriteException('UNWRITABLE', 'The output is too long for a string: write it as bytes or to a stream', {
        cause,
      });
    }
  }

  /** Empties the buffer into bytes of their own. */
  takeBytes(encoding: Encoding): Uint8Array {
    return encoding === UTF_8 ? this.take().slice() : encoding.encode(this.takeText());
  }

  /** Empties the buffer. The bytes hold until more is put. */
  take(): Uint8Array {
    const filled = this.bytes.subarray(0, this.length);
    this.length = 0;
    // A writer that is kept must not keep a document's source alive.
    this.source = this.sourceWords = null;
    return filled;
  }

  /** Four bytes at a time. */
  private copyShort(source: Uint8Array, start: number, end: number): void {
    if (source !== this.source) {
      this.source = source;
      this.sourceWords = new DataView(source.buffer, source.byteOffset, source.byteLength);
    }
    const { bytes, words, sourceWords } = this;
    let from = start;
    let to = this.length;
    for (; from + 4 <= end; from += 4, to += 4) words.setInt32(to, sourceWords!.getInt32(from, true), true);
    while (from < end) bytes[to++] = source[from++];
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(Math.max(this.bytes.length * 4, this.length + needed));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
    this.words = new DataView(larger.buffer);
  }
}

/** A piece that is all ASCII decodes much faster, and in many documents only a few small ones are not. */
function decodeInPieces(utf8: Uint8Array): string {
  let text = '';
  for (let start = 0, end: number; start < utf8.length; start = end) {
    end = Math.min(start + DECODED_PIECE, utf8.length);
    while (end < utf8.length && (utf8[end] & 0xc0) === 0x80) end++;
    text += decodeUtf8(utf8.subarray(start, end));
  }
  return text;
}
