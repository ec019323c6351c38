// Unicode's categories, blocks and cases, as the inside of a JavaScript character class.
import { compile } from 'xspattern';
import { LAST_CODE_POINT, setOf, type Ranges } from './character-classes.js';

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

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
    isInside = compile(`\\p{${name}}`, { language: 'xpath' });
  } catch {
    return null;
  }
  const ranges: [number, number][] = [];
  for (let first = 0; first < LAST_CODE_POINT; first += BLOCK_UNIT) {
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
