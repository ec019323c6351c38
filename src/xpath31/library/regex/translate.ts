// Translates a regular expression from XPath's dialect to JavaScript's, and refuses what only JavaScript allows.
import { quote } from '../../../errors.js';
import { SpecError } from '../../error.js';
import { escapeSet, literal } from './character-classes.js';
import { propertySet, withCaseVariants } from './character-sets.js';

interface Translation {
  readonly source: string;
  readonly flags: string;
  /** For each capturing group, from 1, the one around it, or 0. */
  readonly parents: readonly number[];
}

const CONTROL_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
// XPath has no `\/`, but it has only one meaning, and JavaScript programmers write it.
const SELF_ESCAPES = '\\|.?*+(){}-[]^$/';

export function translate(pattern: string, flags: string): Translation {
  if (!/^[smixq]*$/.test(flags))
    throw new SpecError('FORX0001', `The flags ${quote(flags)} may hold only s, m, i, x and q`);
  if (!flags.includes('q')) return new Translator(pattern, flags).translate();
  const source = Array.from(pattern, (character) => literal(character.codePointAt(0)!)).join('');
  return { source, flags: flags.includes('i') ? 'ui' : 'u', parents: [0] };
}

/** For XML Schema's `pattern`, in which `^` and `$` are plain characters. The result needs the flag `u`. */
export function translateSchemaPattern(pattern: string): string {
  return new Translator(pattern, '', '^$]}').translate().source;
}

class Translator {
  private readonly characters: string[];
  private at = 0;
  private readonly parents = [0];
  /** The open groups; one that does not capture repeats the number of the one around it. */
  private readonly open = [0];
  /** JavaScript's flag would also make `\p{Lu}` match small letters, so cases are then spelled out. */
  private readonly spellsCases: boolean;

  constructor(
    private readonly pattern: string,
    private readonly flags: string,
    /** The characters that, unlike in XPath, stand for themselves. */
    private readonly plain = '',
  ) {
    this.characters = Array.from(flags.includes('x') ? withoutWhitespace(pattern) : pattern);
    this.spellsCases = flags.includes('i') && /\\[pP]/.test(pattern) && !/\\\d/.test(pattern);
  }

  translate(): Translation {
    let source = '';
    while (this.at < this.characters.length) {
      const character = this.characters[this.at++];
      source +=
        character === '|' ? '|' : character === '(' ? this.openGroup() : this.atom(character) + this.quantifier();
    }
    if (this.open.length > 1) throw this.invalid('A "(" is not closed');
    return { source, flags: this.flags.includes('i') && !this.spellsCases ? 'ui' : 'u', parents: this.parents };
  }

  private openGroup(): string {
    const outer = this.open.at(-1)!;
    if (!this.accept('?')) {
      this.open.push(this.parents.push(outer) - 1);
      return '(';
    }
    if (!this.accept(':')) throw this.invalid('XPath has no lookaround and no named groups: "(?" must be "(?:"');
    this.open.push(outer);
    return '(?:';
  }

  private atom(character: string): string {
    if (this.plain.includes(character)) return literal(character.codePointAt(0)!);
    const isMultiline = this.flags.includes('m');
    switch (character) {
      case ')':
        if (this.open.length === 1) throw this.invalid('A ")" has no "("');
        this.open.pop();
        return ')';
      case '.':
        return this.flags.includes('s') ? '[^]' : String.raw`[^\n\r]`;
      case '^':
        return isMultiline ? String.raw`(?:^|(?<=\n)(?!$))` : '(?:^)';
      case '$':
        return isMultiline ? String.raw`(?:(?=\n)|(?<!\n)$)` : '(?:$)';
      case '[':
        return this.characterClass();
      case '\\': {
        if (/[1-9]/.test(this.peek())) return this.backReference();
        const escaped = this.escape();
        return `[${typeof escaped === 'string' ? escaped : this.range(escaped)}]`;
      }
      default:
        if ('?*+{}]'.includes(character)) throw this.invalid(`A ${quote(character)} here needs a backslash`);
        return this.spellsCases ? `[${this.range(character.codePointAt(0)!)}]` : literal(character.codePointAt(0)!);
    }
  }

