import { isSpace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import type { QName } from '../xml/qname.js';
import { isTypeAttribute } from '../xml/schema-instance.js';
import { AttributeField, Byte, Code, Field, Flag } from './layout.js';
import { decode, decodeAroundComments, decodeLiteral, decodeText, decodeValue, skipSpaces } from './values.js';

const KIND_AND_FLAGS = (1 << Code.NameShift) - 1;
const NO_DECLARATIONS: readonly Namespace[] = [];
/** A longer value is not decoded just to be compared, since each query would decode it again. */
const LONGEST_COMPARED = 256;

/** Reads names, offsets and values from the tape of a well-formed document. `layout.ts` shows the format. */
export class Tape {
  /** Whether `xsi:type` is among the names. */
  readonly hasTypeAttribute: boolean;

  constructor(
    readonly bytes: Uint8Array,
    private readonly entries: Int32Array,
    private readonly attributes: Int32Array,
    /** The names of elements, attributes and instructions, by number. */
    private readonly names: readonly QName[],
    /** By entry, for the elements that declare namespaces. */
    readonly declarations: ReadonlyMap<number, readonly Namespace[]>,
    private readonly defaults: readonly string[],
    /** Where each text with ignored comments in it starts, by its end. */
    private readonly commentedTexts: ReadonlyMap<number, number>,
  ) {
    this.hasTypeAttribute = names.some(isTypeAttribute);
  }

  kind(entry: number): Kind {
    return this.code(entry) & Code.KindMask;
  }

  name(entry: number): QName {
    return this.names[this.code(entry) >> Code.NameShift];
  }

  start(entry: number): number {
    return this.entries[entry * Field.Count + Field.Start];
  }

  /** Just past an element's start tag. */
  contentStart(entry: number): number {
    return this.entries[entry * Field.Count + Field.ContentStart];
  }

  /** At an element's end tag; for an empty-element tag, at its end. */
  contentEnd(entry: number): number {
    let at = this.end(entry);
    if (at !== this.contentStart(entry)) while (this.bytes[--at] !== Byte.Less);
    return at;
  }

  end(entry: number): number {
    return this.entries[entry * Field.Count + Field.End];
  }

  /** The entry after this one and all that it holds. */
  next(entry: number): number {
    return this.entries[entry * Field.Count + Field.Next];
  }

  /** Whether an element has no child nodes. */
  isEmpty(entry: number): boolean {
    if (this.code(entry) & Flag.ClosingDropped) return this.next(entry) === entry + 1;
    const start = this.contentStart(entry);
    return start === this.end(entry) || (this.bytes[start] === Byte.Less && this.bytes[start + 1] === Byte.Slash);
  }

  declaredBy(entry: number): readonly Namespace[] {
    return this.code(entry) & Flag.Declares ? this.declarations.get(entry)! : NO_DECLARATIONS;
  }

  /** Where the text that ends at `end` begins. `previous` is the last entry that starts before it. */
  textStart(end: number, previous: number): number {
    if (this.kind(previous) === Kind.Element && this.end(previous) > end) return this.contentStart(previous);
    const known = this.commentedTexts.size > 0 ? this.commentedTexts.get(end) : undefined;
    if (known !== undefined) return known;
    // End tags may follow that entry, and the last of them ends at the first ">" after its "<".
    const earliest = this.end(previous);
    let at = end - 1;
    while (at >= earliest && this.bytes[at] !== Byte.Less) at--;
    if (at >= earliest) while (this.bytes[at] !== Byte.Greater) at++;
    return at + 1;
  }

  /** Whether the source from `start` up to `entry` is a text node. */
  hasTextBefore(entry: number, start: number): boolean {
    return start < this.start(entry) && (this.code(entry) & Flag.Dropped) === 0;
  }

  /** The text from `start` up to `entry`; `''` if it was dropped. */
  textBefore(entry: number, start: number): string {
    return this.text(start, this.start(entry), this.code(entry));
  }

  /** Whether the source from `start` up to the end tag of `entry`, which stands at `end`, is a text node. */
  hasClosingText(entry: number, start: number, end: number): boolean {
    return start < end && (this.code(entry) & Flag.ClosingDropped) === 0;
  }

  closingText(entry: number, start: number, end: number): string {
    return this.text(start, end, this.code(entry) >> Flag.ClosingShift);
  }

  /** The text of a comment, a CDATA section or an instruction. */
  leafText(entry: number): string {
    const [start, end] = [this.contentStart(entry), this.end(entry)];
    // A section's "]]>" is as long as a comment's "-->".
    if (this.kind(entry) !== Kind.Instruction) return decodeLiteral(this.bytes, start, end - '-->'.length);
    return decodeLiteral(this.bytes, skipSpaces(this.bytes, start), end - '?>'.length);
  }

  /** The attributes of `entry` are numbered from here up to the first of the entry after it. */
  firstAttribute(entry: number): number {
    return this.entries[entry * Field.Count + Field.FirstAttribute];
  }

  attributeName(attribute: number): QName {
    return this.names[this.attributeCode(attribute) >> Code.NameShift];
  }

  /** Whether the attribute comes from the DTD, and so has no offsets. */
  isDefaulted(attribute: number): boolean {
    return (this.attributeCode(attribute) & Flag.Defaulted) !== 0;
  }

  /** At the attribute's name. */
  attributeStart(attribute: number): number {
    const { bytes } = this;
    let at = this.valueStart(attribute) - 1;
    while (bytes[--at] !== Byte.Equals);
    while (isSpace(bytes[--at]));
    while (!isSpace(bytes[--at]));
    return at + 1;
  }

  valueStart(attribute: number): number {
    return this.attributes[attribute * AttributeField.Count + AttributeField.Start];
  }

  valueEnd(attribute: number): number {
    return this.attributes[attribute * AttributeField.Count + AttributeField.End];
  }

  value(attribute: number): string {
    const code = this.attributeCode(attribute);
    const start = this.valueStart(attribute);
    return code & Flag.Defaulted
      ? this.defaults[start]
      : decodeValue(this.bytes, start, this.valueEnd(attribute), code);
  }

  /** `false` only if the value is another. Most attributes that differ are told without making a string. */
  mayHaveValue(attribute: number, wanted: string): boolean {
    const code = this.attributeCode(attribute);
    const start = this.valueStart(attribute);
    const length = code & Flag.Defaulted ? 0 : this.valueEnd(attribute) - start;
    if ((code & (Flag.Escaped | Flag.Irregular)) === 0) {
      if (length < wanted.length) return false;
      for (let i = 0; i < length && this.bytes[start + i] < Byte.BeyondAscii; i++) {
        if (this.bytes[start + i] !== wanted.charCodeAt(i)) return false;
      }
    }
    return length > LONGEST_COMPARED || this.value(attribute) === wanted;
  }

  /** The attribute of `entry` with this expanded name, or -1. */
  findAttribute(entry: number, name: QName): number {
    for (let at = this.firstAttribute(entry), end = this.firstAttribute(entry + 1); at < end; at++) {
      if (this.attributeName(at)._expanded === name) return at;
    }
    return -1;
  }

  /** The first element among the entries from `from` up to `to` with this expanded name, or any; else `to`. */
  findElement(from: number, to: number, name: QName | null): number {
    const { entries, names } = this;
    for (let entry = from; entry < to; entry++) {
      const code = entries[entry * Field.Count + Field.Code];
      if ((code & Code.KindMask) !== Kind.Element) continue;
      if (name === null || names[code >> Code.NameShift]._expanded === name) return entry;
    }
    return to;
  }

  /** Whether an element's content is spelled like that of `entry` on `other`, and was read with the same result. */
  hasSameContent(own: number, other: Tape, entry: number): boolean {
    const start = this.contentStart(own);
    const end = this.contentEnd(own);
    const byteShift = other.contentStart(entry) - start;
    const shift = entry - own;
    if (other.contentEnd(entry) !== end + byteShift || other.next(entry) !== this.next(own) + shift) return false;
    if ((this.code(own) ^ other.code(entry)) & Flag.ClosingDropped) return false;
    const [left, right] = [this.bytes, other.bytes];
    for (let at = start; at < end; at++) if (left[at] !== right[at + byteShift]) return false;
    // Namespaces, the DTD and the reader's settings may have made something else of the same bytes.
    for (let at = own + 1; at < this.next(own); at++) if (!this.hasSameEntry(at, other, at + shift)) return false;
    return true;
  }

  // What follows says where the source is not what the XML writer would write.

  hasIrregularTextBefore(entry: number): boolean {
    return (this.code(entry) & Flag.Irregular) !== 0;
  }

  /** Of an element, this is the start tag. */
  hasIrregularMarkup(entry: number): boolean {
    return (this.code(entry) & Flag.IrregularMarkup) !== 0;
  }

  /** In the end tag, or the text before it. */
  hasIrregularEnding(entry: number): boolean {
    return (this.code(entry) & (Flag.ClosingIrregular | Flag.IrregularEndTag)) !== 0;
  }

  /** The offset of the attribute if it is spelled `name="value"`, with an ASCII name and no reference; else -1. */
  plainAttributeStart(attribute: number): number {
    if (this.attributeCode(attribute) & (Flag.Escaped | Flag.Irregular)) return -1;
    const { bytes } = this;
    const quote = this.valueStart(attribute) - 1;
    const start = quote - 1 - this.attributeName(attribute)._qualified.length;
    const isPlain = bytes[quote] === Byte.Quote && bytes[quote - 1] === Byte.Equals && bytes[quote - 2] > Byte.Space;
    return isPlain && bytes[start - 1] <= Byte.Space ? start : -1;
  }

  hasPrefixedAttribute(entry: number): boolean {
    return (this.code(entry) & Flag.HasPrefixedAttribute) !== 0;
  }

  private hasSameEntry(own: number, other: Tape, entry: number): boolean {
    if ((this.code(own) ^ other.code(entry)) & KIND_AND_FLAGS) return false;
    if (this.kind(own) !== Kind.Element) return true;
    const end = this.firstAttribute(own + 1);
    const shift = other.firstAttribute(entry) - this.firstAttribute(own);
    if (this.name(own) !== other.name(entry) || other.firstAttribute(entry + 1) !== end + shift) return false;
    for (let at = this.firstAttribute(own); at < end; at++) {
      if ((this.attributeCode(at) ^ other.attributeCode(at + shift)) & KIND_AND_FLAGS) return false;
      if (this.attributeName(at) !== other.attributeName(at + shift)) return false;
      if (this.isDefaulted(at) && this.value(at) !== other.value(at + shift)) return false;
    }
    return true;
  }

  private text(start: number, end: number, flags: Flag): string {
    if (flags & Flag.Dropped) return '';
    if ((flags & Flag.Escaped) === 0) return decode(this.bytes, start, end);
    return (this.commentedTexts.has(end) ? decodeAroundComments : decodeText)(this.bytes, start, end);
  }

  private code(entry: number): number {
    return this.entries[entry * Field.Count + Field.Code];
  }

  private attributeCode(attribute: number): number {
    return this.attributes[attribute * AttributeField.Count + AttributeField.Code];
  }
}
