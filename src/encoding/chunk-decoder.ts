import type { Decoded, Decoder } from './encoding.js';

/** How to decode whole characters. */
export interface Codec {
  /** Throws on a bad byte, unless `loose`, which gives U+FFFD. */
  decode(bytes: Uint8Array, loose: boolean): string;
  /** How many of these bytes surely end in a whole character. */
  wholeLength(bytes: Uint8Array): number;
}

/** Holds back the bytes of a character that a chunk cuts in two. */
export class ChunkDecoder implements Decoder {
  private held: Uint8Array = new Uint8Array(0);

  constructor(private readonly codec: Codec) {}

  decode(chunk: Uint8Array, last: boolean): Decoded {
    const bytes = this.held.length === 0 ? chunk : concatBytes([this.held, chunk]);
    const whole = bytes.subarray(0, last ? bytes.length : this.codec.wholeLength(bytes));
    // A copy, since a source may reuse its buffer.
    this.held = new Uint8Array(bytes.subarray(whole.length));
    try {
      return { text: this.codec.decode(whole, false), valid: true };
    } catch {
      return { text: this.textBeforeFault(whole), valid: false };
    }
  }

  /** The input may hold a true U+FFFD, so that alone does not show the fault; the longest valid start does. */
  private textBeforeFault(bytes: Uint8Array): string {
    let valid = '';
    for (let low = 0, high = bytes.length; low < high;) {
      const middle = (low + high + 1) >>> 1;
      const start = bytes.subarray(0, middle);
      try {
        valid = this.codec.decode(start.subarray(0, this.codec.wholeLength(start)), false);
        low = middle;
      } catch {
        high = middle - 1;
      }
    }
    const text = this.codec.decode(bytes, true);
    return text.slice(0, Math.max(text.indexOf('\ufffd', valid.length), valid.length));
  }
}

export function concatBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
