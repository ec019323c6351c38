// For `lenient`: stands before the tokenizer, and hands it well-formed text in place of each error. It stops at
// whatever may be one, and asks the tokenizer where that stands, so it needs no grammar of its own.
//
//   input      <m:a>AT&T<!-- & --></m:a>junk
//   repaired   <m:a xmlns:m="urn:undeclared:m">AT&amp;T<!-- & --></m:a>
import { quote } from '../../errors.js';
import { isNCName } from '../../xml/name-rules.js';
import type { ContentReader } from '../content/content-reader.js';
import { LONGEST_SURROGATE_REFERENCE } from '../content/repairable-characters.js';
import type { Tokenizer } from '../content/tokenizer.js';
import { Context, type AttributeList } from '../content/tokens.js';
import type { Entities } from '../dtd/entities.js';
import type { Settings } from '../settings.js';
import { CharacterRepairs } from './character-repairs.js';
import { findBrokenSubset } from './internal-subset.js';
import type { RepairedText } from './repaired-text.js';

/** An "&" with all that may belong to it, a control character, or what may be two hyphens. */
const CHARACTERS =
  /&(?!(?:amp|lt|gt|quot|apos);)([^\0- \x7f-\x9f&<>"';]*)(;?)|[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|-(?=-(?!>)|$)/.source;
/** Those, and what may end a tag or begin the internal subset. */
const CHARACTERS_AND_DELIMITERS = `${CHARACTERS}|[/>[]`;
const OPENING = /^(\ufeff?)([\0- ]*)/;
const DECLARATION = /^<\?xml[ \t\r\n]/;
const DECLARATION_LENGTH = '<?xml '.length;
const MOST_KNOWN_PREFIXES = 32;
/** Held text up to this length is looked at again with each chunk. */
const SHORT = 256;

/** The parts of a document, in order. */
const enum Part {
  Opening,
  Body,
  InternalSubset,
  Epilog,
  /** From the first thing after the root that XML does not allow there. */
  Excess,
}

export class Repairer {
  private part = Part.Opening;
  private readonly characters: CharacterRepairs;
  /** The end of the input so far, which cannot be judged without what follows. */
  private held = '';
  private retryLength = 0;
  private hasTriedSubset = false;
  private rootName: string | null = null;
  private readonly allCandidates = new RegExp(CHARACTERS_AND_DELIMITERS, 'g');
  /** Stopping at every tag is slow. This finds, in place of delimiters, the signs of a tag that needs a look. */
  private fewerCandidates = this.allCandidates;

  constructor(
    readonly out: RepairedText,
    private readonly tokenizer: Tokenizer,
    private readonly content: ContentReader,
    private readonly entities: Entities,
    private readonly settings: Settings,
  ) {
    this.characters = new CharacterRepairs(out, tokenizer, entities);
  }

  write(chunk: string): void {
    this.held += chunk;
    if (this.held.length >= this.retryLength) this.read(false);
  }

  /** The next character is a U+FFFD that stands for invalid bytes. */
  expectInvalidBytes(): void {
    this.out.expectInvalidBytes(this.held.length);
  }

  /** No more text follows. */
  flush(): void {
    this.read(true);
  }

  private read(isLast: boolean): void {
    let text = this.held;
    // An error must not leave the text to be read again.
    this.held = '';
    for (let part: Part | null = null; part !== this.part;) {
      part = this.part;
      text = text.slice(this.readPart(text, isLast));
    }
    this.held = text;
    // Waiting for twice as much keeps the work linear, however small the chunks.
    this.retryLength = text.length > SHORT ? 2 * text.length : 0;
  }

  /** Like each of the methods that it calls, this returns how much of `text` is done. */
  private readPart(text: string, isLast: boolean): number {
    switch (this.part) {
      case Part.Opening:
        return this.opening(text, isLast);
      case Part.Body:
        return this.body(text, isLast);
      case Part.InternalSubset:
        return this.internalSubset(text, isLast);
      case Part.Epilog:
        return this.epilog(text, isLast);
      case Part.Excess:
        return this.excess(text, isLast);
    }
  }

  /** Drops what stands before a declaration. */
  private opening(text: string, isLast: boolean): number {
    const [{ length }, mark, space] = OPENING.exec(text)!;
    if (!isLast && text.length < length + DECLARATION_LENGTH) return 0;
    this.part = Part.Body;
    if (space === '' || !DECLARATION.test(text.slice(length, length + DECLARATION_LENGTH))) return 0;
    this.out.pass(mark);
    this.out.warn('What stood before the XML declaration was dropped');
    this.out.drop(space);
    return length;
  }

  private body(text: string, isLast: boolean): number {
    const { out, part, allCandidates } = this;
    // The last chunk may have ended in a tag that needs a look.
    let candidates = allCandidates;
    let done = 0;
    for (let from = 0; this.part === part;) {
      candidates.lastIndex = from;
      const match = candidates.exec(text);
      if (match === null) {
        out.pass(text.slice(done));
        return text.length;
      }
      const { 0: candidate, 1: name, 2: semicolon, index } = match;
      from = index + 1;
      if (candidate === ':' || candidate[0] === '<') {
        candidates = allCandidates;
        continue;
      }
      out.pass(text.slice(done, index));
      done = index;
      if (candidate === '[') this.openingBracket();
      else if (candidate === '/' || candidate === '>') {
        done += this.tagDelimiter(candidate);
        if (candidate === '>' && this.tokenizer.context() !== Context.Value) candidates = this.fewerCandidates;
      } else {
        const end = index + candidate.length;
        const following = text.slice(end, end + LONGEST_SURROGATE_REFERENCE);
        if (!isLast && needsMore(candidate, following)) return index;
        if (name !== undefined) done += this.characters.ampersand(semicolon && name, following);
        else
          done += candidate === '-' ? this.characters.hyphen(following) : this.characters.control(candidate, following);
      }
      from = Math.max(from, done);
    }
    return done;
  }

  private openingBracket(): void {
    if (this.hasTriedSubset || this.tokenizer.context() !== Context.DocType) return;
    this.hasTriedSubset = true;
    this.part = Part.InternalSubset;
  }

  /** If this ends a start tag, the prefixes that the tag lacks are declared before it. */
  private tagDelimiter(delimiter: string): number {
    const { out, tokenizer } = this;
    const tag = tokenizer.unfinishedStartTag();
    if (tag !== null) {
      if (this.rootName === null) this.noteRoot(tag.name, tag.attributes);
      for (const prefix of this.content.undeclaredPrefixes(tag.name, tag.attributes)) {
        const uri = `urn:undeclared:${encodeURIComponent(prefix)}`;
        out.warn(`The prefix ${quote(prefix)} is not declared, and was bound to ${quote(uri)}`, tokenizer.itemStart());
        out.replace('', ` xmlns:${prefix}="${uri}"`);
      }
    }
    out.pass(delimiter);
    if (tokenizer.hasClosedRoot() && this.part === Part.Body) this.part = Part.Epilog;
    return delimiter.length;
  }

  /** A tag needs a look if it may end the root, or has a prefix other than the root's, which XML 1.0 cannot undeclare. */
  private noteRoot(name: string, { names, count }: AttributeList): void {
    this.rootName = name;
    const declared = names
      .slice(0, this.entities.xml11 ? 0 : count)
      .flatMap((each) => /^xmlns:(\w{1,20})$/.exec(each)?.[1] ?? []);
    const known = ['xml', 'xmlns', ...declared.slice(0, MOST_KNOWN_PREFIXES)].join('|');
    const rootEnd = `</${/^\w{0,20}/.exec(name)![0]}`;
    this.fewerCandidates = new RegExp(`${CHARACTERS}|:(?<![< \\t\\r\\n/](?:${known}):)(?!/)|${rootEnd}`, 'g');
  }

  /** `text` begins with the "[". */
  private internalSubset(text: string, isLast: boolean): number {
    const head = this.tokenizer.unfinishedDocType();
    const broken = findBrokenSubset(head + text, isLast, this.entities, this.settings);
    if (broken === undefined) return 0;
    this.part = Part.Body;
    if (broken === null) return 0;
    this.out.warn(`The internal subset cannot be read, and was skipped. ${broken.reason}`);
    this.out.drop(text.slice(0, broken.end - head.length));
    return broken.end - head.length;
  }

  /** Passes on whitespace, and whole comments and instructions. */
  private epilog(text: string, isLast: boolean): number {
    let done = 0;
    while (done < text.length) {
      const end = endOfMisc(text, done, this.entities.xml11);
      if (end === undefined && !isLast) break;
      if (end == null) {
        this.out.warn('What follows the root element was dropped');
        this.part = Part.Excess;
        break;
      }
      done += this.body(text.slice(done, end), true);
    }
    return done;
  }

  /** Drops all, up to another root of the same name. That is data which must not be lost, so the tokenizer refuses it. */
  private excess(text: string, isLast: boolean): number {
    const tag = `<${this.rootName}`;
    let root = text.indexOf(tag);
    while (root >= 0 && /[^\s/>]/.test(text.charAt(root + tag.length))) root = text.indexOf(tag, root + 1);
    if (root >= 0 && root + tag.length < text.length) {
      this.out.drop(text.slice(0, root));
      this.out.pass(text.slice(root));
      return text.length;
    }
    // What may become that tag, or half of a line end, has to wait.
    const last = text.endsWith('\r') ? text.length - 1 : text.lastIndexOf('<');
    const end = isLast || last < 0 || last < text.length - tag.length ? text.length : last;
    this.out.drop(text.slice(0, end));
    return end;
  }
}

/** Whether the input so far ends too soon after a candidate to judge it. */
function needsMore(candidate: string, following: string): boolean {
  if (candidate === '-') return following === '' || following === '-';
  if (!candidate.startsWith('&#')) return following === '';
  return following.length < LONGEST_SURROGATE_REFERENCE && /^(?:&(?:#\w*)?)?$/.test(following);
}

/** The end of the whitespace, comment or instruction at `start`; `undefined` if one may not have ended; else `null`. */
function endOfMisc(text: string, start: number, xml11: boolean): number | null | undefined {
  let end = start;
  while (text.charCodeAt(end) <= 0x20 || (xml11 && (text[end] === '\x85' || text[end] === '\u2028'))) end++;
  if (end > start) return end;
  const opener = ['<!--', '<?'].find((each) => each.startsWith(text.slice(start, start + each.length)));
  if (opener === undefined) return null;
  const closer = opener === '<!--' ? '-->' : '?>';
  end = text.indexOf(closer, start + opener.length);
  if (end < 0) return undefined;
  const [target] = text.slice(start + opener.length, end).split(/[ \t\r\n\x85\u2028]/, 1);
  return opener === '<!--' || (isNCName(target) && target.toLowerCase() !== 'xml') ? end + closer.length : null;
}
