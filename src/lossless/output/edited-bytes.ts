// Edits to a text, made in the bytes that it was decoded from. Encoding all of it again would not do: some legacy
// encodings have two spellings of a character, and a lenient read may have met bytes that are none.
import { concatBytes, sameBytes } from '../../encoding/chunk-decoder.js';
import { encoderLike } from '../../encoding/encode-like.js';
import type { Encoding } from '../../encoding/encoding.js';
import { standsAlone } from '../../encoding/legacy.js';
import { decodeUtf8, isUtf16 } from '../../encoding/unicode.js';
import type { TextEdit } from '../../model/location.js';
import { applyEdits } from './edit-collector.js';

const LONGEST_CHARACTER = 4;

/** `bytes`, which decode to `text`, with `edits` made and all else as it is. */
export function editedBytes(
  bytes: Uint8Array,
  encoding: Encoding,
  text: string,
  edits: readonly TextEdit[],
): Uint8Array {
  if (isUtf16(encoding)) return encoding.encode(applyEdits(text, edits));
  // What has moved keeps its spelling too.
  const encode = encoderLike(bytes, encoding);
  const cursor = new ByteCursor(bytes, encoding, text);
  const pieces: Uint8Array[] = [];
  for (const { start, end, text: inserted } of edits) {
    const from = cursor.byte;
    cursor.moveTo(start);
    pieces.push(bytes.subarray(from, cursor.byte), encode(text.slice(cursor.index, start) + inserted));
    cursor.moveTo(end);
    if (cursor.index < end) pieces.push(encode(text.slice(end, cursor.step())));
  }
  return concatBytes([...pieces, bytes.subarray(cursor.byte)]);
}

/** The length of one character in the text, and in the bytes. */
type Lengths = readonly [number, number];

/** A place in a text and the same place in its bytes. It only moves forward. */
class ByteCursor {
  index = 0;
  byte = 0;
  /** By a character and its first byte. */
  private readonly lengths = new Map<number, Lengths>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly encoding: Encoding,
    private readonly text: string,
  ) {}

  /** Stops short of `target` if that lies within a character: Big5 has a few that decode to two. */
  moveTo(target: number): void {
    const { bytes, text } = this;
    // Spaces and most punctuation are the same in both, so counting them passes all else undecoded.
    for (let at = this.index; at < target; at++) {
      if (!standsAlone(text.charCodeAt(at))) continue;
      while (this.byte < bytes.length && !standsAlone(bytes[this.byte])) this.byte++;
      this.byte++;
      this.index = at + 1;
    }
    while (this.index < target && this.index + this.next()[0] <= target) this.step();
  }

  /** Passes one character, and returns the index after it. */
  step(): number {
    const [units, bytes] = this.next();
    this.byte += bytes;
    return (this.index += units);
  }

  private next(): Lengths {
    const first = this.bytes[this.byte];
    if (first < 0x80) return [1, 1];
    const codePoint = this.text.codePointAt(this.index)!;
    if (codePoint === 0xfffd) return this.measure(codePoint);
    const key = codePoint * 0x100 + first;
    if (!this.lengths.has(key)) this.lengths.set(key, this.measure(codePoint));
    return this.lengths.get(key)!;
  }

  private measure(codePoint: number): Lengths {
    const { encoding } = this;
    const ahead = (length: number): Uint8Array => this.bytes.subarray(this.byte, this.byte + length);
    const character = String.fromCodePoint(codePoint);
    const usual = encoding.canEncode(codePoint) ? encoding.encode(character) : null;
    if (usual !== null && sameBytes(usual, ahead(usual.length))) return [character.length, usual.length];
    // In UTF-8, the start of a character that breaks off was read as one U+FFFD.
    if (encoding.isUnicode) return [1, [3, 2].find((length) => decodeUtf8(ahead(length)) === character) ?? 1];
    for (let length = 1; length <= LONGEST_CHARACTER; length++) {
      const { text, valid } = encoding.createDecoder().decode(ahead(length), true);
      if (valid) return [text.length, length];
    }
    return [1, 1];
  }
}
