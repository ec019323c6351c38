// A value as it is spelled, in parts that each stand for a part of what it means:
//
//   source   Fish   &amp;   chips   \r\n   &shop;
//   value    Fish   &       chips   \n     Sam's
import type { Prolog } from '../../model/preserved-source.js';
import { PREDEFINED_ENTITIES, referencedCharacter } from '../../xml/characters.js';
import { entityTexts } from '../record/entity-texts.js';

/** In place of a `section` or a `base`. */
export const NOWHERE = -1;

export interface Token {
  readonly value: string;
  /** `null` for new text, which has no spelling yet. */
  readonly source: string | null;
  /** Whether it is spelled as itself, and so can be cut anywhere. */
  readonly isPlain: boolean;
  /** Its place, as in a `SourceRun`. */
  readonly base: number;
  readonly offset: number;
  /** Where the CDATA section that it is in began. */
  readonly section: number;
}

/** Where a value stands. Comments, instructions and CDATA sections are literal: they have no references. */
export type Syntax = 'text' | 'literal' | 'attribute' | 'tokenized attribute';

/** What is not spelled as itself. Text holds markup only where the reader has dropped a comment. */
function specials(lineEnd: string): Record<Syntax, RegExp> {
  return {
    text: new RegExp(`&[^;]*;|<!--[^]*?-->|${lineEnd}`, 'g'),
    literal: new RegExp(lineEnd, 'g'),
    attribute: new RegExp(`&[^;]*;|${lineEnd}|[\\t\\n]`, 'g'),
    'tokenized attribute': new RegExp(`&[^;]*;|(?:${lineEnd}|[ \\t\\n])+`, 'g'),
  };
}

const SPECIALS_10 = /* @__PURE__ */ specials('\\r\\n?');
const SPECIALS_11 = /* @__PURE__ */ specials('\\r[\\n\\x85]?|[\\x85\\u2028]');
const IN_ENTITY = /<!--[^]*?-->|&([^&;]*);/g;

export function newToken(value: string, section = NOWHERE): Token {
  return { value, source: null, isPlain: true, base: NOWHERE, offset: 0, section };
}

/** A token that is kept whole or not at all. */
export function wholeToken(value: string, source: string, base = NOWHERE, offset = 0): Token {
  return { value, source, isPlain: false, base, offset, section: NOWHERE };
}

/** A part of a token's value. Unless the token is plain, that has no spelling. */
export function sliceToken(token: Token, start: number, end: number): Token {
  if (start === 0 && end === token.value.length) return token;
  const { base, offset, section } = token;
  const value = token.value.slice(start, end);
  if (!token.isPlain || token.source === null) return newToken(value, section);
  return { value, source: value, isPlain: true, base, offset: offset + start, section };
}

export function valueOf(tokens: readonly Token[]): string {
  let value = '';
  for (const token of tokens) value += token.value;
  return value;
}

/** Takes apart the values of one file, which are known to be well-formed. */
export class ValueLexer {
  private readonly specials: Record<Syntax, RegExp>;
  private entities: ReadonlyMap<string, string | null> | undefined;
  private readonly expansions = new Map<string, string>();

  constructor(private readonly prolog: Prolog) {
    this.specials = prolog.version === '1.1' ? SPECIALS_11 : SPECIALS_10;
  }

  /** The tokens of `source`, which stands at `base` and `start`. An entity whose text is not known gives no value. */
  tokens(source: string, syntax: Syntax, base: number, start = 0, section = NOWHERE): Token[] {
    const tokens: Token[] = [];
    let done = 0;
    const add = (end: number, meaning: string | null): void => {
      if (end === done) return;
      const [text, offset] = [source.slice(done, end), start + done];
      tokens.push({ value: meaning ?? text, source: text, isPlain: meaning === null, base, offset, section });
      done = end;
    };
    const pattern = this.specials[syntax];
    pattern.lastIndex = 0;
    for (let match = pattern.exec(source); match !== null; match = pattern.exec(source)) {
      add(match.index, null);
      add(pattern.lastIndex, this.meaningOf(match[0], syntax.endsWith('attribute')));
    }
    add(source.length, null);
    return tokens;
  }

  private meaningOf(special: string, isAttribute: boolean): string {
    if (special.startsWith('&')) return this.expand(special.slice(1, -1), isAttribute);
    return special.startsWith('<') ? '' : isAttribute ? ' ' : '\n';
  }

  private expand(name: string, isAttribute: boolean): string {
    const character = PREDEFINED_ENTITIES.get(name) ?? referencedCharacter(name, true);
    if (character !== null) return character;
    const key = isAttribute ? `@${name}` : name;
    if (!this.expansions.has(key)) {
      const text = (this.entities ??= entityTexts(this.prolog.dtd)).get(name) ?? '';
      const normalized = isAttribute ? text.replace(/[\t\n\r]/g, ' ') : text;
      const expanded = normalized.replace(IN_ENTITY, (_, inner?: string) =>
        inner ? this.expand(inner, isAttribute) : '',
      );
      this.expansions.set(key, expanded);
    }
    return this.expansions.get(key)!;
  }
}

/**
 * `tokens`, made to add up to the `value` that the reader gave. Where they do not, as for an external entity, all from
 * the first to the last that disagree becomes one token.
 */
export function agreeingWith(value: string, tokens: Token[]): Token[] {
  if (valueOf(tokens) === value) return tokens;
  if (tokens.length === 0) return [newToken(value)];
  const isKnown = (token: Token): boolean => token.value !== '' || !token.source!.startsWith('&');
  let [first, last, start, end] = [0, tokens.length, 0, value.length];
  while (first < last - 1 && isKnown(tokens[first]) && value.startsWith(tokens[first].value, start))
    start += tokens[first++].value.length;
  const endsIn = (token: Token): boolean => end - token.value.length >= start && value.endsWith(token.value, end);
  while (last > first + 1 && isKnown(tokens[last - 1]) && endsIn(tokens[last - 1])) end -= tokens[--last].value.length;
  const source = tokens.slice(first, last).map((token) => token.source);
  const unknown = wholeToken(value.slice(start, end), source.join(''), tokens[first].base, tokens[first].offset);
  return [...tokens.slice(0, first), unknown, ...tokens.slice(last)];
}
