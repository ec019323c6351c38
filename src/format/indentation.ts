// The policy of `reindent`: each line that begins in a gap gets the indentation of its depth.
import { isLineBreak, widthOf, type Shift } from '../model/whitespace/lines.js';
import { Byte } from '../tape/layout.js';
import { decode } from '../tape/values.js';
import type { TextBuffer } from '../write/sinks/text-buffer.js';
import { Flag, SpanKind, markLength, type Spans } from './spans.js';

/** An open element that has layout. */
interface Parent {
  /** The line on which it begins: its indentation in the source, and the level that it gets. */
  readonly lineIndent: string;
  readonly lineLevel: number;
  level: number;
  hasLines: boolean;
}

type Counts = Map<string, number>;

/** `unit` is one level of indentation, or `null` to follow the source. */
export function writeReindented(spans: Spans, unit: string | null, out: TextBuffer): void {
  const continued = continuedComments(spans);
  const steps = stepsIn(spans, continued);
  const oldUnit = mostCommon(steps, (step) => step !== '') ?? unit ?? '  ';
  // Property lists and many stylesheets keep the root's children at the margin. Another unit asks for a new style.
  const isFlush =
    (unit ?? oldUnit) === oldUnit && mostCommon(steps.slice(1, 2)) === '' && Boolean(mostCommon(steps.slice(2, 3)));
  new Reindenter(spans, continued, oldUnit, unit ?? oldUnit, isFlush, out).write();
}

class Reindenter {
  private readonly utf8: Uint8Array;
  private readonly parents: Parent[] = [{ lineIndent: '', lineLevel: -1, level: -1, hasLines: true }];
  private readonly indents: string[] = [];
  /** The source before this offset has been dealt with. */
  private done = 0;
  /** The last line that began in a gap: its indentation in the source, and the level that it gets. */
  private lineIndent = '';
  private lineLevel = 0;
  /** Whether that line has moved, and no other has begun since in a text or a comment. */
  private hasMoved = false;

  constructor(
    private readonly spans: Spans,
    private readonly continued: ReadonlySet<number>,
    private readonly oldUnit: string,
    private readonly unit: string,
    private readonly isFlush: boolean,
    private readonly out: TextBuffer,
  ) {
    this.utf8 = spans.utf8;
  }

  write(): void {
    const { spans, parents } = this;
    for (let span = 1; span < spans.count; span++) {
      const kind = spans.kind(span);
      if (kind === SpanKind.Comment && this.continued.has(span)) this.alignComment(span);
      else this.gapBefore(span);
      if (kind === SpanKind.RegularElement || kind === SpanKind.Comment || kind === SpanKind.Other) {
        this.passVerbatim(spans.start(span), span);
        continue;
      }
      this.moveLines(spans.start(span), spans.end(span));
      if (kind === SpanKind.EndTag) {
        parents.pop();
      } else if (spans.has(span, Flag.Layout)) {
        const { lineIndent, lineLevel } = this;
        parents.push({ lineIndent, lineLevel, level: this.childLevel(), hasLines: false });
      } else {
        const from = spans.end(span);
        span = spans.lastOf(span);
        this.passVerbatim(from, span);
      }
    }
    this.skip(this.utf8.length, this.utf8.length);
  }

  private childLevel(): number {
    const { parents } = this;
    return parents[parents.length - 1].level + (this.isFlush && parents.length === 2 ? 0 : 1);
  }

  private gapBefore(span: number): void {
    const { spans, utf8 } = this;
    const from = spans.end(span - 1);
    const to = spans.start(span);
    const lineStart = startOfIndent(utf8, to);
    const kind = spans.kind(span);
    if (!isLineBreak(utf8[lineStart - 1])) {
      if (kind === SpanKind.End || lineStart === markLength(utf8)) this.skip(lineStart, to);
      if (lineStart === markLength(utf8)) this.beginLine(decode(utf8, lineStart, to), 0);
      return;
    }
    const indent = decode(utf8, lineStart, to);
    const parent = this.parents[this.parents.length - 1];
    // After `<a><b>` on one line, some files go in by one level and others by two.
    if (!parent.hasLines && kind !== SpanKind.EndTag && indent === parent.lineIndent + this.oldUnit)
      parent.level = parent.lineLevel;
    parent.hasLines = true;
    this.beginLine(indent, kind === SpanKind.EndTag ? parent.level : this.childLevel());
    this.dropTrailingSpaces(from, lineStart);
    if (!this.hasMoved) return;
    this.skip(lineStart, to);
    this.out.put(this.indents[this.lineLevel]);
  }

  private beginLine(indent: string, level: number): void {
    this.lineIndent = indent;
    this.lineLevel = level;
    this.hasMoved = indent !== (this.indents[level] ??= this.unit.repeat(level));
  }

  private dropTrailingSpaces(from: number, to: number): void {
    const { utf8 } = this;
    for (let at = from; at < to; at++) {
      const end = endOfIndent(utf8, at);
      // Without the spaces between them, a carriage return and a line feed would be one line break.
      if (end > at && (utf8[at - 1] !== Byte.Return || utf8[end] !== Byte.LineFeed)) this.skip(at, end);
      at = end;
    }
  }

  private alignComment(span: number): void {
    const from = this.spans.end(span - 1);
    this.skip(from, endOfIndent(this.utf8, from));
    this.moveLines(from, this.spans.start(span));
  }

