// What XPath's class escapes stand for, as the inside of a JavaScript character class.
import deferred from '../../../../deferred.cjs';

type Ranges = readonly (readonly [first: number, last: number])[];

const LAST = 0x10ffff;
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
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

export function literal(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

function setOf(ranges: Ranges, isComplement: boolean): string {
  const sorted = ranges.toSorted((a, b) => a[0] - b[0]);
  const gaps = [...sorted, [LAST + 1]].map(([first], i) => [i === 0 ? 0 : sorted[i - 1][1] + 1, first - 1]);
  return (isComplement ? gaps : sorted)
    .map(([first, last]) => (first > last ? '' : `${literal(first)}-${literal(last)}`))
    .join('');
}

/** For `\s`, `\W` and the like; `null` for any other letter. */
export function escapeSet(letter: string): string | null {
  const ranges = RANGES[letter.toLowerCase()];
  return BY_CATEGORY[letter] ?? (ranges ? setOf(ranges, letter < 'a') : null);
}

/** For `\p{name}` or `\P{name}`; `null` if there is no such category or block. */
export function propertySet(name: string, isComplement: boolean): string | null {
  if (CATEGORY.test(name)) return `\\${isComplement ? 'P' : 'p'}{${name}}`;
  const ranges = /^Is[A-Za-z\d-]+$/.test(name) ? blockNamed(name) : null;
  return ranges && setOf(ranges, isComplement);
}

const blocks = new Map<string, Ranges>();
const BLOCK_UNIT = 16;

/** JavaScript knows no blocks. xspattern does, but only as a test, so it is asked about each place where one may begin. */
function blockNamed(name: string): Ranges | null {
  if (blocks.has(name)) return blocks.get(name)!;
  let isInside: (character: string) => boolean;
  try {
    isInside = deferred.xspattern().compile(`\\p{${name}}`, { language: 'xpath' });
  } catch {
    return null;
  }
  const ranges: [number, number][] = [];
  for (let first = 0; first < LAST; first += BLOCK_UNIT) {
    if (isInside(String.fromCodePoint(first))) {
      if (ranges.at(-1)?.[1] !== first - 1) ranges.push([first, 0]);
      ranges.at(-1)![1] = first + BLOCK_UNIT - 1;
    } else if (ranges.length > 0 && name !== 'IsPrivateUse') break;
  }
  blocks.set(name, ranges);
  return ranges;
}

let cased: string | undefined;

/** `set` with the other cases of its characters. */
export function withCaseVariants(set: string): string {
  const LAST_CASED = 0x1e943;
  cased ??= Array.from({ length: LAST_CASED + 1 }, (_, codePoint) => String.fromCodePoint(codePoint))
    .filter((each) => each.toLowerCase() !== each.toUpperCase())
    .join('');
  return set + (cased.match(new RegExp(`[${set}]`, 'giu')) ?? []).join('');
}
