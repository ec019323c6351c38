// Sorts the elements among a branch's children as one would sort the entries of a file by hand.
import type { StoredChild, StoredElement, StoredText } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';

/** An element with its comments: the children from `start` up to `end`. */
interface Entry {
  readonly element: StoredElement;
  readonly start: number;
  readonly end: number;
}

/** `children` with the elements in order, each with its comments. All else keeps its place. */
export function sortedWithComments(
  children: readonly StoredChild[],
  compare: (a: StoredElement, b: StoredElement) => number,
): StoredChild[] {
  const entries: Entry[] = [];
  children.forEach((element, i) => {
    if (element._kind !== Kind.Element) return;
    const earliest = entries.at(-1)?.end ?? endOfCommentsBeside(children, 0);
    const start = startOfCommentsAbove(children, i, earliest);
    entries.push({ element, start, end: endOfCommentsBeside(children, i + 1) });
  });
  const sorted = [...entries].sort((a, b) => compare(a.element, b.element));
  const runs = sorted.flatMap(({ start, end }, i) => [
    children.slice(start, end),
    children.slice(entries[i].end, entries[i + 1]?.start),
  ]);
  return [children.slice(0, entries[0]?.start), ...runs].flat();
}

/** A comment that a blank line sets apart heads a section, and belongs to no one element. */
function startOfCommentsAbove(children: readonly StoredChild[], element: number, earliest: number): number {
  let start = element;
  for (let i = element - 1; i >= earliest; i--) {
    const child = children[i];
    if (child._kind === Kind.Comment) start = i;
    else if (!isBlank(child) || /\n[ \t]*\n/.test(child._text)) break;
  }
  return start;
}

/** The comments from `from` on are beside what comes before them if they end its line. */
function endOfCommentsBeside(children: readonly StoredChild[], from: number): number {
  let end = from;
  for (let i = from; i < children.length; i++) {
    const child = children[i];
    if (child._kind === Kind.Comment) end = i + 1;
    else if (!isBlank(child)) return from;
    else if (child._text.includes('\n')) break;
  }
  return end;
}

function isBlank(child: StoredChild): child is StoredText {
  return child._kind === Kind.Text && isWhitespace(child._text);
}
