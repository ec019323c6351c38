// Encodings that hold only part of Unicode, on @exodus/bytes.
import { createSinglebyteDecoder, createSinglebyteEncoder, latin1toString } from '@exodus/bytes/single-byte.js';
import { ChunkDecoder, type Codec } from '../chunk-decoder.js';
import type { Encoding } from '../encoding.js';
import { multiByteCodecs } from '../lazy-codecs.js';
import { standsAlone } from '../legacy.js';
import { portabilityIn } from './unportable.js';

const MAX_HELD = 256;

export function singleByte(name: string, codecName: string): Encoding {
  const decoders = [createSinglebyteDecoder(codecName), createSinglebyteDecoder(codecName, true)];
  const codec: Codec = {
    decode: (bytes, loose) => decoders[Number(loose)](bytes),
    wholeLength: (bytes) => bytes.length,
  };
  return legacy(name, codec, createSinglebyteEncoder(codecName));
}

export function ascii(): Encoding {
  const decode: Codec['decode'] = (bytes, loose) => {
    const text = latin1toString(bytes);
    if (!loose && /[^\0-\x7f]/.test(text)) throw new RangeError('not ASCII');
    return text.replace(/[^\0-\x7f]/, '\ufffd');
  };
  return legacy('US-ASCII', { decode, wholeLength: (bytes) => bytes.length }, (text) => new TextEncoder().encode(text));
}

/** The codec may be a superset of what `name` means. */
export function multiByte(name: string, codecName: string): Encoding {
  const { createMultibyteDecoder, createMultibyteEncoder } = multiByteCodecs.get()!;
  const decode: Codec['decode'] = (bytes, loose) => createMultibyteDecoder(codecName, loose)(bytes);
  const decodes = (bytes: Uint8Array): boolean => {
    try {
      return decode(bytes, false) !== '';
    } catch {
      return false;
    }
  };
  const wholeLength = (bytes: Uint8Array): number => {
    const sure = bytes.findLastIndex(standsAlone) + 1;
    if (bytes.length - sure < MAX_HELD) return sure;
    // In a long stretch with no such byte, only trying shows where the last character begins.
    return bytes.length - ([0, 1, 2, 3].find((cut) => decodes(bytes.subarray(sure, bytes.length - cut))) ?? 0);
  };
  return legacy(name, { decode, wholeLength }, createMultibyteEncoder(codecName));
}

const enum Fit {
  None,
  Extension,
  Standard,
}

function legacy(name: string, codec: Codec, encode: Encoding['encode']): Encoding {
  const isStandard = portabilityIn(name);
  const fits = new Map<number, Fit>();
  // An encoder may map a character to the bytes of a look-alike, so only a round trip proves a fit.
  const tryOut = (character: string): Fit => {
    try {
      const bytes = encode(character);
      return codec.decode(bytes, false) !== character ? Fit.None : isStandard(bytes) ? Fit.Standard : Fit.Extension;
    } catch {
      return Fit.None;
    }
  };
  const fitOf = (codePoint: number): Fit => {
    let fit = fits.get(codePoint);
    if (fit === undefined) fits.set(codePoint, (fit = tryOut(String.fromCodePoint(codePoint))));
    return fit;
  };
  return {
    name,
    isUnicode: false,
    encode,
    canEncode: (codePoint) => fitOf(codePoint) !== Fit.None,
    isPortable: (codePoint) => fitOf(codePoint) === Fit.Standard,
    createDecoder: () => new ChunkDecoder(codec),
  };
}
