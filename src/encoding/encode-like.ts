import { concatBytes, sameBytes } from './chunk-decoder.js';
import type { Encoding } from './encoding.js';
import { standsAlone } from './legacy.js';

/**
 * Some legacy encodings have two spellings of a character, or characters that can be read and not written. Stretches
 * of text that the source had keep their bytes.
 */
export function encodeLike(text: string, source: Uint8Array, encoding: Encoding): Uint8Array {
  return encoderLike(source, encoding)(text);
}

/** The same for several texts. */
export function encoderLike(source: Uint8Array, encoding: Encoding): (text: string) => Uint8Array {
  let known: Map<string, Uint8Array> | undefined;
  return (text) => {
    if (encoding.name.startsWith('UTF-') || !/[^\0-\x7f]/.test(text)) return encoding.encode(text);
    const unusual = (known ??= unusualStretches(source, encoding));
    if (unusual.size === 0) return encoding.encode(text);
    return concatBytes(
      text.split(/([\0-\x2f\x3a-\x3f]+)/).map((stretch) => unusual.get(stretch) ?? encoding.encode(stretch)),
    );
  };
}

/** The bytes of the stretches of `source` that would be encoded otherwise, by their text. */
function unusualStretches(source: Uint8Array, encoding: Encoding): Map<string, Uint8Array> {
  const known = new Map<string, Uint8Array>();
  for (let start = 0, end = 0; start < source.length; start = ++end) {
    let isAscii = true;
    for (; end < source.length && !standsAlone(source[end]); end++) isAscii &&= source[end] < 0x80;
    if (isAscii) continue;
    const bytes = source.subarray(start, end);
    const stretch = encoding.createDecoder().decode(bytes, true).text;
    const roundTrips =
      Array.from(stretch).every((each) => encoding.canEncode(each.codePointAt(0)!)) &&
      sameBytes(encoding.encode(stretch), bytes);
    if (!roundTrips) known.set(stretch, bytes);
  }
  return known;
}
