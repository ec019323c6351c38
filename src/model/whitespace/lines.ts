// Where markup stands on its line, in a source or by the whitespace in a tree.
import { isSpace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { childrenOf, previousSibling } from '../navigation.js';
import type { StoredChild, StoredElement } from '../stored.js';

/** A string, or UTF-8 that acts like one wherever it is ASCII. */
export type Characters = Pick<string, 'length' | 'charCodeAt'> & { slice(start: number, end: number): string };

/** A subtree has moved from one indentation to another. */
export interface Shift {
  readonly from: string;
  readonly to: string;
}

export const LINE_BREAK = /\r\n?|\n/;

const TAB_WIDTH = 8;

/** The columns that the start of a line takes up. */
export function widthOf(text: string): number {
  return [...text].reduce(
    (width, character) => (character === '\t' ? width + TAB_WIDTH - (width % TAB_WIDTH) : width + 1),
    0,
  );
}

export function hasLineBreak(text: string): boolean {
  return text.includes('\n') || text.includes('\r');
}

export function isLineBreak(code: number): boolean {
  return code === 0x0a || code === 0x0d;
}

/** The indentation of what stands at `end` in `text`, or `null` if that does not begin its line. */
export function indentBefore(text: Characters, end = text.length): string | null {
  let start = end;
  while (text.charCodeAt(start - 1) === 0x20 || text.charCodeAt(start - 1) === 0x09) start--;
  return isLineBreak(text.charCodeAt(start - 1)) ? text.slice(start, end) : null;
}

/** The whitespace at the end of `text` from `start` to `end`. */
export function spacesBefore(text: Characters, start: number, end: number): string {
  let at = end;
  while (at > start && isSpace(text.charCodeAt(at - 1))) at--;
  return text.slice(at, end);
}

/** The whitespace in `text` from `start` on. */
export function spacesAfter(text: Characters, start: number): string {
  let at = start;
  while (isSpace(text.charCodeAt(at))) at++;
  return text.slice(start, at);
}

/** The last line break of `gap` and what follows it; with none, all of it. */
export function lastLine(gap: string): string {
  const at = Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r'));
  return gap.slice(gap[at] === '\n' && gap[at - 1] === '\r' ? at - 1 : Math.max(at, 0));
}

/**
 * Whether the element has a line to itself, but for a comment, and child elements with no line break between them.
 * Where its siblings have lines, that was meant.
 */
export function isOneLiner(element: StoredElement): boolean {
  const next = element._next;
  const endsLine = breaksLine(next) || (next?._kind === Kind.Text && next._next?._kind === Kind.Comment);
  if (!breaksLine(previousSibling(element)) || !endsLine || breaksLine(element._first)) return false;
  const children = childrenOf(element);
  return children.some((child) => child._kind === Kind.Element) && !children.some(breaksLine);
}

function breaksLine(node: StoredChild | null): boolean {
  return node?._kind === Kind.Text && node._text.includes('\n');
}
