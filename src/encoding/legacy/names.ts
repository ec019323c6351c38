// Finds a legacy encoding by name. It loads on first use.
import { labelToName, normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import type { Encoding } from '../encoding.js';
import { findEncoding } from '../encodings.js';
import { ascii, multiByte, singleByte } from './codecs.js';

// Browsers read several of these names as some larger encoding. Here the name decides what is written.
const EXACT: readonly (readonly [RegExp, () => Encoding])[] = [
  [/^((us|cs)?ascii|us|ansix341968|iso646us|(cp|ibm)367)$/, ascii],
  [/^(iso88591(1987)?|(csiso)?latin1|l1|(cp|ibm)819|isoir100)$/, () => singleByte('ISO-8859-1', 'iso-8859-1')],
  [/^(iso88599(1989)?|(csiso)?latin5|l5|isoir148)$/, () => singleByte('ISO-8859-9', 'iso-8859-9')],
  [/^(iso885911|tis620)$/, () => singleByte('ISO-8859-11', 'iso-8859-11')],
  [/^((cs)?gb2312(80)?|euccn)$/, () => multiByte('GB2312', 'gbk')],
  [/^((cs)?euckr)$/, () => multiByte('EUC-KR', 'euc-kr')],
  [/^((cs)?shiftjis|x?sjis|mskanji)$/, () => multiByte('Shift_JIS', 'shift_jis')],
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

/** `key` is the label in lower case, without punctuation. */
export function findLegacyEncoding(label: string, key: string): Encoding | null {
  return EXACT.find(([pattern]) => pattern.test(key))?.[1]() ?? fromWebLabel(label, key);
}

function fromWebLabel(label: string, key: string): Encoding | null {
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
