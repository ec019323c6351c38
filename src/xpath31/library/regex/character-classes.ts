// What the class escapes of XML Schema's and XPath's regular expressions stand for, as the inside of a JavaScript class.

export type Ranges = readonly (readonly [first: number, last: number])[];

export const LAST_CODE_POINT = 0x10ffff;
// prettier-ignore
const NAME_START: Ranges = [
  [0x3a, 0x3a], [0x41, 0x5a], [0x5f, 0x5f], [0x61, 0x7a], [0xc0, 0xd6], [0xd8, 0xf6], [0xf8, 0x2ff], [0x370, 0x37d],
  [0x37f, 0x1fff], [0x200c, 0x200d], [0x2070, 0x218f], [0x2c00, 0x2fef], [0x3001, 0xd7ff], [0xf900, 0xfdcf],
  [0xfdf0, 0xfffd], [0x10000, 0xeffff],
];
// prettier-ignore
const RANGES: Readonly<Record<string, Ranges>> = {
  s: [[0x9, 0xa], [0xd, 0xd], [0x20, 0x20]],
  i: NAME_START,
  c: [...NAME_START, [0x2d, 0x2e], [0x30, 0x39], [0xb7, 0xb7], [0x300, 0x36f], [0x203f, 0x2040]],
};
const BY_CATEGORY: Readonly<Record<string, string>> = {
  d: String.raw`\p{Nd}`,
  D: String.raw`\P{Nd}`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}`,
  W: String.raw`\p{P}\p{Z}\p{C}`,
};

export function literal(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

export function setOf(ranges: Ranges, isComplement: boolean): string {
  const sorted = ranges.toSorted((a, b) => a[0] - b[0]);
  const gaps = [...sorted, [LAST_CODE_POINT + 1]].map(([first], i) => [i === 0 ? 0 : sorted[i - 1][1] + 1, first - 1]);
  return (isComplement ? gaps : sorted)
    .map(([first, last]) => (first > last ? '' : `${literal(first)}-${literal(last)}`))
    .join('');
}

/** For `\s`, `\W` and the like; `null` for any other letter. */
export function escapeSet(letter: string): string | null {
  const ranges = RANGES[letter.toLowerCase()];
  return BY_CATEGORY[letter] ?? (ranges ? setOf(ranges, letter < 'a') : null);
}
