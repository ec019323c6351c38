// A changed value keeps the spelling of each stretch that has not changed:
//
//   source      Acme&#160;Pro -> &apos;go&apos;
//   new value   Bolt Pro -> 'go' > 'stop'
//   output      Bolt&#160;Pro -> &apos;go&apos; > &apos;stop&apos;
import { isWhitespace } from '../../xml/characters.js';
import { changesBetween, type Change } from './text-diff.js';
import { NOWHERE, newToken, sliceToken, valueOf, wholeToken, type Token } from './tokens.js';

/** In a change up to this length, each reference that it has swallowed is looked for by its text. */
const SHORT_CHANGE = 200;

/** The characters whose spelling in a value is taken for a convention. */
const NOT_LETTER_OR_SPACE = /[^A-Za-z\d ]/gu;
const SPELLS_ONE_CHARACTER = /^(?:\r\n?|&(?:#\w+|lt|gt|amp|quot|apos);)$/;

/** The tokens for `value`: those of `old` as far as they are still in it, and new ones between them. */
export function respell(old: readonly Token[], value: string): Token[] {
  return new Respelling(old, value).tokens();
}

/** Cuts tokens into the parts for several `values`, which they stand for when joined. */
export function splitTokens(tokens: readonly Token[], values: readonly string[]): Token[][] {
  let [next, used] = [0, 0];
  return values.map(({ length }, i) => {
    const own: Token[] = [];
    for (let wanted = length; next < tokens.length && (wanted > 0 || i === values.length - 1);) {
      const token = tokens[next];
      const end = Math.min(token.value.length, used + wanted);
      own.push(sliceToken(token, used, end));
      wanted -= end - used;
      [next, used] = end === token.value.length ? [next + 1, 0] : [next, end];
    }
    return own;
  });
}

class Respelling {
  private readonly result: Token[] = [];
  /** The old token that is next, and how much of its value has been passed. */
  private index = 0;
  private used = 0;
  /** How much of the old value has been passed. */
  private at = 0;
  private conventions: Map<string, string | null> | undefined;

  constructor(
    private readonly old: readonly Token[],
    private readonly value: string,
  ) {}

  tokens(): Token[] {
    for (const { start, end, newStart, newEnd } of this.widened(changesBetween(valueOf(this.old), this.value))) {
      this.passTo(start, this.result);
      this.replace(this.passTo(end, []), this.value.slice(newStart, newEnd));
    }
    return this.passTo(Infinity, this.result);
  }

  /** The changes, grown so that none begins or ends inside a token that is not plain. */
  private widened(changes: readonly Change[]): Change[] {
    let [index, tokenStart] = [0, 0];
    /** How far `offset` is from both ends of the token that it would split. Offsets come in order. */
    const margins = (offset: number): [number, number] => {
      while (index < this.old.length && tokenStart + this.old[index].value.length <= offset)
        tokenStart += this.old[index++].value.length;
      const token = this.old[index] as Token | undefined;
      if (token === undefined || token.isPlain || offset === tokenStart) return [0, 0];
      return [offset - tokenStart, tokenStart + token.value.length - offset];
    };
    const result: Change[] = [];
    for (const { start, end, newStart, newEnd } of changes) {
      const [[back], [, on]] = [margins(start), margins(end)];
      const last = result.at(-1);
      if (last !== undefined && last.end >= start - back) [last.end, last.newEnd] = [end + on, newEnd + on];
      else result.push({ start: start - back, end: end + on, newStart: newStart - back, newEnd: newEnd + on });
    }
    return result;
  }

  /** Adds the old tokens from here up to `end` to `passed`. */
  private passTo(end: number, passed: Token[]): Token[] {
    while (this.index < this.old.length && this.at < end) {
      const token = this.old[this.index];
      const length = Math.min(token.value.length - this.used, end - this.at);
      passed.push(sliceToken(token, this.used, this.used + length));
      this.at += length;
      this.used += length;
      if (this.used === token.value.length) [this.index, this.used] = [this.index + 1, 0];
    }
    return passed;
  }

  private replace(removed: readonly Token[], text: string): void {
    const section = this.sectionFor(removed);
    const isSameLength = valueOf(removed).length === text.length;
    let [done, offset] = [0, 0];
    for (const token of removed) {
      const isInPlace = isSameLength && offset >= done && isReference(token) && text.startsWith(token.value, offset);
      // A token with no value is a comment that the reader dropped, which no edit can have meant.
      const isSought = token.value === '' || (text.length <= SHORT_CHANGE && isReference(token));
      const found = isInPlace ? offset : isSought ? text.indexOf(token.value, done) : -1;
      offset += token.value.length;
      if (found < 0) continue;
      this.insert(text.slice(done, found), section);
      this.result.push(token);
      done = found + token.value.length;
    }
    this.insert(text.slice(done), section);
  }

  /** New text is CDATA where it replaces that, or is inserted beside it. */
  private sectionFor(removed: readonly Token[]): number {
    const isInSection = (token: Token | undefined): boolean => token !== undefined && token.section !== NOWHERE;
    if (removed.some((token) => !isInSection(token) && !isWhitespace(token.value))) return NOWHERE;
    const near = removed.length > 0 ? removed : [this.result.at(-1), this.old[this.index]];
    return near.find(isInSection)?.section ?? NOWHERE;
  }

  private insert(text: string, section: number): void {
    let done = 0;
    for (const { 0: character, index } of section === NOWHERE ? text.matchAll(NOT_LETTER_OR_SPACE) : []) {
      const source = (this.conventions ??= conventionsOf(this.old)).get(character);
      if (source == null) continue;
      if (index > done) this.result.push(newToken(text.slice(done, index)));
      this.result.push(wholeToken(character, source));
      done = index + character.length;
    }
    if (done < text.length) this.result.push(newToken(text.slice(done), section));
  }
}

/** One that stands for a space is not looked for, since any space would do. */
function isReference({ source, isPlain, value }: Token): boolean {
  return !isPlain && source!.startsWith('&') && value !== ' ';
}

/** How a value spells its characters; `null` for the usual way. One that it has as itself stays itself. */
function conventionsOf(tokens: readonly Token[]): Map<string, string | null> {
  const conventions = new Map<string, string | null>();
  for (const { value, source, isPlain, section } of tokens) {
    if (section !== NOWHERE || source === null) continue;
    if (isPlain) {
      for (const character of value.match(NOT_LETTER_OR_SPACE) ?? [])
        conventions.set(character, character === '>' || character === '\n' ? character : null);
    } else if (!conventions.has(value) && SPELLS_ONE_CHARACTER.test(source)) {
      conventions.set(value, source);
    }
  }
  return conventions;
}
