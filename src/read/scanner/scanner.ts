// One pass over UTF-8 that checks it for well-formedness, and records it on a tape. Each method scans one production
// of XML 1.0 from an offset, and returns the offset after it. The scanner reports no error: it gives up, and saxes
// reads the document again. If it gave up only because the input so far had ended, it goes on later from the start of
// the text or markup that was cut.
import type { StoredDocType } from '../../model/stored.js';
import { Byte, Flag } from '../../tape/layout.js';
import type { Tape } from '../../tape/tape.js';
import { decodeAroundComments, skipSpaces } from '../../tape/values.js';
import { isSpace, isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { QName } from '../../xml/qname.js';
import type { Settings } from '../settings.js';
import { STOPS, Stop, skipMultiByteCharacter, skipReference, skipString, startsWith } from './characters.js';
import { readDeclaration, type XmlDeclaration } from './declaration.js';
import { readDocType } from './doctype.js';
import { GaveUp, giveUp } from './give-up.js';
import { NameTable, type RawName } from './names.js';
import { TapeRecorder } from './recorder.js';
import type { Utf8Buffer } from './utf8-buffer.js';

const DROPPED = Flag.Dropped | Flag.Irregular;

export class Scanner {
  /** Where the next scan begins. */
  offset = 0;
  declaration!: XmlDeclaration;
  docType: StoredDocType | null = null;
  private bytes: Uint8Array;
  private readonly names = new NameTable();
  private readonly recorder: TapeRecorder;
  private readonly openEntries: number[] = [];
  private readonly openRawNames: RawName[] = [];
  /** By depth, whether blank text is dropped. It has no further entries unless whitespace is stripped. */
  private readonly strips: boolean[];
  private depth = 0;
  private readonly maxDepth: number;
  private readonly stripsWhitespace: boolean;
  /** The name in the last tag, which is `null` before the root, and whether that tag ended its element. */
  private lastTag: RawName | null = null;
  private lastTagEnded = false;
  /** The flags of the text or value that was scanned last. */
  private flags = Flag.None;

  constructor(
    private readonly input: Utf8Buffer,
    private readonly settings: Settings,
    private readonly systemId: string | null,
  ) {
    this.bytes = input.bytes;
    this.recorder = new TapeRecorder(input, this.names, settings.limits);
    this.maxDepth = settings.limits.depth;
    this.stripsWhitespace = Boolean(settings.stripWhitespaceText);
    this.strips = [this.stripsWhitespace];
  }

  /** Goes on as far as the input does. */
  scan(): void {
    this.names.use((this.bytes = this.input.bytes));
    try {
      this.document();
    } catch (error) {
      if (!(error instanceof GaveUp) || error.offset < this.input.length) throw error;
      this.recorder.discardTag();
    }
  }

  /** To be called when all of the input has been scanned. */
  finish(): Tape {
    const isWhole = this.lastTag !== null && this.depth === 0 && this.offset === this.input.length;
    return isWhole ? this.recorder.finish(this.offset) : giveUp();
  }

  /** To be called in place of `finish`. */
  release(): void {
    this.recorder.release();
  }

  /** `document ::= prolog element Misc*`, where `prolog ::= XMLDecl? Misc* (doctypedecl Misc*)?` (§2.1, §2.8). */
  private document(): void {
    const { bytes } = this;
    if (this.offset === 0) {
      this.declaration = readDeclaration(bytes);
      // Until something follows it, a declaration may yet turn out to be there.
      this.offset = this.topLevel(skipSpaces(bytes, this.declaration.end));
    }
    for (;;) {
      if (this.depth > 0) this.content();
      this.offset = skipSpaces(bytes, this.offset);
      if (this.offset === this.input.length) return;
      this.offset = this.topLevel(this.offset);
    }
  }

  /** A comment, an instruction, the DOCTYPE or the start tag of the root. */
  private topLevel(start: number): number {
    const { bytes } = this;
    this.flags = Flag.None;
    const next = bytes[skipString(bytes, start, '<')];
    if (next === Byte.Question) return this.instruction(start);
    if (next !== Byte.Bang) return this.lastTag === null ? this.startTag(start) : giveUp(start + 1);
    if (bytes[start + 2] === Byte.Dash) return this.comment(start);
    return this.lastTag === null && this.docType === null ? this.docTypeDeclaration(start) : giveUp(start + 2);
  }

  /** `doctypedecl` (§2.8). */
  private docTypeDeclaration(start: number): number {
    const { recorder } = this;
    const utf8 = this.bytes.subarray(0, this.input.length);
    const { docType, entities, end } = readDocType(utf8, start, this.settings, this.systemId);
    this.docType = docType;
    this.names.attributeRules = entities.dtd.rulesWithEffect();
    recorder.expandedLength = entities.expandedLength;
    recorder.add(Kind.DocType, start, end, end);
    return end;
  }

  /** `content ETag` (§3.1) of each open element, with a stack in place of recursion. */
  private content(): void {
    const { bytes } = this;
    const isFiltered = this.stripsWhitespace || Boolean(this.settings.ignoreComments);
    for (let at = this.offset; this.depth > 0; this.offset = at) {
      at = isFiltered ? this.filteredText(at) : this.text(at);
      const next = bytes[at + 1];
      if (next === Byte.Slash) at = this.endTag(at);
      else if (next === Byte.Bang) at = bytes[at + 2] === Byte.Dash ? this.comment(at) : this.cdata(at);
      else if (next === Byte.Question) at = this.instruction(at);
      else at = this.startTag(at);
    }
  }

  /** As `text`, but it goes on past ignored comments, and flags what is then empty or stripped as dropped. */
  private filteredText(start: number): number {
    const { bytes } = this;
    const strips = this.stripsWhitespace && this.strips[this.depth];
    const first = strips ? skipSpaces(bytes, start) : start;
    if (bytes[first] === Byte.Less && bytes[first + 1] !== Byte.Bang) {
      this.flags = first > start ? DROPPED : Flag.None;
      return first;
    }
    let end = this.text(start);
    let isEmpty = end === start;
    while (bytes[end + 1] === Byte.Bang && bytes[end + 2] === Byte.Dash && this.settings.ignoreComments) {
      const from = this.comment(end);
      end = this.text(from);
      isEmpty &&= end === from;
      this.flags = Flag.Escaped | Flag.Irregular;
      this.recorder.commentedTexts.set(end, start);
    }
    const mayBeBlank = strips && (bytes[first] === Byte.Less || bytes[first] === Byte.Ampersand);
    if (end > start && (isEmpty || (mayBeBlank && isWhitespace(decodeAroundComments(bytes, start, end)))))
      this.flags = DROPPED;
    return end;
  }

  /** `(CharData | Reference)*` (§2.4, §4.1), up to the next "<". */
  private text(start: number): number {
    const { bytes } = this;
    let flags = Flag.None;
    for (let at = start; ;) {
      let byte = bytes[at];
      while ((STOPS[byte] & Stop.Text) === 0) byte = bytes[++at];
      if (byte === Byte.Less) {
        this.flags = flags;
        return at;
      }
      if (byte === Byte.Return) {
        flags |= Flag.Escaped | Flag.Irregular;
        at++;
      } else if (byte === Byte.Ampersand) {
        const end = skipReference(bytes, at);
        flags |= this.referenceFlags(at, end);
        at = end;
      } else if (byte === Byte.Greater) {
        if (bytes[at - 1] === Byte.CloseBracket && bytes[at - 2] === Byte.CloseBracket) giveUp();
        flags |= Flag.Irregular;
        at++;
      } else {
        at = skipMultiByteCharacter(bytes, at);
      }
    }
  }

  /** `STag ::= '<' Name (S Attribute)* S? '>'`, or an `EmptyElemTag`, which ends in `'/>'` (§3.1). */
  private startTag(start: number): number {
    const { bytes, recorder, depth, lastTag } = this;
    const guess = lastTag === null ? null : this.lastTagEnded ? lastTag.afterEndTag : lastTag.afterStartTag;
    const rawName = this.names.rawNameAt(start + 1, guess);
    if (rawName !== guess && lastTag !== null) lastTag[this.lastTagEnded ? 'afterEndTag' : 'afterStartTag'] = rawName;
    let flags = this.flags;
    let at = start + 1 + rawName.length;
    for (let previous = rawName; isSpace(bytes[at]);) {
      const next = skipSpaces(bytes, at + 1);
      const isAtEnd = bytes[next] === Byte.Greater || bytes[next] === Byte.Slash;
      if (isAtEnd || next > at + 1 || bytes[at] !== Byte.Space) flags |= Flag.IrregularMarkup;
      if (isAtEnd) {
        at = next;
        break;
      }
      const name = this.names.rawNameAt(next, previous.nextAttribute);
      if (name !== previous.nextAttribute) previous.nextAttribute = name;
      previous = name;
      at = this.attribute(next, name, rawName);
      flags |= this.flags;
    }
    const isEmpty = bytes[at] === Byte.Slash;
    const end = isEmpty ? at + 2 : at + 1;
    if (bytes[end - 1] !== Byte.Greater) giveUp(end - 1);
    if (depth >= this.maxDepth) giveUp();
    const entry = recorder.startElement(rawName, flags, start, end);
    this.lastTag = rawName;
    this.lastTagEnded = isEmpty;
    if (isEmpty) {
      recorder.endElement(entry, Flag.None, end);
    } else {
      this.openEntries[depth] = entry;
      this.openRawNames[depth] = rawName;
      this.depth++;
      if (this.stripsWhitespace) {
        const space = recorder.lastXmlSpace();
        this.strips[depth + 1] = space === null ? this.strips[depth] : space !== 'preserve';
      }
    }
    return end;
  }

  /** `Attribute ::= Name Eq AttValue` (§3.1). Sets `IrregularMarkup` unless it is spelled `name="…"`. */
  private attribute(start: number, rawName: RawName, element: RawName): number {
    const { bytes } = this;
    const nameEnd = start + rawName.length;
    const isRegular = bytes[nameEnd] === Byte.Equals && bytes[nameEnd + 1] === Byte.Quote;
    const quote = isRegular ? nameEnd + 1 : this.equals(nameEnd);
    const end = this.attributeValue(quote + 1, bytes[quote]);
    this.flags = this.recorder.attribute(element, rawName, this.flags, quote + 1, end);
    if (!isRegular) this.flags = Flag.IrregularMarkup;
    return end + 1;
  }

  /** `Eq ::= S? '=' S?` (§2.8). A quote must follow. */
  private equals(start: number): number {
    const { bytes } = this;
    const at = skipSpaces(bytes, skipString(bytes, skipSpaces(bytes, start), '='));
    return bytes[at] === Byte.Quote || bytes[at] === Byte.Apostrophe ? at : giveUp(at);
  }

  /** The inside of an `AttValue` (§2.3), up to the closing `quote`. */
  private attributeValue(start: number, quote: Byte): number {
    const { bytes } = this;
    let flags = Flag.None;
    for (let at = start; ;) {
      let byte = bytes[at];
      while ((STOPS[byte] & Stop.Value) === 0) byte = bytes[++at];
      if (byte === quote) {
        this.flags = flags;
        return at;
      }
      if (byte === Byte.Ampersand) {
        const end = skipReference(bytes, at);
        flags |= startsWith(bytes, at, '&quot;') ? Flag.Escaped : this.referenceFlags(at, end);
        at = end;
      } else if (isSpace(byte)) {
        flags |= Flag.Escaped | Flag.Irregular;
        at++;
      } else if (byte === Byte.Greater || byte === Byte.Quote || byte === Byte.Apostrophe) {
        if (byte !== Byte.Apostrophe) flags |= Flag.Irregular;
        at++;
      } else {
        at = skipMultiByteCharacter(bytes, at);
      }
    }
  }

  /** In text, the writer uses `&lt;`, `&gt;` and `&amp;`, and no other reference. */
  private referenceFlags(start: number, end: number): Flag {
    const isRegular = end - start <= '&amp;'.length && this.bytes[start + 1] !== Byte.Hash;
    return isRegular ? Flag.Escaped : Flag.Escaped | Flag.Irregular;
  }

  /** `ETag ::= '</' Name S? '>'` (§3.1), whose name must be that of the open element. */
  private endTag(start: number): number {
    const { bytes, names, recorder } = this;
    const depth = this.depth - 1;
    const rawName = this.openRawNames[depth];
    const entry = this.openEntries[depth];
    if (!names.occursAt(rawName, start + 2)) giveUp(names.mismatch(rawName, start + 2));
    const nameEnd = start + 2 + rawName.length;
    const at = bytes[nameEnd] === Byte.Greater ? nameEnd : skipSpaces(bytes, nameEnd);
    if (bytes[at] !== Byte.Greater) giveUp(at);
    let flags = (this.flags << Flag.ClosingShift) | (at > nameEnd ? Flag.IrregularEndTag : Flag.None);
    // The writer has one spelling for an empty element.
    if ((start === this.offset || this.flags & Flag.Dropped) && recorder.isLast(entry)) flags |= Flag.IrregularMarkup;
    recorder.endElement(entry, flags, at + 1);
    this.depth = depth;
    this.lastTag = rawName;
    this.lastTagEnded = true;
    return at + 1;
  }

  /** `Comment ::= '<!--' Char* '-->'`, with no other `'--'` (§2.5). */
  private comment(start: number): number {
    const from = skipString(this.bytes, start, '<!--');
    const end = this.charactersUntil(from, '--');
    if (this.bytes[end] !== Byte.Greater) giveUp(end);
    if (!this.settings.ignoreComments) this.recorder.add(Kind.Comment | this.flags, start, from, end + 1);
    return end + 1;
  }

  /** `CDSect ::= '<![CDATA[' CData ']]>'` (§2.7). */
  private cdata(start: number): number {
    const from = skipString(this.bytes, start, '<![CDATA[');
    const end = this.charactersUntil(from, ']]>');
    this.recorder.add(Kind.CDATA | this.flags, start, from, end);
    return end;
  }

  /** `PI ::= '<?' PITarget (S Char*)? '?>'` (§2.6). */
  private instruction(start: number): number {
    const { bytes, names } = this;
    const { text: target, length } = names.rawNameAt(start + 2, null);
    const from = start + 2 + length;
    const textStart = skipSpaces(bytes, from);
    const hasText = !startsWith(bytes, textStart, '?>');
    if (target.toLowerCase() === 'xml' || target.includes(':') || (hasText && textStart === from)) giveUp(from + 1);
    const isRegular = hasText ? textStart === from + 1 && bytes[from] === Byte.Space : textStart === from;
    if (!isRegular) this.flags |= Flag.IrregularMarkup;
    const end = this.charactersUntil(textStart, '?>');
    this.recorder.add(Kind.Instruction | this.flags | names.nameOf(QName.get(target)).code, start, from, end);
    return end;
  }

  /** `Char*` (§2.2), up to and including `delimiter`. */
  private charactersUntil(start: number, delimiter: string): number {
    const { bytes } = this;
    for (let at = start; ;) {
      let byte = bytes[at];
      while ((STOPS[byte] & Stop.Literal) === 0) byte = bytes[++at];
      if (byte === Byte.Return) this.flags |= Flag.IrregularMarkup;
      if (startsWith(bytes, at, delimiter)) return at + delimiter.length;
      at =
        byte === Byte.Return || (byte > Byte.Space && byte < Byte.BeyondAscii)
          ? at + 1
          : skipMultiByteCharacter(bytes, at);
    }
  }
}
