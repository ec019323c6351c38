// A tape counts bytes, and a location counts lines, characters and UTF-16 units. In `<a>\né😀<b/>`, the byte offset 10
// is { offset: 7, line: 2, column: 3 }.
import { Byte } from './layout.js';

export interface TextPosition {
  /** In UTF-16 units, from 0. */
  readonly offset: number;
  readonly line: number;
  /** In characters, from 1. */
  readonly column: number;
}

const BLOCK_LENGTH = 256;
const START: TextPosition = { offset: 0, line: 1, column: 1 };

/** Keeps the position of every so many bytes, as far as it has been asked, and counts on from there. */
export class LineTable {
  private readonly blocks = [START];
  /** Questions mostly come in order, so the last answer is nearer than the start of its block. */
  private last = START;
  private lastByte = 0;
  private readonly words: DataView;

  constructor(private readonly utf8: Uint8Array) {
    this.words = new DataView(utf8.buffer, utf8.byteOffset, utf8.length);
  }

  positionOf(byte: number): TextPosition {
    const { blocks } = this;
    const block = Math.floor(byte / BLOCK_LENGTH);
    for (let i = blocks.length; i <= block; i++)
      blocks.push(this.count(blocks[i - 1], (i - 1) * BLOCK_LENGTH, i * BLOCK_LENGTH));
    const start = block * BLOCK_LENGTH;
    const isNear = start <= this.lastByte && this.lastByte <= byte;
    this.last = isNear ? this.count(this.last, this.lastByte, byte) : this.count(blocks[block], start, byte);
    this.lastByte = byte;
    return this.last;
  }

  /** The position of the byte `to`, given that of `from`. */
  private count(known: TextPosition, from: number, to: number): TextPosition {
    const { utf8, words } = this;
    let { line } = known;
    // An offset is the byte's own plus the first of these, and a column the byte's own plus the second.
    let offsetShift = known.offset - from;
    let columnShift = known.column - from;
    if (from === 0 && to > 0 && utf8[0] === 0xef && utf8[1] === 0xbb && utf8[2] === 0xbf) columnShift--;
    for (let at = from; at < to; at++) {
      while (at + 4 < to && isPlain(words.getInt32(at, true))) at += 4;
      let byte = utf8[at];
      while (byte > Byte.Return && byte < Byte.BeyondAscii && at + 1 < to) byte = utf8[++at];
      if (byte === Byte.LineFeed || byte === Byte.Return) {
        if (byte === Byte.Return || at === 0 || utf8[at - 1] !== Byte.Return) line++;
        columnShift = -at;
      } else if ((byte & 0xc0) === 0x80) {
        offsetShift--;
        columnShift--;
      } else if (byte >= 0xf0) {
        offsetShift++;
      }
    }
    return { offset: to + offsetShift, line, column: to + columnShift };
  }
}

/** Whether all four bytes are ASCII above a carriage return. Subtracting sets the top bit of one that is not above it. */
function isPlain(word: number): boolean {
  return (((word - 0x0e0e0e0e) | word) & 0x80808080) === 0;
}
