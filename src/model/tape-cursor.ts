// The cursor over what is still on a tape. Only the scanner makes a tape, so a bundle without it has none of this.
import { Byte } from '../tape/layout.js';
import type { Tape } from '../tape/tape.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import type { QName } from '../xml/qname.js';
import { Spacing, spacingOf, type ByteCollector, type Cursor, type LeafData } from './cursor.js';

export class TapeCursor implements Cursor {
  kind = Kind.Document;
  readonly node = null;
  /** The entry here. Text has none, so at a text this is the entry that follows, which may be past the last child. */
  entry = 0;
  private following: number;
  /** The entry after the last child. */
  private readonly limit: number;
  /** The offsets of the text that is here or comes next. */
  private from: number;
  private to = 0;

  /** Stands before the first child of the entry `owner`. */
  constructor(
    private readonly outer: Cursor | null,
    readonly tape: Tape,
    private readonly owner: number,
  ) {
    this.following = owner + 1;
    this.limit = tape.next(owner);
    this.from = tape.contentStart(owner);
  }

  next(): boolean {
    const { tape } = this;
    const entry = (this.entry = this.following);
    if (this.kind !== Kind.Text) {
      this.to = entry < this.limit ? tape.start(entry) : tape.contentEnd(this.owner);
      if (
        entry < this.limit ? tape.hasTextBefore(entry, this.from) : tape.hasClosingText(this.owner, this.from, this.to)
      ) {
        this.kind = Kind.Text;
        return true;
      }
    }
    if (entry === this.limit) return false;
    this.kind = tape.kind(entry);
    this.following = tape.next(entry);
    this.from = tape.end(entry);
    return true;
  }

  parent(): Cursor | null {
    return this.outer;
  }

  name(): QName {
    return this.tape.name(this.entry);
  }

  children(): Cursor {
    return new TapeCursor(this, this.tape, this.entry);
  }

  isEmpty(): boolean {
    return this.tape.isEmpty(this.entry);
  }

  holdsOneText(): boolean {
    return this.following === this.entry + 1 && !this.isEmpty();
  }

  declarations(): readonly Namespace[] {
    return this.tape.declaredBy(this.entry);
  }

  firstAttribute(): number | null {
    return this.nextAttribute(this.tape.firstAttribute(this.entry) - 1);
  }

  nextAttribute(attribute: number): number | null {
    return attribute + 1 < this.tape.firstAttribute(this.entry + 1) ? attribute + 1 : null;
  }

  attributeName(attribute: number): QName {
    return this.tape.attributeName(attribute);
  }

  attributeValue(attribute: number): string {
    return this.tape.value(attribute);
  }

  copyAttribute(attribute: number, out: ByteCollector): boolean {
    const { tape } = this;
    const start = tape.plainAttributeStart(attribute);
    if (start < 0) return false;
    out.putBytes(tape.bytes, start, tape.valueEnd(attribute) + 1);
    return true;
  }

  text(): string {
    const { tape, entry } = this;
    if (this.kind !== Kind.Text) return tape.leafText(entry);
    return entry < this.limit ? tape.textBefore(entry, this.from) : tape.closingText(this.owner, this.from, this.to);
  }

  spacing(): Spacing {
    if (this.kind !== Kind.Text) return spacingOf(this.text());
    const { bytes } = this.tape;
    let spacing = Spacing.Spaces;
    for (let at = this.from; at < this.to; at++) {
      const byte = bytes[at];
      if (byte === Byte.LineFeed || byte === Byte.Return) spacing = Spacing.Lines;
      // A reference, or a comment that was dropped.
      else if (byte > Byte.Space)
        return byte === Byte.Ampersand || byte === Byte.Less ? spacingOf(this.text()) : Spacing.Text;
    }
    return spacing;
  }

  leaf(): LeafData {
    const kind = this.kind as Kind.Text | Kind.CDATA | Kind.Comment | Kind.Instruction;
    if (kind === Kind.Instruction) return { _kind: kind, _target: this.name()._local, _text: this.text() };
    return { _kind: kind, _text: this.text() };
  }

  copyText(out: ByteCollector): boolean {
    const { tape, entry } = this;
    if (entry < this.limit ? tape.hasIrregularTextBefore(entry) : tape.hasIrregularEnding(this.owner)) return false;
    out.putBytes(tape.bytes, this.from, this.to);
    return true;
  }
}