  private quantifier(): string {
    let quantifier = this.peek();
    if (this.accept('{')) {
      const [bounds, least, most] = /^(\d+)(?:,(\d*))?$/.exec(this.upToBrace()) ?? [];
      if (bounds === undefined || (most && Number(most) < Number(least)))
        throw this.invalid('A count must be {n}, {n,} or {n,m}');
      quantifier = `{${bounds}}`;
    } else if (!this.accept('?') && !this.accept('*') && !this.accept('+')) {
      return '';
    }
    return this.accept('?') ? `${quantifier}?` : quantifier;
  }

  /** Further digits count only while they name a group. */
  private backReference(): string {
    let group = Number(this.characters[this.at++]);
    while (/\d/.test(this.peek()) && group * 10 + Number(this.peek()) < this.parents.length) {
      group = group * 10 + Number(this.characters[this.at++]);
    }
    if (group >= this.parents.length || this.open.includes(group))
      throw this.invalid(`No group ${group} ends before \\${group}`);
    return `(?:\\${group})`;
  }

  private characterClass(): string {
    let set = this.accept('^') ? '^' : '';
    for (let count = 0; ; count++) {
      if (count > 0 && this.accept(']')) return `[${set}]`;
      if (count > 0 && this.peek() === '-' && this.peek(1) === '[') {
        this.at += 2;
        const subtracted = this.characterClass();
        if (!this.accept(']')) throw this.invalid('A subtraction must end its class');
        return `(?:(?!${subtracted})[${set}])`;
      }
      set += this.classMember();
    }
  }

  private classMember(): string {
    const first = this.classCharacter();
    const isRange =
      this.peek() === '-' && this.peek(1) !== ']' && this.peek(1) !== '[' && this.peek(1) + this.peek(2) !== '-[';
    if (typeof first === 'string' || !isRange) return typeof first === 'string' ? first : this.range(first);
    this.at++;
    const last = this.classCharacter();
    if (typeof last === 'string' || last < first)
      throw this.invalid('A range must run from one character to a later one');
    return this.range(first, last);
  }

  /** A code point, or a set. */
  private classCharacter(): number | string {
    const character = this.characters[this.at++];
    if (character === undefined) throw this.invalid('A "[" is not closed');
    if (character === '[' || character === ']')
      throw this.invalid(`A ${quote(character)} in a class needs a backslash`);
    return character === '\\' ? this.escape() : character.codePointAt(0)!;
  }

  private escape(): number | string {
    const letter = this.characters[this.at++] ?? '';
    if (letter !== '' && SELF_ESCAPES.includes(letter)) return letter.codePointAt(0)!;
    if (letter in CONTROL_ESCAPES) return CONTROL_ESCAPES[letter].codePointAt(0)!;
    const name = (letter === 'p' || letter === 'P') && this.accept('{') ? this.upToBrace() : null;
    const set = name === null ? escapeSet(letter) : propertySet(name, letter === 'P');
    if (set === null) throw this.invalid(`XPath has no \\${letter}${name === null ? '' : `{${name}}`}`);
    return set;
  }

  private range(first: number, last = first): string {
    const set = first === last ? literal(first) : `${literal(first)}-${literal(last)}`;
    return this.spellsCases ? withCaseVariants(set) : set;
  }

  private upToBrace(): string {
    const end = this.characters.indexOf('}', this.at);
    if (end < 0) throw this.invalid('A "{" is not closed');
    const inside = this.characters.slice(this.at, end).join('');
    this.at = end + 1;
    return inside;
  }

  private peek(ahead = 0): string {
    return this.characters[this.at + ahead] ?? '';
  }

  private accept(character: string): boolean {
    return this.peek() === character && ++this.at > 0;
  }

  private invalid(reason: string): Error {
    return new SpecError(
      'FORX0002',
      `${reason}, at character ${this.at} of the regular expression ${quote(this.pattern)}`,
    );
  }
}

/** The flag `x` drops whitespace, except in classes. */
function withoutWhitespace(pattern: string): string {
  let depth = 0;
  let isEscaped = false;
  return pattern.replace(/[^]/g, (character) => {
    if (depth === 0 && ' \t\n\r'.includes(character)) return '';
    if (!isEscaped) depth += character === '[' ? 1 : character === ']' ? -1 : 0;
    isEscaped = !isEscaped && character === '\\';
    return character;
  });
}
