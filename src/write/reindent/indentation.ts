// Gives each line of markup the indentation of its depth.
import { hasLineBreak, indentBefore, type Shift } from '../lossless/whitespace.js';
import { Role, type Stretch } from './stretches.js';

const TAB_WIDTH = 8;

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

/** Joins the stretches again. `unit` is one level of indentation, or `null` for the source's own. */
export function reindented(stretches: readonly Stretch[], unit: string | null): string {
  const oldUnit = usualStep(stretches) ?? unit ?? '  ';
  const parents: Parent[] = [{ line: { indent: '', level: -1 }, level: -1, hasLines: true }];
  let line: Line = { indent: '', level: 0 };
  let shift: Shift | null = null;
  let out = '';
  for (const { role, text } of stretches) {
    const parent = parents.at(-1)!;
    if (role === Role.Fixed) {
      if (hasLineBreak(text)) shift = null;
      out += text;
    } else if (role === Role.Gap || role === Role.ClosingGap) {
      const indent = indentBefore(text) ?? (out === '' || out === '\ufeff' ? text : null);
      if (indent !== null) {
        // After `<a><b>` on one line, some files go in by one level and others by two.
        if (!parent.hasLines && role === Role.Gap && indent === parent.line.indent + oldUnit)
          parent.level = parent.line.level;
        parent.hasLines = true;
        line = { indent, level: parent.level + Number(role === Role.Gap) };
        shift = { from: indent, to: (unit ?? oldUnit).repeat(line.level) };
      }
      // Without the spaces between them, a carriage return and a line feed would be one line break.
      out += indent === null ? text : text.replace(/(\r[ \t]+\n)|[ \t]+/g, '$1') + shift!.to;
    } else {
      if (role === Role.OpeningTag) parents.push({ line, level: parent.level + 1, hasLines: false });
      if (role === Role.EndTag) parents.pop();
      out += shiftedTag(text, shift);
    }
  }
  const last = stretches.at(-1)!;
  return last.role === Role.Gap && !hasLineBreak(last.text) ? out.slice(0, -last.text.length) : out;
}

/** What the source most often adds to a parent's indentation, if it ever adds any. */
function usualStep(stretches: readonly Stretch[]): string | null {
  const counts = new Map<string, number>();
  const parents: (string | null)[] = [];
  let usual: string | null = null;
  let most = 0;
  let indent: string | null = null;
  for (const { role, text } of stretches) {
    if (role === Role.OpeningTag) parents.push(parents.length === 0 ? (indent ?? '') : indent);
    if (role === Role.EndTag) parents.pop();
    indent = role === Role.Gap ? indentBefore(text) : null;
    const outer = parents.at(-1) ?? null;
    if (indent === null || outer === null || indent === outer || !indent.startsWith(outer)) continue;
    const step = indent.slice(outer.length);
    counts.set(step, (counts.get(step) ?? 0) + 1);
    if (counts.get(step)! > most) [usual, most] = [step, counts.get(step)!];
  }
  return usual;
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

function widthOf(indent: string): number {
  return [...indent].reduce(
    (width, blank) => (blank === '\t' ? width + TAB_WIDTH - (width % TAB_WIDTH) : width + 1),
    0,
  );
}
