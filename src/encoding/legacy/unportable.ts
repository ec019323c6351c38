// The codecs follow the web's tables, which hold vendors' additions that other programs refuse or read differently.

/**
 * For each encoding, the byte sequences that glibc 2.36's iconv does not read back as the same character, under its name
 * or an alias. They come from test/encoding/compare-iconv.js. Those of windows-1255 and -1258 include the combining
 * marks, which iconv joins with the letter before them.
 */
const UNPORTABLE: Readonly<Record<string, string>> = {
  'ISO-8859-11': '80-a0',
  'windows-874': '81-84 86-90 98-9f',
  'windows-1250': '81 83 88 90 98',
  'windows-1251': '98',
  'windows-1252': '81 8d 8f-90 9d',
  'windows-1253': '81 88 8a 8c-90 98 9a 9c-9f',
  'windows-1254': '81 8d-90 9d-9e',
  'windows-1255': '81 8a 8c-90 9a 9c-9f c4 c7-ca cc cf d1-d2',
  'windows-1257': '81 83 88 8a 8c 90 98 9a 9c 9f',
  'windows-1258': '81 8a 8d-90 9a 9d-9e cc d2 de ec f2',
  'KOI8-U': '93 96-99 9b-9d 9f ae be',
  macintosh: 'c6 f0',
  'x-mac-cyrillic': 'ff',
  GB2312:
    '80-a1a0 a1a4 a1aa a2a1-a2b0 a2e4 a2ef-a2f0 a2fd-a2fe a4f4-a4fe a5f7-a5fe a6b9-a6c0 a6d9-a6fe a7c2-a7d0 a7f2-a7fe ' +
    'a8bb-a8c4 a8ea-a9a3 a9f0-affe d7fa-d7fe f8a1-fefe',
  GBK:
    'a140-a1a0 a240-a2a0 a2ab-a2b0 a2e4 a2ef-a2f0 a2fd-a39f a440-a4a0 a4f4-a5a0 a5f7-a6a0 a6b9-a6c0 a6d9-a6df ' +
    'a6ec-a6ed a6f3 a6f6-a7a0 a7c2-a7d0 a7f2-a7fe a896-a8a0 a8bc a8bf a8c1-a8c4 a8ea-a8fe a958 a95b a95d-a95f ' +
    'a989-a995 a997-a9a3 a9f0-a9fe aaa1-aafe aba1-abfe aca1-acfe ada1-adfe aea1-aefe afa1-affe d7fa-d7fe f8a1-f8fe ' +
    'f9a1-f9fe faa1-fafe fba1-fbfe fca1-fcfe fda1-fdfe fe50-fefe',
  GB18030: 'fe51-fe53 fe6c fe76 fe91',
  Big5: 'a145 a14e a15a a1c2-a1c3 a1c5 a1e3 a1f2-a1f3 a1fe-a242 a244 a246-a247 a3c0-a3e1 c6a1-c8fe f9fe-fefe',
  Shift_JIS: '5c 7e 80 8160-8161 817c 8191-8192 81ca 8740-87fc ed40-fcfc',
  'windows-31j': '80',
  'EUC-JP': 'a1c1-a1c2 a1dd a1f1-a1f2 a2cc ada1-adfe f9a1-fcfe',
  'EUC-KR': '8141-a1a0',
};

/** The codecs of these also know a later extension, whose second bytes lie in the lower half. */
const UPPER_HALF_ONLY = ['GB2312', 'EUC-KR'];

/** Gives a test of whether other programs read one character's bytes as the codec of this encoding does. */
export function portabilityIn(name: string): (bytes: Uint8Array) => boolean {
  const ranges = (UNPORTABLE[name]?.split(' ') ?? []).map((range) => range.split('-').map((hex) => parseInt(hex, 16)));
  return (bytes) => {
    if (UPPER_HALF_ONLY.includes(name) && bytes[1] < 0xa1) return false;
    const value = bytes.reduce((sum, byte) => sum * 256 + byte, 0);
    return !ranges.some(([first, last = first]) => value >= first && value <= last);
  };
}
