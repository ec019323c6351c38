// UTF-8 with a few invalid bytes in it, as where a text was cut inside a character.
import { concatBytes } from './chunk-decoder.js';
import { decodeUtf8 } from './unicode.js';

/** Splits bytes into runs of UTF-8 and invalid sequences, in chunks that may be cut anywhere, and counts both. */
export class Utf8Splitter {
  /** For the valid characters beyond ASCII so far, how many more bytes they have than UTF-16 units. */
  validCount = 0;
  invalidCount = 0;
  private held: Uint8Array = new Uint8Array(0);

  /** Yields a string for each valid run, and a copy of the bytes for each invalid sequence. */
  *split(chunk: Uint8Array, last: boolean): Generator<string | Uint8Array> {
    const bytes = this.held.length === 0 ? chunk : concatBytes([this.held, chunk]);
    const text = decodeUtf8(bytes);
    if (!text.includes('\ufffd')) {
      this.validCount += bytes.length - text.length;
      this.held = new Uint8Array(0);
      return yield text;
    }
    for (let start = 0; ;) {
      const invalid = this.skipValid(bytes, start);
      yield decodeUtf8(bytes.subarray(start, invalid));
      start = invalid === bytes.length ? invalid : endOfSequence(bytes, invalid);
      const sequence = new Uint8Array(bytes.subarray(invalid, start));
      if (sequence.length === 0 || (start === bytes.length && !last)) return void (this.held = sequence);
      this.invalidCount++;
      yield sequence;
    }
  }

  /** Text in another encoding is valid here and there by chance, but far more often it is not. */
  isMostlyValid(allowance = 0): boolean {
    return this.invalidCount <= 2 * this.validCount + allowance;
  }

  private skipValid(bytes: Uint8Array, start: number): number {
    let at = start;
    while (at < bytes.length) {
      if (bytes[at] < 0x80) at++;
      else if (endOfSequence(bytes, at) - at !== sequenceLength(bytes[at])) break;
      else {
        this.validCount += bytes[at] < 0xe0 ? 1 : 2;
        at += sequenceLength(bytes[at]);
      }
    }
    return at;
  }
}

/** 0 if no sequence begins with this byte. */
function sequenceLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The end of the sequence at `start`, or of its "maximal subpart" if it is invalid (Unicode §3.9). */
function endOfSequence(bytes: Uint8Array, start: number): number {
  const lead = bytes[start];
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  const end = start + sequenceLength(lead);
  let at = start + 1;
  if (at < end && bytes[at] >= lowest && bytes[at] <= highest) {
    do at++;
    while (at < end && (bytes[at] & 0xc0) === 0x80);
  }
  return at;
}
