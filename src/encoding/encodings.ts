// Finds an encoding by any of its names.
import deferred from '../deferred.cjs';
import { IllegalArgumentException, quote } from '../errors.js';
import type { Encoding } from './encoding.js';
import { ascii, multiByte, singleByte } from './legacy.js';
import { UTF_16, UTF_16BE, UTF_16LE, UTF_8 } from './unicode.js';

const inUpperHalf = (bytes: Uint8Array): boolean => bytes.length === 2 && bytes.every((byte) => byte >= 0xa1);
const withoutVendorRows = ([lead]: Uint8Array): boolean => lead > 0x80 && lead !== 0x87 && lead < 0xed;

// Browsers read several of these names as some larger encoding. Here the name decides what is written.
// The patterns see a name in lower case, without punctuation.
const EXACT: readonly (readonly [RegExp, () => Encoding])[] = [
  [/^(unicode11|cs)?utf8$|^cp65001$/, () => UTF_8],
  [/^(utf16|(iso10646)?ucs2|(cs)?unicode)$/, () => UTF_16],
  [/^utf16le$/, () => UTF_16LE],
  [/^utf16be$/, () => UTF_16BE],
  [/^((us|cs)?ascii|us|ansix341968|iso646us|(cp|ibm)367)$/, ascii],
  [/^(iso88591(1987)?|(csiso)?latin1|l1|(cp|ibm)819|isoir100)$/, () => singleByte('ISO-8859-1', 'iso-8859-1')],
  [/^(iso88599(1989)?|(csiso)?latin5|l5|isoir148)$/, () => singleByte('ISO-8859-9', 'iso-8859-9')],
  [/^(iso885911|tis620)$/, () => singleByte('ISO-8859-11', 'iso-8859-11')],
  [/^((cs)?gb2312(80)?|euccn)$/, () => multiByte('GB2312', 'gbk', inUpperHalf)],
  [/^((cs)?euckr)$/, () => multiByte('EUC-KR', 'euc-kr', inUpperHalf)],
  [/^((cs)?shiftjis|x?sjis|mskanji)$/, () => multiByte('Shift_JIS', 'shift_jis', withoutVendorRows)],
  [/^(windows31j|(cp|ms|windows)932)$/, () => multiByte('windows-31j', 'shift_jis')],
  [/^((cp|ms|windows)949|uhc)$/, () => multiByte('windows-949', 'euc-kr')],
  [/^(cp|ms|windows)936$/, () => multiByte('GBK', 'gbk')],
  [/^(cp|ms|windows)950$/, () => multiByte('Big5', 'big5')],
  [/^eucjp$/, () => multiByte('EUC-JP', 'euc-jp')],
  [/^latin10$/, () => singleByte('ISO-8859-16', 'iso-8859-16')],
  [/^macroman$/, () => singleByte('macintosh', 'macintosh')],
  [/^latin9$/, () => singleByte('ISO-8859-15', 'iso-8859-15')],
];
const MULTI_BYTE = /^(gbk|gb18030|big5|euc-jp|shift_jis|euc-kr)$/;
const UNSUPPORTED = /^(iso-2022-jp|replacement|x-user-defined)$/;

const byLabel = new Map<string, Encoding>();
const byName = new Map<string, Encoding>();

/** The encoding with this name or alias in any letter case, or `null`. */
export function findEncoding(label: string): Encoding | null {
  const key = label.toLowerCase().replace(/[-_.:\s]/g, '');
  let encoding = byLabel.get(key) ?? null;
  if (encoding !== null) return encoding;
  encoding = EXACT.find(([pattern]) => pattern.test(key))?.[1]() ?? fromWebLabel(label, key);
  if (encoding === null) return null;
  encoding = byName.get(encoding.name) ?? encoding;
  byName.set(encoding.name, encoding);
  byLabel.set(key, encoding);
  return encoding;
}

/** Returns `label` if it names a supported encoding. */
export function checkEncodingName(label: string): string {
  if (typeof label === 'string' && findEncoding(label) !== null) return label;
  throw new IllegalArgumentException('UNSUPPORTED_ENCODING', `The encoding ${quote(label)} is not supported`);
}

function fromWebLabel(label: string, key: string): Encoding | null {
  const { normalizeEncoding, labelToName } = deferred.encodingLabels();
  const codecName = normalizeEncoding(label) ?? normalizeEncoding(key) ?? normalizeEncoding(withHyphens(key));
  if (codecName === null || UNSUPPORTED.test(codecName)) return null;
  if (codecName.startsWith('utf-')) return findEncoding(codecName);
  const name = codecName === 'gb18030' ? 'GB18030' : labelToName(codecName)!;
  if (name === 'Shift_JIS' || name === 'EUC-KR') return findEncoding(name);
  return MULTI_BYTE.test(codecName) ? multiByte(name, codecName) : singleByte(name, codecName);
}

function withHyphens(key: string): string {
  return key
    .replace(/^(?:windows|win|cp|ms)(?=125\d$|874$)/, 'windows-')
    .replace(/^koi8(?=.)/, 'koi8-')
    .replace(/^iso8859/, 'iso-8859-');
}
