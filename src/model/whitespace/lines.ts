// Where markup stands on its line, in a source or by the whitespace in a tree.
import { Kind } from '../../xml/kind.js';
import { childrenOf, previousSibling } from '../navigation.js';
import type { Source } from '../../lossless/record/source-record.js';
import type { StoredChild, StoredElement } from '../stored.js';

export function isLineBreak(code: number): boolean {
  return code === 0x0a || code === 0x0d;
}

/** The indentation of what stands at `end` in `text`, or `null` if that does not begin its line. */
export function indentBefore(text: Source, end = text.length): string | null {
  let start = end;
  while (text.charCodeAt(start - 1) === 0x20 || text.charCodeAt(start - 1) === 0x09) start--;
  return isLineBreak(text.charCodeAt(start - 1)) ? text.slice(start, end) : null;
}

/**
 * Whether the element has a line to itself, but for a comment, and child elements with no line break between them. Where its siblings
 * have lines, that was meant.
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
