// XML Schema's regular expressions (Part 2, appendix F), translated to JavaScript's. XPath's translator would not do:
// it takes ^ and $ for anchors, and refuses what is let pass here, such as a bare ].
import { escapeSet, literal } from '../../../xml/character-classes.js';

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
    if (depth === 0) return token === '.' ? '[^\\n\\r]' : '^$]'.includes(token) ? plain(token) : token;
    if (token === ']') return depth-- > 0 && tokens[i - 1] === ']' ? ']' : ']]';
    if (token !== '-') return plain(token);
    if (tokens[i + 1]?.startsWith('[')) return '';
    const isRange = isSingle(tokens[i - 1]) && isSingle(tokens[i + 1]) && tokens[i - 2] !== '-';
    return isRange ? '-' : plain(token);
  });
  return pieces.join('');
}

/** Whether the token is one character, and so can end a range. */
function isSingle(token = ']'): boolean {
  return !/^(?:[[\]]|\\[pPicdswICDSW])/.test(token);
}

function escape(token: string): string {
  const letter = token[1];
  const block = BLOCKS[token.slice(3, -1)];
  if (block !== undefined) return `[${letter === 'p' ? '' : '^'}${block}]`;
  const members = escapeSet(letter);
  if (members !== null) return `[${members}]`;
  return 'pPnrt'.includes(letter) ? token : plain(token.slice(1));
}

function plain(character: string): string {
  return literal(character.codePointAt(0)!);
}
