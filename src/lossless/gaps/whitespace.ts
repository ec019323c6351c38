// Operations on the whitespace between markup, as it is spelled in the source.
import {
  LINE_BREAK,
  hasLineBreak,
  indentBefore,
  isLineBreak,
  lastLine,
  widthOf,
  type Shift,
} from '../../model/whitespace/lines.js';
import { isWhitespace } from '../../xml/characters.js';
import type { Source } from '../record/source-record.js';

export function hasBlankLine(gap: string): boolean {
  return gap.split(LINE_BREAK).length > 2;
}

/** The first line break in `text` from `start` on, or `null`. */
export function lineBreakFrom(text: Source, start: number): string | null {
  let at = start;
  while (at < text.length && !isLineBreak(text.charCodeAt(at))) at++;
  if (at === text.length) return null;
  return text.charCodeAt(at) === 0x0a ? '\n' : text.charCodeAt(at + 1) === 0x0a ? '\r\n' : '\r';
}

/** `gap` with another indentation on its last line, if it has lines. */
export function withIndent(gap: string, indent: string): string {
  const old = indentBefore(gap);
  return old === null ? gap : gap.slice(0, gap.length - old.length) + indent;
}

/** `separator`, unless two nodes shared a line or had a blank one between them in their `former` gap. */
export function separatorLike(former: string | null, separator: string): string {
  if (former === null || !hasLineBreak(separator)) return separator;
  if (!hasLineBreak(former)) return former;
  return hasBlankLine(former) && !hasBlankLine(separator) ? LINE_BREAK.exec(separator)![0] + separator : separator;
}

/** What is left of the gaps on both sides of a removed node: the node takes its line with it. */
export function closeUp(before: string, after: string, isClosing: boolean): string {
  if (!isWhitespace(before + after)) {
    // The gaps hold what the reader dropped, such as comments.
    const stoodAlone = indentBefore(before) !== null && /^[ \t]*[\r\n]/.test(after);
    return (stoodAlone ? before.slice(0, -lastLine(before).length) : before) + after;
  }
  if (!hasLineBreak(before)) return after;
  if (!hasLineBreak(after)) return isClosing ? after : before;
  const kept = before.slice(0, -lastLine(before).length);
  const rest = after.slice(after.search(LINE_BREAK));
  // Blank lines on both sides would add up.
  return hasBlankLine(before) && hasBlankLine(after) ? kept + lastLine(after) : kept + rest;
}

/** Moves the lines that begin in `gap`; blank ones stay blank. */
export function shifted(gap: string, shift: Shift | null): string {
  if (shift === null) return gap;
  return gap.replace(
    /([\r\n])([ \t]*)(?![ \t\r\n])/g,
    (_, lineBreak: string, indent: string) => lineBreak + shiftedIndent(indent, shift),
  );
}

/** A line that stands left of `from` stays. Where editors have put tabs for eight spaces, it moves by columns. */
function shiftedIndent(indent: string, { from, to }: Shift): string {
  if (indent.startsWith(from)) return to + indent.slice(from.length);
  const depth = widthOf(indent) - widthOf(from);
  if (depth < 0 || !from.includes(' ')) return indent;
  const [width, tab] = [widthOf(to) + depth, widthOf('\t')];
  return indent.includes('\t') ? '\t'.repeat(Math.floor(width / tab)) + ' '.repeat(width % tab) : ' '.repeat(width);
}
