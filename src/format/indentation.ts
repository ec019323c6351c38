// Gives each line of markup the indentation of its depth.
import { indentBefore, hasLineBreak, widthOf, type Shift } from '../model/whitespace/lines.js';
import { SpanKind, type Span } from './spans.js';

/** A line's indentation in the source, and the level that it gets. */
interface Line {
  readonly indent: string;
  readonly level: number;
}

/** An open element, with the line on which it begins. */
interface Parent {
  readonly line: Line;
  level: number;
  hasLines: boolean;
}

/**
 * Joins the spans again. `unit` is one level of indentation, or `null` to follow the source. Then, if the root
 * `mayBeFlush`, its children stay at the margin where most of them are.
 */
export function reindented(spans: readonly Span[], unit: string | null, mayBeFlush: boolean): string {
  const steps = stepsIn(spans);
  const oldUnit = mostCommon(steps.flat().filter((step) => step !== '')) ?? unit ?? '  ';
  const isFlush =
    mayBeFlush && unit === null && mostCommon(steps[1] ?? []) === '' && steps[2]?.some((step) => step !== '');
  const parents: Parent[] = [{ line: { indent: '', level: -1 }, level: -1, hasLines: true }];
  let line: Line = { indent: '', level: 0 };
  let shift: Shift | null = null;
  let out = '';
  const levelIn = (parent: Parent): number => parent.level + (isFlush && parent === parents[1] ? 0 : 1);
  for (const { kind, text } of spans) {
    const parent = parents.at(-1)!;
    if (kind === SpanKind.Verbatim) {
      if (hasLineBreak(text)) shift = null;
      out += text;
    } else if (kind === SpanKind.Alignment) {
      out += shiftedTag(text.replace(/^[ \t]+/, ''), shift);
    } else if (kind === SpanKind.Gap || kind === SpanKind.ClosingGap) {
      const indent = indentBefore(text) ?? (out === '' || out === '\ufeff' ? text : null);
      if (indent !== null) {
        // After `<a><b>` on one line, some files go in by one level and others by two.
        if (!parent.hasLines && kind === SpanKind.Gap && indent === parent.line.indent + oldUnit)
          parent.level = parent.line.level;
        parent.hasLines = true;
        line = { indent, level: kind === SpanKind.Gap ? levelIn(parent) : parent.level };
        shift = { from: indent, to: (unit ?? oldUnit).repeat(line.level) };
      }
      // Without the spaces between them, a carriage return and a line feed would be one line break.
      out += indent === null ? text : text.replace(/(\r[ \t]+\n)|[ \t]+/g, '$1') + shift!.to;
    } else {
      if (kind === SpanKind.OpeningTag) parents.push({ line, level: levelIn(parent), hasLines: false });
      if (kind === SpanKind.EndTag) parents.pop();
      out += shiftedTag(text, shift);
    }
  }
  const last = spans.at(-1)!;
  return last.kind === SpanKind.Gap && !hasLineBreak(last.text) ? out.slice(0, -last.text.length) : out;
}

/** By depth, what each line adds to the indentation of a parent that begins a line itself. */
function stepsIn(spans: readonly Span[]): string[][] {
  const steps: string[][] = [];
  const parents: (string | null)[] = [];
  let indent: string | null = null;
  for (const { kind, text } of spans) {
    if (kind === SpanKind.OpeningTag) parents.push(parents.length === 0 ? (indent ?? '') : indent);
    if (kind === SpanKind.EndTag) parents.pop();
    indent = kind === SpanKind.Gap ? indentBefore(text) : null;
    const outer = parents.at(-1) ?? null;
    if (outer !== null && indent?.startsWith(outer)) (steps[parents.length] ??= []).push(indent.slice(outer.length));
  }
  return steps;
}

function mostCommon(steps: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const step of steps) counts.set(step, (counts.get(step) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Moves the lines that begin between the attributes. Those that begin in a value are part of it. */
function shiftedTag(tag: string, shift: Shift | null): string {
  if (shift === null || shift.from === shift.to) return tag;
  return tag.replace(
    /("[^"]*"|'[^']*')|(?<=[\r\n])[ \t]*(?![ \t\r\n])/g,
    (indent, value?: string) => value ?? moved(indent, shift),
  );
}

function moved(indent: string, { from, to }: Shift): string {
  // A tab after spaces has no fixed width, so only columns can keep such lines aligned.
  const extra = indent.startsWith(from) ? indent.slice(from.length) : null;
  if (extra !== null && (!extra.includes('\t') || !(from + to).includes(' '))) return to + extra;
  const columns = widthOf(indent) - widthOf(from);
  return columns < 0 ? ' '.repeat(Math.max(0, widthOf(to) + columns)) : to + ' '.repeat(columns);
}
