// One pass over UTF-8 that checks all of it. A method scans one production from an offset, and returns the offset after
// it. It never reports a fault: it gives up, and saxes finds the fault again.
import { Kind } from '../../xml/kind.js';
import { isSpace } from '../../xml/characters.js';
import { QName } from '../../xml/qname.js';
import type { Entities } from '../dtd/entities.js';
import type { Limits } from '../settings.js';
import { STOPS, Stop, skipReference, skipWideCharacter, startsWith } from './characters.js';
import { skipSpaces } from '../../tape/values.js';
import { giveUp } from './give-up.js';
import { Byte, Mark } from '../../tape/layout.js';
import { NameTable, type Spelling } from './names.js';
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
  private readonly openSpellings: Spelling[] = [];
  private depth = 0;
  /** What was noticed in the text, value or literal that was scanned last. */
  private marks = Mark.None;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly limits: Required<Limits>,
  ) {
    this.names = new NameTable(bytes);
    this.recorder = new TapeRecorder(bytes, this.names, limits);
  }

  /** All that follows the XML declaration, which ends at `start`. */
  document(start: number, readDocType: DocTypeReader): Tape {
    const { bytes, recorder } = this;
    recorder.add(Kind.Document, 0, start, start);
    let at = this.miscellany(start);
    if (startsWith(bytes, at, '<!DOCTYPE')) {
      const { end, entities } = readDocType(at);
      this.names.attributeRules = entities.dtd.rulesWithEffect();
      recorder.expandedLength = entities.expandedLength;
      recorder.add(Kind.DocType, at, end, end);
      at = this.miscellany(end);
    }
    at = this.miscellany(bytes[at] === Byte.Less ? this.element(at) : giveUp());
    return at === bytes.length - PADDING ? recorder.finish(at) : giveUp();
  }

  /** The whitespace, comments and instructions around the root element. */
  private miscellany(start: number): number {
    const { bytes } = this;
    for (let at = skipSpaces(bytes, start); ; at = skipSpaces(bytes, at)) {
      this.marks = Mark.None;
      if (startsWith(bytes, at, '<!--')) at = this.comment(at);
      else if (startsWith(bytes, at, '<?')) at = this.instruction(at);
      else return at;
    }
  }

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

  /** Up to the next "<". */
  private text(start: number): number {
    const { bytes } = this;
    let marks = Mark.None;
    for (let at = start; ;) {
      let byte = bytes[at];
      while ((STOPS[byte] & Stop.Text) === 0) byte = bytes[++at];
      if (byte === Byte.Less) {
        this.marks = marks;
        return at;
      }
      if (byte === Byte.Return) {
        marks |= Mark.Escaped | Mark.Irregular;
        at++;
      } else if (byte === Byte.Ampersand) {
        const end = skipReference(bytes, at);
        marks |= this.referenceMarks(at, end);
        at = end;
      } else if (byte === Byte.Greater) {
        if (bytes[at - 1] === Byte.CloseBracket && bytes[at - 2] === Byte.CloseBracket) giveUp();
        marks |= Mark.Irregular;
        at++;
      } else {
        at = skipWideCharacter(bytes, at);
      }
    }
  }

  private startTag(start: number): number {
    const { bytes, recorder, depth } = this;
    if (depth >= this.limits.depth) giveUp();
    const spelling = this.names.spellingAt(start + 1);
    let marks = this.marks;
    let at = start + 1 + spelling.length;
    while (isSpace(bytes[at])) {
      const next = skipSpaces(bytes, at + 1);
      const isAtEnd = bytes[next] === Byte.Greater || bytes[next] === Byte.Slash;
      if (isAtEnd || next > at + 1 || bytes[at] !== Byte.Space) marks |= Mark.IrregularMarkup;
      at = isAtEnd ? next : this.attribute(next, spelling);
      if (!isAtEnd) marks |= this.marks;
    }
    const isEmpty = bytes[at] === Byte.Slash;
    const end = isEmpty ? at + 2 : at + 1;
    if (bytes[end - 1] !== Byte.Greater) giveUp();
    // The writer has one spelling for an empty element.
    if (!isEmpty && bytes[end] === Byte.Less && bytes[end + 1] === Byte.Slash) marks |= Mark.IrregularMarkup;
    const entry = recorder.startElement(spelling, marks, start, end);
    if (isEmpty) {
      recorder.endElement(entry, Mark.None, end);
    } else {
      this.openEntries[depth] = entry;
      this.openSpellings[depth] = spelling;
      this.depth++;
    }
    return end;
  }

  /** It leaves in `marks` what the tag should get. */
  private attribute(start: number, element: Spelling): number {
    const { bytes } = this;
    const spelling = this.names.spellingAt(start);
    const nameEnd = start + spelling.length;
    const isRegular = bytes[nameEnd] === Byte.Equals && bytes[nameEnd + 1] === Byte.Quote;
    const quote = isRegular ? nameEnd + 1 : this.equals(nameEnd);
    const end = this.value(quote + 1, bytes[quote]);
    this.marks = this.recorder.attribute(element, spelling, this.marks, quote + 1, end);
    if (!isRegular) this.marks = Mark.IrregularMarkup;
    return end + 1;
  }

  /** Up to the opening quote. */
  private equals(start: number): number {
    const { bytes } = this;
    const sign = skipSpaces(bytes, start);
    const at = bytes[sign] === Byte.Equals ? skipSpaces(bytes, sign + 1) : giveUp();
    return bytes[at] === Byte.Quote || bytes[at] === Byte.Apostrophe ? at : giveUp();
  }

  /** Up to the closing `quote`. */
  private value(start: number, quote: Byte): number {
    const { bytes } = this;
    let marks = Mark.None;
    for (let at = start; ;) {
      let byte = bytes[at];
      while ((STOPS[byte] & Stop.Value) === 0) byte = bytes[++at];
      if (byte === quote) {
        this.marks = marks;
        return at;
      }
      if (byte === Byte.Ampersand) {
        const end = skipReference(bytes, at);
        marks |= startsWith(bytes, at, '&quot;') ? Mark.Escaped : this.referenceMarks(at, end);
        at = end;
      } else if (isSpace(byte)) {
        marks |= Mark.Escaped | Mark.Irregular;
        at++;
      } else if (byte === Byte.Greater || byte === Byte.Quote || byte === Byte.Apostrophe) {
        if (byte !== Byte.Apostrophe) marks |= Mark.Irregular;
        at++;
      } else {
        at = skipWideCharacter(bytes, at);
      }
    }
  }

  /** In text, the writer uses `&lt;`, `&gt;` and `&amp;`, and no other reference. */
  private referenceMarks(start: number, end: number): Mark {
    const isRegular = end - start <= '&amp;'.length && this.bytes[start + 1] !== Byte.Hash;
    return isRegular ? Mark.Escaped : Mark.Escaped | Mark.Irregular;
  }

  private endTag(start: number): number {
    const { bytes } = this;
    const depth = --this.depth;
    const spelling = this.openSpellings[depth];
    const nameEnd = start + 2 + spelling.length;
    if (nameEnd >= bytes.length || !this.names.standsAt(spelling, start + 2)) giveUp();
    const at = skipSpaces(bytes, nameEnd);
    if (bytes[at] !== Byte.Greater) giveUp();
    const marks = (this.marks << Mark.ClosingShift) | (at > nameEnd ? Mark.IrregularEndTag : Mark.None);
    this.recorder.endElement(this.openEntries[depth], marks, at + 1);
    return at + 1;
  }

  private comment(start: number): number {
    const from = start + '<!--'.length;
    const end = this.literal(from, '--');
    if (this.bytes[end] !== Byte.Greater) giveUp();
    this.recorder.add(Kind.Comment | this.marks, start, from, end + 1);
    return end + 1;
  }

  private cdata(start: number): number {
    const from = startsWith(this.bytes, start, '<![CDATA[') ? start + '<![CDATA['.length : giveUp();
    const end = this.literal(from, ']]>');
    this.recorder.add(Kind.CDATA | this.marks, start, from, end);
    return end;
  }

  private instruction(start: number): number {
    const { bytes, names } = this;
    const { text: target, length } = names.spellingAt(start + 2);
    const from = start + 2 + length;
    const textStart = skipSpaces(bytes, from);
    const hasText = !startsWith(bytes, textStart, '?>');
    if (target.toLowerCase() === 'xml' || target.includes(':') || (hasText && textStart === from)) giveUp();
    const isRegular = hasText ? textStart === from + 1 && bytes[from] === Byte.Space : textStart === from;
    if (!isRegular) this.marks |= Mark.IrregularMarkup;
    const end = this.literal(textStart, '?>');
    this.recorder.add(Kind.Instruction | this.marks | names.nameOf(QName.get(target)).code, start, from, end);
    return end;
  }

  /** Characters up to and with `closer`. */
  private literal(start: number, closer: string): number {
    const { bytes } = this;
    for (let at = start; ;) {
      let byte = bytes[at];
      while ((STOPS[byte] & Stop.Literal) === 0) byte = bytes[++at];
      if (byte === Byte.Return) this.marks |= Mark.IrregularMarkup;
      if (startsWith(bytes, at, closer)) return at + closer.length;
      at =
        byte === Byte.Return || (byte > Byte.Space && byte < Byte.BeyondAscii) ? at + 1 : skipWideCharacter(bytes, at);
    }
  }
}
