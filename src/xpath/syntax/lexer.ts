import { quote } from '../../errors.js';
import { isSpace } from '../../xml/characters.js';
import { isNCName } from '../../xml/name-rules.js';
import { invalidXPath } from './syntax-error.js';

export interface Token {
  /** A `name` may have a prefix, and `*` for either part. The parser tells operator names from others. */
  readonly kind: 'name' | 'variable' | 'string' | 'number' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

/** Loose about characters outside ASCII; each name is then checked by the exact rule. */
const NAME = String.raw`[A-Za-z_\x80-\uffff][\w.\x80-\uffff-]*`;
const NUMBER = /\d+(?:\.\d*)?|\.\d+/y;
const STRING = /"[^"]*"|'[^']*'/y;
const VARIABLE = new RegExp(String.raw`\$${NAME}(?::${NAME})?`, 'y');
const NAME_TEST = new RegExp(String.raw`${NAME}(?::(?:${NAME}|\*))?|\*(?::${NAME})?`, 'y');
const SYMBOL = /\/\/|::|\.\.|[!<>]=|[/.@()[\],|+\-=<>]/y;
const RULES = { number: NUMBER, string: STRING, variable: VARIABLE, name: NAME_TEST, symbol: SYMBOL };
const BEYOND_ASCII = /[\x80-\uffff]/;

/** Reads the token at or after `from`. */
export function readToken(source: string, from: number): Token {
  let position = from;
  while (position < source.length && isSpace(source.charCodeAt(position))) position++;
  if (position === source.length) return { kind: 'end', text: '', position };
  const kind = kindAt(source, position);
  const rule = RULES[kind];
  rule.lastIndex = position;
  if (!rule.test(source)) {
    throw invalidXPath(
      kind === 'string' ? 'Unclosed string' : `Unexpected ${quote(source[position])}`,
      source,
      position,
    );
  }
  const text = source.slice(position, rule.lastIndex);
  if ((kind === 'name' || kind === 'variable') && BEYOND_ASCII.test(text) && !isLegalName(text)) {
    throw invalidXPath(`${quote(text)} is not a legal name`, source, position);
  }
  return { kind, text, position };
}

/** The only kind of token that can begin at `position`. */
function kindAt(source: string, position: number): keyof typeof RULES {
  const first = source[position];
  if (first === '"' || first === "'") return 'string';
  if (first === '$') return 'variable';
  if (first === '*' || (first >= 'A' && first !== '[' && first !== ']' && first !== '|')) return 'name';
  const digit = first === '.' ? source.charAt(position + 1) : first;
  return digit >= '0' && digit <= '9' ? 'number' : 'symbol';
}

/** All the tokens of `source`. The last is of the kind `end`. */
export function tokensOf(source: string): Token[] {
  const tokens = [readToken(source, 0)];
  for (let last = tokens[0]; last.kind !== 'end'; tokens.push(last)) {
    last = readToken(source, last.position + last.text.length);
  }
  return tokens;
}

function isLegalName(text: string): boolean {
  return text.split(/[$:]/).every((part) => part === '' || part === '*' || isNCName(part));
}