  /** Moves the lines that begin in a tag as far as its first has moved. Those that begin in a value are part of it. */
  private moveLines(from: number, to: number): void {
    if (!this.hasMoved) return;
    const { utf8 } = this;
    for (let at = from, quote = 0; at < to; at++) {
      const byte = utf8[at];
      if (byte > Byte.Apostrophe) continue;
      if (byte === quote) quote = 0;
      else if (quote !== 0) continue;
      else if (byte === Byte.Quote || byte === Byte.Apostrophe) quote = byte;
      else if (isLineBreak(byte)) this.moveLine(at + 1);
    }
  }

  private moveLine(start: number): void {
    const end = endOfIndent(this.utf8, start);
    if (isLineBreak(this.utf8[end])) return;
    this.skip(start, end);
    this.out.put(moved(decode(this.utf8, start, end), { from: this.lineIndent, to: this.indents[this.lineLevel] }));
  }

  /** From an offset to the end of the span `last`. */
  private passVerbatim(from: number, last: number): void {
    const { spans, utf8 } = this;
    const to = spans.end(last);
    // Only markup on the same line needs to know, and a comment that stands under this one.
    const matters = !isLineBreak(utf8[to]) || spans.kind(last + 1) === SpanKind.Comment;
    if (this.hasMoved && matters && hasLineBreakIn(utf8, from, to)) this.hasMoved = false;
  }

  /** Copies the source up to `from`, and leaves out what lies between that and `to`. */
  private skip(from: number, to: number): void {
    this.out.putBytes(this.utf8, this.done, from);
    this.done = to;
  }
}

/** The comments that go on from one at the end of the line above, in the same column. */
function continuedComments(spans: Spans): Set<number> {
  const { utf8 } = spans;
  const continued = new Set<number>();
  let trailing = -1;
  for (let span = 1, depth = 0; span < spans.count; span++) {
    const kind = spans.kind(span);
    if (kind === SpanKind.StartTag) depth++;
    else if (kind === SpanKind.EndTag) depth--;
    if (kind !== SpanKind.Comment || depth === 0) continue;
    const [from, to] = [spans.end(span - 1), spans.start(span)];
    if (hasLineBreakIn(utf8, from, to)) {
      if (trailing !== span - 1 || !isOneLineBreak(utf8, endOfIndent(utf8, from), startOfIndent(utf8, to))) continue;
      if (columnOf(utf8, spans.start(trailing)) !== columnOf(utf8, to)) continue;
      continued.add(span);
    }
    trailing = span;
  }
  return continued;
}

/** By depth, how often a line adds each step to the indentation of a parent that begins a line itself. */
function stepsIn(spans: Spans, continued: ReadonlySet<number>): Counts[] {
  const { utf8 } = spans;
  const steps: Counts[] = [new Map<string, number>()];
  const parents: (string | null)[] = [null];
  for (let span = 1; span < spans.count; span++) {
    const kind = spans.kind(span);
    if (kind === SpanKind.EndTag) {
      parents.pop();
      continue;
    }
    const lineStart = startOfIndent(utf8, spans.start(span));
    const beginsLine = isLineBreak(utf8[lineStart - 1]) && !(kind === SpanKind.Comment && continued.has(span));
    const indent = beginsLine ? decode(utf8, lineStart, spans.start(span)) : null;
    const depth = parents.length - 1;
    const outer = parents[depth];
    if (outer !== null && indent?.startsWith(outer)) {
      const step = indent.slice(outer.length);
      steps[depth].set(step, (steps[depth].get(step) ?? 0) + 1);
    }
    if (spans.has(span, Flag.Layout)) {
      parents.push(depth === 0 ? (indent ?? '') : indent);
      steps[depth + 1] ??= new Map();
    } else {
      span = spans.lastOf(span);
    }
  }
  return steps;
}

function mostCommon(tables: readonly Counts[], counts = (_step: string): boolean => true): string | undefined {
  const totals: Counts = new Map();
  for (const table of tables)
    for (const [step, n] of table) if (counts(step)) totals.set(step, (totals.get(step) ?? 0) + n);
  return [...totals].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function moved(indent: string, { from, to }: Shift): string {
  // A tab after spaces has no fixed width, so only columns can keep such lines aligned.
  const extra = indent.startsWith(from) ? indent.slice(from.length) : null;
  if (extra !== null && (!extra.includes('\t') || !(from + to).includes(' '))) return to + extra;
  const columns = widthOf(indent) - widthOf(from);
  return columns < 0 ? ' '.repeat(Math.max(0, widthOf(to) + columns)) : to + ' '.repeat(columns);
}

function startOfIndent(utf8: Uint8Array, end: number): number {
  let at = end;
  while (at > 0 && (utf8[at - 1] === Byte.Space || utf8[at - 1] === Byte.Tab)) at--;
  return at;
}

function endOfIndent(utf8: Uint8Array, start: number): number {
  let at = start;
  while (utf8[at] === Byte.Space || utf8[at] === Byte.Tab) at++;
  return at;
}

function hasLineBreakIn(utf8: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (isLineBreak(utf8[at])) return true;
  return false;
}

function isOneLineBreak(utf8: Uint8Array, from: number, to: number): boolean {
  return to - from === (utf8[from] === Byte.Return && utf8[from + 1] === Byte.LineFeed ? 2 : 1);
}

function columnOf(utf8: Uint8Array, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(utf8[start - 1])) start--;
  return widthOf(decode(utf8, start, offset));
}
