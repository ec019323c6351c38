// Operations on the whitespace between markup, as it is spelled in the source.
import type { Source } from '../../model/source-record.js';
import { isSpace, isWhitespace } from '../../names/characters.js';

/** A subtree has moved from one indentation to another. */
export interface Shift {
  readonly from: string;
  readonly to: string;
}

export const LINE_BREAK = /\r\n?|\n/;

export function hasLineBreak(text: string): boolean {
  return text.includes('\n') || text.includes('\r');
}

export function hasBlankLine(gap: string): boolean {
  return gap.split(LINE_BREAK).length > 2;
}

/** The indentation of what stands at `end` in `text`, or `null` if that does not begin its line. */
export function indentBefore(text: Source, end = text.length): string | null {
  let start = end;
  while (text.charCodeAt(start - 1) === 0x20 || text.charCodeAt(start - 1) === 0x09) start--;
  return isLineBreak(text.charCodeAt(start - 1)) ? text.slice(start, end) : null;
}

/** The whitespace at the end of the stretch of `text` from `start` to `end`. */
export function spacesBefore(text: Source, start: number, end: number): string {
  let at = end;
  while (at > start && isSpace(text.charCodeAt(at - 1))) at--;
  return text.slice(at, end);
}

/** The first line break in `text` from `start` on, or `null`. */
export function lineBreakFrom(text: Source, start: number): string | null {
  let at = start;
  while (at < text.length && !isLineBreak(text.charCodeAt(at))) at++;
  if (at === text.length) return null;
  return text.charCodeAt(at) === 0x0a ? '\n' : text.charCodeAt(at + 1) === 0x0a ? '\r\n' : '\r';
}

function isLineBreak(code: number): boolean {
  return code === 0x0a || code === 0x0d;
}

/** The last line break of `gap` and what follows it; with none, all of it. */
export function lastLine(gap: string): string {
  const at = Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r'));
  return gap.slice(gap[at] === '\n' && gap[at - 1] === '\r' ? at - 1 : Math.max(at, 0));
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
  return gap.replace(/([\r\n])([ \t]*)(?![ \t\r\n])/g, (line, lineBreak: string, indent: string) =>
    indent.startsWith(shift.from) ? lineBreak + shift.to + indent.slice(shift.from.length) : line,
  );
}
