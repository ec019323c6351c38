import { textTooLong } from '../errors.js';
import { ChunkDecoder, type Codec } from './chunk-decoder.js';
import type { Encoding } from './encoding.js';

let utf8Encoder: InstanceType<typeof TextEncoder> | undefined;
let utf8Decoder: InstanceType<typeof TextDecoder> | undefined;

export const UTF_8 = unicode('UTF-8', 'utf-8', wholeUtf8, (text) => (utf8Encoder ??= new TextEncoder()).encode(text));
export const UTF_16LE = utf16('UTF-16LE', true);
export const UTF_16BE = utf16('UTF-16BE', false);
/** Written big-endian after a byte order mark. The reader picks one of the other two by the first bytes. */
export const UTF_16 = utf16('UTF-16', false);

/** It does not check: an invalid byte gives U+FFFD. A byte order mark stays. */
export function decodeUtf8(bytes: Uint8Array): string {
  utf8Decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
  try {
    return utf8Decoder.decode(bytes);
  } catch (cause) {
    throw textTooLong(cause);
  }
}

export function isUtf16(encoding: Encoding): boolean {
  return encoding === UTF_16 || encoding === UTF_16LE || encoding === UTF_16BE;
}

function unicode(name: string, label: string, wholeLength: Codec['wholeLength'], encode: Encoding['encode']): Encoding {
  const decoders: InstanceType<typeof TextDecoder>[] = [];
  const decode: Codec['decode'] = (bytes, loose) =>
    (decoders[Number(loose)] ??= new TextDecoder(label, { fatal: !loose, ignoreBOM: true })).decode(bytes);
  const createDecoder = (): ChunkDecoder => new ChunkDecoder({ decode, wholeLength });
  return { name, isUnicode: true, canEncode: () => true, isPortable: () => true, encode, createDecoder };
}

function wholeUtf8(bytes: Uint8Array): number {
  let lead = bytes.length - 1;
  while (lead > 0 && lead > bytes.length - 4 && (bytes[lead] & 0xc0) === 0x80) lead--;
  const needed = bytes[lead] >= 0xf0 ? 4 : bytes[lead] >= 0xe0 ? 3 : bytes[lead] >= 0xc0 ? 2 : 1;
  return lead + needed > bytes.length ? lead : bytes.length;
}

function utf16(name: string, littleEndian: boolean): Encoding {
  const wholeLength = (bytes: Uint8Array): number => {
    const even = bytes.length - (bytes.length % 2);
    const endsInHighSurrogate = (bytes[even - (littleEndian ? 1 : 2)] & 0xfc) === 0xd8;
    return endsInHighSurrogate ? even - 2 : even;
  };
  return unicode(name, littleEndian ? 'utf-16le' : 'utf-16be', wholeLength, (text) => {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), littleEndian);
    return new Uint8Array(view.buffer);
  });
}
