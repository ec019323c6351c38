// Finds an encoding by any of its names.
import { IllegalArgumentException, quote } from '../errors.js';
import { NOT_IN_CORE } from '../lazy-module.js';
import type { Encoding } from './encoding.js';
import { legacyEncodings } from './lazy-codecs.js';
import { UTF_16, UTF_16BE, UTF_16LE, UTF_8 } from './unicode.js';

// The patterns see a name in lower case, without punctuation.
const UNICODE: readonly (readonly [RegExp, Encoding])[] = [
  [/^(unicode11|cs)?utf8$|^cp65001$/, UTF_8],
  [/^(utf16|(iso10646)?ucs2|(cs)?unicode)$/, UTF_16],
  [/^utf16le$/, UTF_16LE],
  [/^utf16be$/, UTF_16BE],
];

const byLabel = new Map<string, Encoding>();
const byName = new Map<string, Encoding>();

/** The encoding with this name or alias in any letter case, or `null`. */
export function findEncoding(label: string): Encoding | null {
  if (label === UTF_8.name) return UTF_8;
  const key = label.toLowerCase().replace(/[-_.:\s]/g, '');
  let encoding = byLabel.get(key) ?? null;
  if (encoding !== null) return encoding;
  encoding =
    UNICODE.find(([pattern]) => pattern.test(key))?.[1] ??
    legacyEncodings.get()?.findLegacyEncoding(label, key) ??
    null;
  if (encoding === null) return null;
  encoding = byName.get(encoding.name) ?? encoding;
  byName.set(encoding.name, encoding);
  byLabel.set(key, encoding);
  return encoding;
}

/** Returns `label` if it names a supported encoding. */
export function checkEncodingName(label: string): string {
  if (typeof label === 'string' && findEncoding(label) !== null) return label;
  throw new IllegalArgumentException('UNSUPPORTED_ENCODING', `The encoding ${notSupported(label)}`);
}

/** Says, after the words "the encoding", why `findEncoding` found none. */
export function notSupported(label: string): string {
  return `${quote(label)} is not supported${legacyEncodings.isProvided() ? '' : ` (legacy encodings are ${NOT_IN_CORE})`}`;
}
