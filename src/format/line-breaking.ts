// The policy of `reformat`: each gap becomes one line break and the indentation of its depth, and tags get one spelling.
import type { OutputFormat } from '../model/output-format.js';
import { isLineBreak } from '../model/whitespace/lines.js';
import { Byte } from '../tape/layout.js';
import { decode, skipSpaces } from '../tape/values.js';
import { LineStarts } from '../write/line-starts.js';
import type { TextBuffer } from '../write/sinks/text-buffer.js';
import type { ReformatOptions } from './options.js';
import { Flag, SpanKind, markLength, type Spans } from './spans.js';

/** The bytes that are spelled anew, besides line breaks. All others are copied, so references stay as they are. */
const enum Escapes {
  None,
  /** `>` */
  InText,
  /** `>` and `"` */
  InValue,
}

/** The offsets of an attribute's name, and of its value between the quotes. */
const enum Offset {
  NameStart,
  NameEnd,
  ValueStart,
  ValueEnd,
  Count,
}

export class LineBreaker {
  private readonly utf8: Uint8Array;
  private readonly lineEnd: string;
  private readonly lineStarts: LineStarts;
  private readonly isCompact: boolean;
  private readonly wrapWidth: number;
  private level = 0;
  /** Of the tag that was scanned last. */
  private readonly attributes: number[] = [];
  private attributesLength = 0;
  private nameEnd = 0;
  /** Past the `>` of a start tag. */
  private tagEnd = 0;
  private hasDeclarations = false;

  constructor(
    private readonly spans: Spans,
    private readonly format: OutputFormat,
    private readonly emptyElements: ReformatOptions['emptyElements'],
    private readonly out: TextBuffer,
  ) {
    this.utf8 = spans.utf8;
    this.lineEnd = firstLineEnd(spans.utf8);
    this.lineStarts = new LineStarts(this.lineEnd, format.getIndent());
    this.isCompact = format.isCompact();
    this.wrapWidth = this.isCompact ? 0 : format.getAttributeWrapWidth();
  }

  /** `declaration` is the one to write, or `''`. */
  write(declaration: string): void {
    const { spans, out } = this;
    out.putBytes(this.utf8, 0, markLength(this.utf8));
    if (declaration !== '') out.put(declaration.split(/\r\n?|\n/).join(this.lineEnd) + this.lineEnd);
    for (let span = 1; span < spans.count; span++) {
      const isEndTag = spans.kind(span) === SpanKind.EndTag;
      if (isEndTag) this.level--;
      if (span > 1 && !this.isCompact) this.lineStarts.put(out, this.level);
      if (spans.has(span, Flag.Layout)) {
        this.markup(span, true);
        this.level++;
        continue;
      }
      const last = spans.lastOf(span);
      for (span = this.markup(span, true); span < last;) {
        this.copy(spans.end(span), spans.start(span + 1), Escapes.InText);
        span = this.markup(span + 1, false);
      }
    }
  }

  /** Returns the last span that it has dealt with. */
  private markup(span: number, beginsLine: boolean): number {
    const { spans } = this;
    const kind = spans.kind(span);
    if (kind === SpanKind.EmptyTag) return this.emptyElement(span, span, beginsLine);
    if (kind === SpanKind.RegularElement) this.regularElement(span, beginsLine);
    else if (kind === SpanKind.EndTag) this.endTag(span);
    else if (kind !== SpanKind.StartTag) this.copy(spans.start(span), spans.end(span), Escapes.None);
    else if (spans.kind(span + 1) === SpanKind.EndTag && spans.start(span + 1) === spans.end(span))
      return this.emptyElement(span, span + 1, beginsLine);
    else this.startTag(span, '>', beginsLine);
    return span;
  }

  private regularElement(span: number, beginsLine: boolean): void {
    const { spans } = this;
    const mayWrap = beginsLine && this.wrapWidth > 0;
    if (mayWrap) this.startTag(span, '>', true);
    const from = mayWrap ? this.tagEnd : spans.start(span);
    if (this.lineEnd === '\n') this.out.putBytes(this.utf8, from, spans.end(span));
    else this.copy(from, spans.end(span), Escapes.None);
  }

  private emptyElement(span: number, last: number, beginsLine: boolean): number {
    const { spans, emptyElements: style } = this;
    // XHTML may be read as HTML, where `<script/>` does not end and `</br>` is a second break.
    const isPair =
      last > span
        ? style === 'keep' ||
          spans.has(span, Flag.NeedsEndTag) ||
          (style === 'pair' && !spans.has(span, Flag.ForbidsEndTag))
        : style === 'pair' && !spans.has(span, Flag.ForbidsEndTag);
    const isSpaced =
      style === 'spaced' || (style === 'keep' && this.utf8[spans.end(span) - '/>'.length - 1] <= Byte.Space);
    this.startTag(span, isPair ? '>' : isSpaced ? ' />' : '/>', beginsLine);
    if (isPair) {
      this.out.put('</');
      this.out.putBytes(this.utf8, spans.start(span) + 1, this.nameEnd);
      this.out.putCode(Byte.Greater);
    }
    return last;
  }

