import { quote } from '../../errors.js';
import { codePointLabel, referencedCodePoint } from '../../xml/characters.js';
import { isNCName } from '../../xml/name-rules.js';
import { readAsHtml, type Entities } from '../dtd/entities.js';
import type { Locate, Reporter } from '../problems/reporter.js';
import { isDroppedReference, isStrayControl } from './control-characters.js';
import type { Tokenizer } from './tokenizer.js';
import { Context } from './tokens.js';

/** An "&" with all that may belong to it, or a control character. */
const CANDIDATE = /&(?!(?:amp|lt|gt|quot|apos);)([^\0- \x7f-\x9f&<>"';]*)(;?)|[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/g;
const OPENING = /^(\ufeff?)([\0- ]*)/;
const DECLARATION = /^<\?xml[ \t\r\n]/;
const DECLARATION_LENGTH = '<?xml '.length;
/** Held text up to this length is looked at again with each chunk. */
const SHORT = 256;

/**
 * For `lenient`: stands before the tokenizer, and hands it well-formed text in place of each error. It stops at every
 * candidate and asks the tokenizer where that stands, so it needs no grammar of its own. In text, `AT&T` goes on
 * as `AT&amp;T`; in a comment, it goes on as it is.
 */
export class Repairer {
  hasRepaired = false;
  private isAtStart = true;
  /** The end of the input so far, which cannot be judged without what follows. */
  private held = '';
  private retryLength = 0;
  private lastCharacter = '';

  /** `locate` gives the place where the tokenizer goes on. `record` hears each piece of the repaired text. */
  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly entities: Entities,
    private readonly reporter: Reporter,
    private readonly locate: Locate,
    private readonly record: (text: string) => void,
  ) {}

  write(chunk: string): void {
    this.held += chunk;
    if (this.held.length >= this.retryLength) this.read(false);
  }

  /** No more text follows. */
  flush(): void {
    this.read(true);
  }

  private read(isLast: boolean): void {
    const text = this.held;
    // An error must not leave the text to be read again.
    this.held = '';
    const start = this.isAtStart ? this.opening(text, isLast) : 0;
    this.held = this.isAtStart ? text : text.slice(this.body(text, start, isLast));
    // Waiting for twice as much keeps the work linear, however small the chunks.
    this.retryLength = this.held.length > SHORT ? 2 * this.held.length : 0;
  }

  /** Drops what stands before a declaration, and returns how much of `text` is done. */
  private opening(text: string, isLast: boolean): number {
    const [{ length }, mark, space] = OPENING.exec(text)!;
    if (!isLast && text.length < length + DECLARATION_LENGTH) return 0;
    this.isAtStart = false;
    if (space === '' || !DECLARATION.test(text.slice(length, length + DECLARATION_LENGTH))) return 0;
    this.pass(mark);
    this.replace(space, '', 'What stood before the XML declaration was dropped');
    return length;
  }

  /** Reads `text` from `start` on, and returns how much of it is done. */
  private body(text: string, start: number, isLast: boolean): number {
    let done = start;
    for (const { 0: candidate, 1: name, 2: semicolon, index } of text.matchAll(CANDIDATE)) {
      if (index < done) continue;
      this.pass(text.slice(done, index));
      const next = text.charAt(index + candidate.length);
      if (next === '' && !isLast) return index;
      done = index + (name === undefined ? this.control(candidate, next) : this.ampersand(semicolon && name, next));
    }
    this.pass(text.slice(done));
    return text.length;
  }

  // Each of these returns the length of the source that it has replaced.

  private control(character: string, next: string): number {
    const code = character.charCodeAt(0);
    const isRepairable = isStrayControl(code, this.entities.xml11) && this.tokenizer.context() !== Context.Markup;
    return isRepairable ? this.drop(character, code, next) : 0;
  }

  /** `name` is what stands between "&" and ";", or `''` if there is no such thing. */
  private ampersand(name: string, next: string): number {
    const context = this.tokenizer.context();
    if (context !== Context.Text && context !== Context.Value) return 0;
    const reference = `&${name};`;
    const code = referencedCodePoint(name);
    if (code !== null) return isDroppedReference(code, this.entities.xml11) ? this.drop(reference, code, next) : 0;
    if (!isNCName(name)) return this.replace('&', '&amp;', 'A bare "&" was read as text');
    const { entities } = this;
    if (entities.dtd.generalEntities.has(name)) return 0;
    // Where the DTD may declare it, a reference can stay: in content as a node, and in a value if the DTD is known.
    const isWellFormed = !entities.needsInternalDeclarations();
    if (isWellFormed && (context === Context.Text || entities.hasHtmlDtd())) return 0;
    const text = entities.htmlText(name, this.locate);
    if (text !== null) return this.replace(reference, asReferences(text), readAsHtml(name));
    if (isWellFormed) return 0;
    return this.replace('&', '&amp;', `The entity ${quote(name)} is not declared, so its reference was read as text`);
  }

  /** The neighbours of a dropped character must not join into a delimiter, or into one line end. */
  private drop(source: string, code: number, next: string): number {
    const reason = `${codePointLabel(code)} is not allowed in XML, and was dropped`;
    const context = this.tokenizer.context();
    const pair = this.lastCharacter + next;
    if (pair === ']]' || pair === ']>') {
      if (context === Context.Text) return this.replace(source + next, asReferences(next), reason);
      if (context === Context.CDATA) return this.replace(source, ']]><![CDATA[', reason);
    }
    if ((pair === '--' && context === Context.Comment) || (pair === '?>' && context === Context.Instruction))
      return this.replace(source, ' ', reason);
    return this.replace(source, this.lastCharacter === '\r' ? '\n' : '', reason);
  }

  private replace(source: string, replacement: string, reason: string): number {
    this.hasRepaired = true;
    this.reporter.warning(reason, this.locate, 'REPAIRED');
    this.note(replacement);
    this.tokenizer.feedInstead(replacement, source);
    return source.length;
  }

  private pass(text: string): void {
    if (text === '') return;
    this.note(text);
    this.tokenizer.feed(text);
  }

  private note(text: string): void {
    this.lastCharacter = text.at(-1) ?? this.lastCharacter;
    this.record(text);
  }
}

/** References fit every encoding, and never become markup. */
function asReferences(text: string): string {
  return Array.from(text, (character) => `&#${character.codePointAt(0)};`).join('');
}
