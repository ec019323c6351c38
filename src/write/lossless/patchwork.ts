import type { Source } from '../../model/source-record.js';
import { TextBuffer } from '../sinks/text-buffer.js';

/** New text between runs of a source. Where the source is UTF-8, so is the result, and runs are never decoded. */
export class Patchwork {
  private text = '';
  private readonly buffer: TextBuffer | null;

  constructor(private readonly source: Source) {
    this.buffer = source.utf8 ? new TextBuffer(Math.ceil(source.length * 1.02) + 512) : null;
  }

  put(text: string): void {
    if (this.buffer === null) this.text += text;
    else this.buffer.put(text);
  }

  copy(start: number, end: number): void {
    if (this.buffer === null) this.text += this.source.slice(start, end);
    else this.buffer.putBytes(this.source.utf8!, start, end);
  }

  takeText(): string {
    return this.buffer?.takeText() ?? this.text;
  }

  /** `null` if the source is text. */
  takeUtf8(): Uint8Array | null {
    return this.buffer?.take() ?? null;
  }
}
