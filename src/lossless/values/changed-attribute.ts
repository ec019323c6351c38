import type { SourceAttribute } from '../record/source-tag.js';
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { printTokens } from './print-tokens.js';
import { respell } from './respell.js';
import { agreeingWith, valueOf, type Token, type ValueLexer } from './tokens.js';

/** An attribute of the source, in a tag that begins at `base`. */
export interface OldAttribute {
  readonly spelling: SourceAttribute;
  readonly base: number;
  /** What it was read as; `null` if the DTD's rules for it may be others now. */
  readonly value: string | null;
}

/** `value`, to stand between the quotes of `old`. */
export function respellAttribute(value: string, old: OldAttribute, lexer: ValueLexer, printer: Printer): Written {
  const { value: source, valueOffset, quote } = old.spelling;
  const print = (tokens: readonly Token[]): Written => printTokens(respell(tokens, value), quote, printer);
  const tokens = lexer.tokens(source, 'attribute', old.base, valueOffset);
  // An entity with no value may be one whose text is not known.
  if (old.value === null) return print(tokens.filter((token) => token.value !== ''));
  if (valueOf(tokens) === old.value) return print(tokens);
  // A type other than CDATA drops the spaces at both ends, and makes one of each run.
  const words = lexer.tokens(source, 'tokenized attribute', old.base, valueOffset);
  const isSpace = (index: number): boolean => /^[ \t\r\n]/.test(words.at(index)?.source ?? '');
  const [head, tail] = [isSpace(0) ? words.shift()!.source! : '', isSpace(-1) ? words.pop()!.source! : ''];
  return valueOf(words) === old.value ? [head, print(words), tail] : print(agreeingWith(old.value, tokens));
}
