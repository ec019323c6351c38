// XML Schema's regular expressions (Part 2, appendix F), translated to JavaScript's.

const NAME_START =
  ':A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';

/** By the letter of an escape. Its capital means all other characters. */
const CLASSES: Readonly<Record<string, string>> = {
  i: NAME_START,
  c: `${NAME_START}\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040`,
  d: '\\p{Nd}',
  s: ' \\t\\n\\r',
  w: '\\p{L}\\p{M}\\p{N}\\p{S}',
};

const BLOCKS: Readonly<Record<string, string>> = { IsBasicLatin: '\\0-\\x7F', 'IsLatin-1Supplement': '\\x80-\\xFF' };

const compiled = new WeakMap<readonly string[], RegExp | null>();

/** Whether `text` matches one of the patterns. What JavaScript cannot express, such as most `\p{Is…}` blocks, passes. */
export function matchesOne(patterns: readonly string[], text: string): boolean {
  if (!compiled.has(patterns)) compiled.set(patterns, toRegExp(patterns));
  return compiled.get(patterns)?.test(text) ?? true;
}

function toRegExp(patterns: readonly string[]): RegExp | null {
  try {
    return new RegExp(`^(?:${patterns.map(translate).join('|')})$`, 'v');
  } catch {
    return null;
  }
}

/** `[a-z-[aeiou]]` becomes `[[a-z]--[[aeiou]]]`. */
function translate(pattern: string): string {
  const tokens: string[] = pattern.match(/\\[pP]\{[^}]*\}|\\.|\[\^?|./gsu) ?? [];
  let depth = 0;
  const pieces = tokens.map((token, i) => {
    if (token.startsWith('\\')) return escape(token);
    if (token.startsWith('[')) return `${depth++ === 0 ? '' : ']--'}[${token}`;
    if (depth === 0) return token === '.' ? '[^\\n\\r]' : '^$]'.includes(token) ? literal(token) : token;
    if (token === ']') return depth-- > 0 && tokens[i - 1] === ']' ? ']' : ']]';
    if (token !== '-') return literal(token);
    if (tokens[i + 1]?.startsWith('[')) return '';
    const isRange = isSingle(tokens[i - 1]) && isSingle(tokens[i + 1]) && tokens[i - 2] !== '-';
    return isRange ? '-' : literal(token);
  });
  return pieces.join('');
}

/** Whether the token is one character, and so can end a range. */
function isSingle(token = ']'): boolean {
  return !/^(?:[[\]]|\\[pPicdswICDSW])/.test(token);
}

function escape(token: string): string {
  const letter = token[1];
  const lower = letter.toLowerCase();
  const members = lower === 'p' ? BLOCKS[token.slice(3, -1)] : CLASSES[lower];
  if (members !== undefined) return `[${letter === lower ? '' : '^'}${members}]`;
  return 'pPnrt'.includes(letter) ? token : literal(token.slice(1));
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
