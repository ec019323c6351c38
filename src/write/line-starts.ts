import { UTF_8 } from '../encoding/unicode.js';
import type { TextBuffer } from './sinks/text-buffer.js';

/** What begins a line at each level: a line end, and that many units of indentation. */
export class LineStarts {
  /** For the deepest level so far. Every other is a beginning of this. */
  private bytes: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly lineEnd: string,
    private readonly unit: string,
  ) {}

  text(level: number): string {
    return this.lineEnd + this.unit.repeat(level);
  }

  put(out: TextBuffer, level: number): void {
    const length = this.lineEnd.length + this.unit.length * level;
    if (length > this.bytes.length) this.bytes = UTF_8.encode(this.text(2 * level + 8));
    out.putFirst(this.bytes, length);
  }
}