  private endTag(span: number): void {
    let end = this.spans.end(span) - 1;
    while (this.utf8[end - 1] <= Byte.Space) end--;
    this.out.putBytes(this.utf8, this.spans.start(span), end);
    this.out.putCode(Byte.Greater);
  }

  private startTag(span: number, ending: string, beginsLine: boolean): void {
    const { out, format } = this;
    const start = this.spans.start(span);
    const before = out.length;
    this.scanTag(start);
    this.putTag(start, ' ', ' ', ending);
    if (!beginsLine || this.wrapWidth === 0 || this.attributesLength <= Offset.Count) return;
    if (widestLine(out.textFrom(before), format.getIndent().length * this.level) <= this.wrapWidth) return;
    out.length = before;
    if (!format.isAlignAttributes())
      return this.putTag(start, this.lineStarts.text(this.level + 1), this.lineStarts.text(this.level + 1), ending);
    const width = decode(this.utf8, start, this.nameEnd).length + 1;
    this.putTag(start, ' ', this.lineStarts.text(this.level) + ' '.repeat(width), ending);
  }

  /** `STag ::= '<' Name (S Attribute)* S? '>'`, or `EmptyElemTag`. The reader has checked it. */
  private scanTag(start: number): void {
    const { utf8, attributes } = this;
    let at = (this.nameEnd = endOfName(utf8, start + 1));
    let length = 0;
    this.hasDeclarations = false;
    while (utf8[(at = skipSpaces(utf8, at))] !== Byte.Greater && utf8[at] !== Byte.Slash) {
      attributes[length + Offset.NameStart] = at;
      attributes[length + Offset.NameEnd] = at = endOfName(utf8, at);
      while (utf8[at] !== Byte.Quote && utf8[at] !== Byte.Apostrophe) at++;
      const quote = utf8[at++];
      attributes[length + Offset.ValueStart] = at;
      while (utf8[at] !== quote) at++;
      attributes[length + Offset.ValueEnd] = at++;
      this.hasDeclarations ||= this.isDeclaration(length);
      length += Offset.Count;
    }
    this.attributesLength = length;
    this.tagEnd = at + 1;
  }

  private isDeclaration(attribute: number): boolean {
    const start = this.attributes[attribute + Offset.NameStart];
    if (this.utf8[start] !== Byte.LowerX) return false;
    const name = decode(this.utf8, start, this.attributes[attribute + Offset.NameEnd]);
    return name === 'xmlns' || name.startsWith('xmlns:');
  }

  /** Namespace declarations come first, as in all that the writer writes. */
  private putTag(start: number, firstSeparator: string, separator: string, ending: string): void {
    const { out, attributesLength, hasDeclarations } = this;
    out.putBytes(this.utf8, start, this.nameEnd);
    let count = 0;
    for (let at = 0; hasDeclarations && at < attributesLength; at += Offset.Count) {
      if (this.isDeclaration(at)) this.putAttribute(at, count++ === 0 ? firstSeparator : separator);
    }
    for (let at = 0; at < attributesLength; at += Offset.Count) {
      if (!hasDeclarations || !this.isDeclaration(at))
        this.putAttribute(at, count++ === 0 ? firstSeparator : separator);
    }
    out.put(ending);
  }

  private putAttribute(at: number, separator: string): void {
    const { out, attributes } = this;
    out.put(separator);
    out.putBytes(this.utf8, attributes[at + Offset.NameStart], attributes[at + Offset.NameEnd]);
    out.putCode(Byte.Equals);
    out.putCode(Byte.Quote);
    this.copy(attributes[at + Offset.ValueStart], attributes[at + Offset.ValueEnd], Escapes.InValue);
    out.putCode(Byte.Quote);
  }

  private copy(from: number, to: number, escapes: Escapes): void {
    const { utf8, out } = this;
    let done = from;
    for (let at = from; at < to; at++) {
      const byte = utf8[at];
      if (byte > Byte.Greater) continue;
      let spelling: string;
      if (isLineBreak(byte)) spelling = this.lineEnd;
      else if (byte === Byte.Greater && escapes !== Escapes.None) spelling = '&gt;';
      else if (byte === Byte.Quote && escapes === Escapes.InValue) spelling = '&quot;';
      else continue;
      out.putBytes(utf8, done, at);
      out.put(spelling);
      if (byte === Byte.Return && utf8[at + 1] === Byte.LineFeed) at++;
      done = at + 1;
    }
    out.putBytes(utf8, done, to);
  }
}

function endOfName(utf8: Uint8Array, start: number): number {
  for (let at = start; ; at++) {
    const byte = utf8[at];
    if (byte <= Byte.Space || byte === Byte.Equals || byte === Byte.Greater || byte === Byte.Slash) return at;
  }
}

/** A tag has several lines if one of its values does. */
function widestLine(tag: string, indent: number): number {
  return tag.split(/[\r\n]/).reduce((widest, line, i) => Math.max(widest, line.length + (i === 0 ? indent : 0)), 0);
}

function firstLineEnd(utf8: Uint8Array): string {
  let at = 0;
  while (at < utf8.length && !isLineBreak(utf8[at])) at++;
  return utf8[at] !== Byte.Return ? '\n' : utf8[at + 1] === Byte.LineFeed ? '\r\n' : '\r';
}
