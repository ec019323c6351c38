import { concatBytes } from '../../encoding/chunk-decoder.js';
import { UTF_8, decodeUtf8 } from '../../encoding/unicode.js';
import { TextBuffer } from '../../write/sinks/text-buffer.js';
import type { Source } from '../record/source-record.js';
import { textOf, type Written } from '../record/written.js';

/** Where the lossless writer writes. */
export interface LosslessOutput {
  put(written: Written): void;
  /** Writes a stretch of the source as it is. */
  copy(start: number, end: number): void;
}

/** From this length on, a run is copied only once, into the result. */
const LONG_RUN = 1 << 12;

/** New text between runs of a source. Where the source is UTF-8, so is the result, and runs are never decoded. */
export class SplicedOutput implements LosslessOutput {
  private text = '';
  private readonly pieces: Uint8Array[] = [];
  private readonly buffer: TextBuffer | null;

  constructor(private readonly source: Source) {
    this.buffer = source.utf8 ? new TextBuffer() : null;
  }

  put(written: Written): void {
    const text = textOf(written);
    if (this.buffer === null) this.text += text;
    else this.buffer.put(text);
  }

  copy(start: number, end: number): void {
    const { buffer, source } = this;
    if (buffer === null) this.text += source.slice(start, end);
    else if (end - start < LONG_RUN) buffer.putBytes(source.utf8!, start, end);
    else this.pieces.push(buffer.takeBytes(UTF_8), source.utf8!.subarray(start, end));
  }

  takeText(): string {
    return this.buffer === null ? this.text : decodeUtf8(this.takeUtf8()!);
  }

  /** `null` if the source is text. */
  takeUtf8(): Uint8Array | null {
    return this.buffer && concatBytes([...this.pieces, this.buffer.takeBytes(UTF_8)]);
  }
}
