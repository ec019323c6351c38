// Decimal digit patterns such as `#,##0`, which the pictures of integers, numbers and dates share.

export interface DigitPattern {
  /** The code point of the zero in the pattern's script. */
  readonly zero: number;
  readonly mandatory: number;
  readonly digits: number;
  /** The separator that stands before this many digits, counted from the right. */
  readonly separatorAt: (position: number) => string;
}

export const isDigit = (character: string): boolean => /\p{Nd}/u.test(character);

/** Each script has its digits in a run of ten, and only whole runs adjoin. */
function zeroOf(digit: number): number {
  let first = digit;
  while (isDigit(String.fromCodePoint(first - 1))) first--;
  return digit - ((digit - first) % 10);
}

/** `null` if the pattern is malformed. Separators that stand at even distances repeat to the left. */
export function readDigitPattern(pattern: string): DigitPattern | null {
  const separators = new Map<number, string>();
  const zeros = new Set<number>();
  let [digits, mandatory] = [0, 0];
  for (const character of Array.from(pattern).reverse()) {
    if (isDigit(character)) {
      if (mandatory++ < digits++) return null;
      zeros.add(zeroOf(character.codePointAt(0)!));
    } else if (character === '#') {
      digits++;
    } else {
      if (digits === 0 || separators.has(digits) || /[\p{L}\p{N}]/u.test(character)) return null;
      separators.set(digits, character);
    }
  }
  if (zeros.size > 1) return null;
  const [[size, separator] = [0, '']] = separators;
  const isRegular =
    [...separators].every(([position, each], i) => each === separator && position === size * (i + 1)) &&
    digits <= size * (separators.size + 1);
  const separatorAt = (position: number): string =>
    separators.get(isRegular && position % size === 0 ? size : position) ?? '';
  return { zero: [...zeros][0] ?? 0x30, mandatory, digits, separatorAt };
}

/** Pads, groups and transliterates ASCII digits. */
export function writeDigits(digits: string, { zero, mandatory, separatorAt }: DigitPattern): string {
  const padded = digits.padStart(mandatory, '0');
  return Array.from(
    padded,
    (digit, i) => (i > 0 ? separatorAt(padded.length - i) : '') + String.fromCodePoint(zero + Number(digit)),
  ).join('');
}

/** For the digits after a point, whose separators count from the left and never repeat. */
export function writeFraction(digits: string, pattern: string, zero = 0x30): string {
  const signs = Array.from(pattern);
  let at = 0;
  return Array.from(digits, (digit) => {
    const separator = at < signs.length && signs[at] !== '#' && !isDigit(signs[at]) ? signs[at++] : '';
    at++;
    return separator + String.fromCodePoint(zero + Number(digit));
  }).join('');
}
