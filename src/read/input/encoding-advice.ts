// What to tell someone whose bytes are not in the encoding that they claim. A wrong example would garble the text of
// whoever follows it, so one is given only where the bytes speak for it.
import type { Encoding } from '../../encoding/encoding.js';
import { UTF_8 } from '../../encoding/unicode.js';
import { Utf8Splitter } from '../../encoding/utf8-splitter.js';
import type { Hint } from '../../errors.js';

export const WESTERN = 'windows-1252';
const MOST_EXAMINED = 1 << 22;

export function wrongEncoding(problem: string, likely: string | null): Hint {
  const advice = "name the right one with the reader's encoding option";
  if (likely === null) return { problem, advice, option: 'encoding' };
  const example = `such as '${likely}'${likely === WESTERN ? ' for Western European text' : ''}`;
  return { problem, advice: `${advice}, ${example}`, option: 'encoding', subject: likely };
}

/** For bytes that extend ASCII. */
export function likelyEncoding(bytes: Uint8Array): string {
  return examine(bytes).isMostlyValid() ? UTF_8.name : WESTERN;
}

/** UTF-8, if the bytes have characters beyond ASCII and are valid in it. */
export function evidentEncoding(bytes: Uint8Array): string | null {
  const { validCount, invalidCount } = examine(bytes);
  return validCount > 0 && invalidCount === 0 ? UTF_8.name : null;
}

/** For `bytes` that `encoding` cannot decode. `multiByteCount` is the `validCount` of those before them. */
export function invalidBytes(problem: string, encoding: Encoding, bytes: Uint8Array, multiByteCount: number): Hint {
  if (encoding !== UTF_8)
    return wrongEncoding(problem, encoding.name === 'US-ASCII' ? likelyEncoding(bytes) : evidentEncoding(bytes));
  const found = examine(bytes);
  found.validCount += multiByteCount;
  if (found.validCount === 0 || !found.isMostlyValid()) return wrongEncoding(problem, WESTERN);
  return {
    problem: `${problem}, though most others are`,
    advice: 'the lenient setting reads them as U+FFFD; the encoding option would garble the others',
    option: 'lenient',
  };
}

function examine(bytes: Uint8Array): Utf8Splitter {
  const splitter = new Utf8Splitter();
  // The bytes may begin inside a character.
  let start = 0;
  while (start < 3 && (bytes[start] & 0xc0) === 0x80) start++;
  for (const parts = splitter.split(bytes.subarray(start, MOST_EXAMINED), false); !parts.next().done;);
  return splitter;
}
