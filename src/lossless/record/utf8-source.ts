import type { Tape } from '../../tape/tape.js';
import { decode } from '../../tape/values.js';
import { Kind } from '../../xml/kind.js';
import type { Source, SourceElement } from './source-record.js';

/** A tape's bytes as the source of a lossless write, which decodes only what it looks at. */
export class Utf8Source implements Source {
  readonly utf8: Uint8Array;
  readonly length: number;

  constructor(private readonly tape: Tape) {
    this.length = tape.end(0);
    this.utf8 = tape.bytes.subarray(0, this.length);
  }

  slice(start: number, end: number): string {
    return decode(this.tape.bytes, start, end);
  }

  charCodeAt(offset: number): number {
    return offset >= 0 && offset < this.length ? this.utf8[offset] : NaN;
  }

  indexOf(ascii: string, from: number): number {
    const { utf8 } = this;
    const isAt = (at: number): boolean => {
      for (let i = 1; i < ascii.length; i++) if (utf8[at + i] !== ascii.charCodeAt(i)) return false;
      return true;
    };
    let at = utf8.indexOf(ascii.charCodeAt(0), from);
    while (at >= 0 && !isAt(at)) at = utf8.indexOf(ascii.charCodeAt(0), at + 1);
    return at;
  }

  *elements(): Generator<SourceElement> {
    const { tape } = this;
    for (let entry = 1; entry < tape.next(0); entry++) {
      if (tape.kind(entry) !== Kind.Element) continue;
      const [start, contentStart] = [tape.start(entry), tape.contentStart(entry)];
      yield { name: tape.name(entry), start, contentStart, contentEnd: tape.contentEnd(entry), end: tape.end(entry) };
    }
  }
}
