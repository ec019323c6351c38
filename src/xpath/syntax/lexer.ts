import { quote } from '../../errors.js';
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
const RULES: readonly (readonly [Token['kind'], RegExp])[] = [
  ['number', /\d+(?:\.\d*)?|\.\d+/y],
  ['string', /"[^"]*"|'[^']*'/y],
  ['variable', new RegExp(String.raw`\$${NAME}(?::${NAME})?`, 'y')],
  ['name', new RegExp(String.raw`${NAME}(?::(?:${NAME}|\*))?|\*(?::${NAME})?`, 'y')],
  ['symbol', /\/\/|::|\.\.|[!<>]=|[/.@()[\],|+\-=<>]/y],
];

/** Reads the token at or after `from`. */
export function readToken(source: string, from: number): Token {
  let position = from;
  while (position < source.length && ' \t\n\r'.includes(source[position])) position++;
  if (position === source.length) return { kind: 'end', text: '', position };
  for (const [kind, rule] of RULES) {
    rule.lastIndex = position;
    const text = rule.exec(source)?.[0];
    if (text === undefined) continue;
    if ((kind === 'name' || kind === 'variable') && !isLegalName(text)) {
      throw invalidXPath(`${quote(text)} is not a legal name`, source, position);
    }
    return { kind, text, position };
  }
  const character = source[position];
  const reason = `"'`.includes(character) ? 'Unclosed string' : `Unexpected ${quote(character)}`;
  throw invalidXPath(reason, source, position);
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
