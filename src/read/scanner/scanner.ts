// One pass over UTF-8 that checks it for well-formedness, and records it on a tape. Each method scans one production
// of XML 1.0 from an offset, and returns the offset after it. The scanner reports no error: it gives up, and saxes
// reads the document again.
import { Kind } from '../../xml/kind.js';
import { isSpace } from '../../xml/characters.js';
import { QName } from '../../xml/qname.js';
import type { Entities } from '../dtd/entities.js';
import type { Limits } from '../settings.js';
import { STOPS, Stop, skipReference, skipMultiByteCharacter, startsWith } from './characters.js';
import { skipSpaces } from '../../tape/values.js';
import { giveUp } from './give-up.js';
import { Byte, Flag } from '../../tape/layout.js';
import { NameTable, type RawName } from './names.js';
import { TapeRecorder } from './recorder.js';
import type { Tape } from '../../tape/tape.js';

/** The zeros that must follow the document, so that no look ahead leaves the array. */
export const PADDING = 16;

/** Reads the DOCTYPE that stands at an offset. */
export type DocTypeReader = (start: number) => { end: number; entities: Entities };

export class Scanner {
  private readonly names: NameTable;
  private readonly recorder: TapeRecorder;
  private readonly openEntries: number[] = [];
  private readonly openRawNames: RawName[] = [];
  private depth = 0;
  /** The flags of the text or value that was scanned last. */
  private flags = Flag.None;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly limits: Required<Limits>,
  ) {
    this.names = new NameTable(bytes);
    this.recorder = new TapeRecorder(bytes, this.names, limits);
  }

  /** `document ::= prolog element Misc*` (§2.1), after the XML declaration, which ends at `start`. */
  document(start: number, readDocType: DocTypeReader): Tape {
    const { bytes, recorder } = this;
    recorder.add(Kind.Document, 0, start, start);
    let at = this.misc(start);
    if (startsWith(bytes, at, '<!DOCTYPE')) {
      const { end, entities } = readDocType(at);
      this.names.attributeRules = entities.dtd.rulesWithEffect();
      recorder.expandedLength = entities.expandedLength;
      recorder.add(Kind.DocType, at, end, end);
      at = this.misc(end);
    }
    at = this.misc(bytes[at] === Byte.Less ? this.element(at) : giveUp());
    return at === bytes.length - PADDING ? recorder.finish(at) : giveUp();
  }

  /** `Misc*`, where `Misc ::= Comment | PI | S` (§2.8). */
  private misc(start: number): number {
    const { bytes } = this;
    for (let at = skipSpaces(bytes, start); ; at = skipSpaces(bytes, at)) {
      this.flags = Flag.None;
      if (startsWith(bytes, at, '<!--')) at = this.comment(at);
      else if (startsWith(bytes, at, '<?')) at = this.instruction(at);
      else return at;
    }
  }

  /** `element ::= EmptyElemTag | STag content ETag` (§3), with a stack in place of recursion. */
  private element(start: number): number {
    const { bytes } = this;
    let at = this.startTag(start);
    while (this.depth > 0) {
      at = this.text(at);
      const next = bytes[at + 1];
      if (next === Byte.Slash) at = this.endTag(at);
      else if (next === Byte.Bang) at = startsWith(bytes, at, '<!--') ? this.comment(at) : this.cdata(at);
      else if (next === Byte.Question) at = this.instruction(at);
      else at = this.startTag(at);
    }
    return at;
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
    const { bytes, recorder, depth } = this;
    if (depth >= this.limits.depth) giveUp();
    const rawName = this.names.rawNameAt(start + 1);
    let flags = this.flags;
    let at = start + 1 + rawName.length;
    while (isSpace(bytes[at])) {
      const next = skipSpaces(bytes, at + 1);
      const isAtEnd = bytes[next] === Byte.Greater || bytes[next] === Byte.Slash;
      if (isAtEnd || next > at + 1 || bytes[at] !== Byte.Space) flags |= Flag.IrregularMarkup;
      at = isAtEnd ? next : this.attribute(next, rawName);
      if (!isAtEnd) flags |= this.flags;
    }
    const isEmpty = bytes[at] === Byte.Slash;
    const end = isEmpty ? at + 2 : at + 1;
    if (bytes[end - 1] !== Byte.Greater) giveUp();
    // The writer has one spelling for an empty element.
    if (!isEmpty && bytes[end] === Byte.Less && bytes[end + 1] === Byte.Slash) flags |= Flag.IrregularMarkup;
    const entry = recorder.startElement(rawName, flags, start, end);
    if (isEmpty) {
      recorder.endElement(entry, Flag.None, end);
    } else {
      this.openEntries[depth] = entry;
      this.openRawNames[depth] = rawName;
      this.depth++;
    }
    return end;
  }

  /** `Attribute ::= Name Eq AttValue` (§3.1). Sets `IrregularMarkup` unless it is spelled `name="…"`. */
  private attribute(start: number, element: RawName): number {
    const { bytes } = this;
    const rawName = this.names.rawNameAt(start);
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
    const sign = skipSpaces(bytes, start);
    const at = bytes[sign] === Byte.Equals ? skipSpaces(bytes, sign + 1) : giveUp();
    return bytes[at] === Byte.Quote || bytes[at] === Byte.Apostrophe ? at : giveUp();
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
    const { bytes } = this;
    const depth = --this.depth;
    const rawName = this.openRawNames[depth];
    const nameEnd = start + 2 + rawName.length;
    if (nameEnd >= bytes.length || !this.names.occursAt(rawName, start + 2)) giveUp();
    const at = skipSpaces(bytes, nameEnd);
    if (bytes[at] !== Byte.Greater) giveUp();
    const flags = (this.flags << Flag.ClosingShift) | (at > nameEnd ? Flag.IrregularEndTag : Flag.None);
    this.recorder.endElement(this.openEntries[depth], flags, at + 1);
    return at + 1;
  }

  /** `Comment ::= '<!--' Char* '-->'`, with no other `'--'` (§2.5). */
  private comment(start: number): number {
    const from = start + '<!--'.length;
    const end = this.charactersUntil(from, '--');
    if (this.bytes[end] !== Byte.Greater) giveUp();
    this.recorder.add(Kind.Comment | this.flags, start, from, end + 1);
    return end + 1;
  }

  /** `CDSect ::= '<![CDATA[' CData ']]>'` (§2.7). */
  private cdata(start: number): number {
    const from = startsWith(this.bytes, start, '<![CDATA[') ? start + '<![CDATA['.length : giveUp();
    const end = this.charactersUntil(from, ']]>');
    this.recorder.add(Kind.CDATA | this.flags, start, from, end);
    return end;
  }

  /** `PI ::= '<?' PITarget (S Char*)? '?>'` (§2.6). */
  private instruction(start: number): number {
    const { bytes, names } = this;
    const { text: target, length } = names.rawNameAt(start + 2);
    const from = start + 2 + length;
    const textStart = skipSpaces(bytes, from);
    const hasText = !startsWith(bytes, textStart, '?>');
    if (target.toLowerCase() === 'xml' || target.includes(':') || (hasText && textStart === from)) giveUp();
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
