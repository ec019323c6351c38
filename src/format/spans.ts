// Finds each piece of markup in a source. What lies between two spans is text, or a gap of layout in an element whose
// start tag has `Flag.Layout`. The formatters are two policies for those gaps. `<r>⏎<a/><!--c--></r>` has
//
//   Declaration 0–0   StartTag 0–3 with Layout   EmptyTag 4–8   Comment 8–16   EndTag 16–20   End 20–20
import { cursorAt, walk, type Cursor, type CursorHandler } from '../model/cursor.js';
import { documentParts } from '../model/navigation.js';
import type { StoredNode } from '../model/stored.js';
import { TapeCursor } from '../model/tape-cursor.js';
import { forbidsEndTag, needsEndTag } from '../model/whitespace/vocabularies.js';
import { Byte } from '../tape/layout.js';
import { decode, skipSpaces } from '../tape/values.js';
import { isSpace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { Source } from './source.js';

export const enum SpanKind {
  /** The byte order mark and the XML declaration. It comes first, even if there is neither. */
  Declaration,
  StartTag,
  EndTag,
  EmptyTag,
  /**
   * A whole element with one text, if the tape knows that its tags and its text are spelled as the writer would. Most
   * are, and then neither formatter has to look inside.
   */
  RegularElement,
  Comment,
  /** A DOCTYPE, an instruction or a CDATA section. */
  Other,
  /** The end of the input. */
  End,
}

/** On the tag that begins an element. */
export const enum Flag {
  /** Only layout stands between the children. This does not count inside an element that lacks the flag. */
  Layout = 1 << 3,
  NeedsEndTag = 1 << 4,
  ForbidsEndTag = 1 << 5,
}

const KIND_MASK = 0b111;

/** Says which elements have layout. It is asked in document order, and only about the children of those that do. */
export type LayoutPolicy = (element: Cursor, depth: number, allowsSpaces: boolean) => boolean;

export class Spans {
  count = 0;
  /** The offset of the first element that would have layout, but for a space between two children; or -1. */
  frozenBySpace = -1;
  private codes: Uint8Array;
  private offsets: Int32Array;

  constructor(
    readonly utf8: Uint8Array,
    capacity: number,
  ) {
    this.codes = new Uint8Array(capacity);
    this.offsets = new Int32Array(capacity * 2);
  }

  kind(span: number): SpanKind {
    return this.codes[span] & KIND_MASK;
  }

  has(span: number, flag: Flag): boolean {
    return (this.codes[span] & flag) !== 0;
  }

  start(span: number): number {
    return this.offsets[span * 2];
  }

  end(span: number): number {
    return this.offsets[span * 2 + 1];
  }

  /** The end tag of a start tag; any other span is its own last. */
  lastOf(span: number): number {
    for (let at = span, depth = 0; ; at++) {
      const kind = this.kind(at);
      if (kind === SpanKind.StartTag) depth++;
      else if (kind === SpanKind.EndTag) depth--;
      if (depth <= 0) return at;
    }
  }

  add(code: number, start: number, end: number): number {
    if (this.count === this.codes.length) this.grow();
    this.codes[this.count] = code;
    this.offsets[this.count * 2] = start;
    this.offsets[this.count * 2 + 1] = end;
    return this.count++;
  }

  clear(span: number, flag: Flag): void {
    this.codes[span] &= ~flag;
  }

  private grow(): void {
    const { codes, offsets } = this;
    (this.codes = new Uint8Array(codes.length * 2)).set(codes);
    (this.offsets = new Int32Array(offsets.length * 2)).set(offsets);
  }
}

export function findSpans(source: Source, policy: LayoutPolicy, spacesAreLayout: boolean): Spans {
  const { utf8, tape, document } = source;
  const spans = new Spans(utf8, tape === null ? 256 : 2 * tape.next(0));
  const finder = new SpanFinder(spans, policy, spacesAreLayout);
  spans.add(SpanKind.Declaration, 0, endOfDeclaration(utf8));
  if (tape !== null) {
    for (const part = new TapeCursor(null, tape, 0); part.next();) walk(part, part, finder);
  } else {
    for (const part of documentParts(document)) {
      const cursor = part._kind === Kind.DocType ? null : cursorAt(part, true);
      if (cursor === null) spans.add(SpanKind.Other, finder.startOfNode(part), finder.endOfNode(part));
      else walk(cursor, cursor, finder);
    }
  }
  spans.add(SpanKind.End, utf8.length, utf8.length);
  return spans;
}

class SpanFinder implements CursorHandler {
  private readonly utf8: Uint8Array;
  /** The start tags of the open elements that have layout. */
  private readonly laidOut: number[] = [];
  /** How many more elements are open inside those. */
  private inlineDepth = 0;
  /** One place in the source, as locations count and in bytes. It only moves forward. */
  private units = 0;
  private bytes = 0;

  constructor(
    private readonly spans: Spans,
    private readonly policy: LayoutPolicy,
    private readonly spacesAreLayout: boolean,
  ) {
    this.utf8 = spans.utf8;
  }

  open(element: Cursor): boolean {
    const { utf8 } = this;
    const start = this.startOf(element);
    if (utf8[start] !== Byte.Less) return false;
    const end = element instanceof TapeCursor ? element.tape.contentStart(element.entry) : endOfTag(utf8, start);
    if (element instanceof TapeCursor && isRegularElement(element)) {
      this.add(SpanKind.RegularElement, start, this.endOf(element));
      return false;
    }
    if (element.isEmpty()) {
      const name = element.name();
      const flags = needsEndTag(name) ? Flag.NeedsEndTag : forbidsEndTag(name) ? Flag.ForbidsEndTag : 0;
      const isOneTag = utf8[end - 2] === Byte.Slash;
      this.add((isOneTag ? SpanKind.EmptyTag : SpanKind.StartTag) | flags, start, end);
      if (isOneTag) return false;
    } else if (element.holdsOneText() || this.inlineDepth > 0 || !this.hasLayout(element, start)) {
      this.add(SpanKind.StartTag, start, end);
    } else {
      this.laidOut.push(this.add(SpanKind.StartTag | Flag.Layout, start, end));
      return true;
    }
    this.inlineDepth++;
    return true;
  }

  close(element: Cursor): void {
    const end = this.endOf(element);
    let start = end - 1;
    while (this.utf8[start] !== Byte.Less) start--;
    this.add(SpanKind.EndTag, start, end);
    if (this.inlineDepth > 0) this.inlineDepth--;
    else this.laidOut.pop();
  }

  leaf(leaf: Cursor): void {
    if (leaf.kind === Kind.Text) return;
    const start = this.startOf(leaf);
    if (this.utf8[start] !== Byte.Less) return;
    this.add(leaf.kind === Kind.Comment ? SpanKind.Comment : SpanKind.Other, start, this.endOf(leaf));
  }

  startOfNode(node: StoredNode): number {
    return this.toBytes(node.getLocation()!.start);
  }

  endOfNode(node: StoredNode): number {
    return this.toBytes(node.getLocation()!.end);
  }

  /** For what an entity gave, this is where the reference stands. */
  private startOf(at: Cursor): number {
    return at instanceof TapeCursor ? at.tape.start(at.entry) : this.startOfNode(at.node!);
  }

  private endOf(at: Cursor): number {
    return at instanceof TapeCursor ? at.tape.end(at.entry) : this.endOfNode(at.node!);
  }

  private hasLayout(element: Cursor, start: number): boolean {
    const { policy, spans, spacesAreLayout, laidOut } = this;
    if (policy(element, laidOut.length, spacesAreLayout)) return true;
    if (!spacesAreLayout && spans.frozenBySpace < 0 && policy(element, laidOut.length, true))
      spans.frozenBySpace = start;
    return false;
  }

  private add(code: number, start: number, end: number): number {
    const { spans, laidOut } = this;
    // The tree does not show a reference that gave markup or whitespace. Someone meant it, so it counts as text.
    if (this.inlineDepth === 0 && laidOut.length > 0 && skipSpaces(this.utf8, spans.end(spans.count - 1)) < start)
      spans.clear(laidOut[laidOut.length - 1], Flag.Layout);
    return spans.add(code, start, end);
  }

  private toBytes(units: number): number {
    while (this.units < units) {
      const lead = this.utf8[this.bytes];
      this.bytes += lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      this.units += lead < 0xf0 ? 1 : 2;
    }
    return this.bytes;
  }
}

/** The length of the byte order mark, if there is one. */
export function markLength(utf8: Uint8Array): number {
  return utf8[0] === 0xef ? 3 : 0;
}

function isRegularElement(element: TapeCursor): boolean {
  const { tape, entry } = element;
  return element.holdsOneText() && !tape.hasIrregularMarkup(entry) && !tape.hasIrregularEnding(entry);
}

function endOfDeclaration(utf8: Uint8Array): number {
  const start = markLength(utf8);
  const isDeclaration =
    isSpace(utf8[start + '<?xml'.length]) && '<?xml' === decode(utf8, start, start + '<?xml'.length);
  return isDeclaration ? utf8.indexOf(Byte.Greater) + 1 : start;
}

function endOfTag(utf8: Uint8Array, start: number): number {
  let at = start;
  for (; utf8[at] !== Byte.Greater; at++) {
    if (utf8[at] === Byte.Quote || utf8[at] === Byte.Apostrophe) at = utf8.indexOf(utf8[at], at + 1);
  }
  return at + 1;
}
