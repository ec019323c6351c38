// Cuts a source into spans, by what may happen to the lines that begin in each.
import { Kind } from '../xml/kind.js';
import { childrenOf, documentParts } from '../model/navigation.js';
import type { StoredDocument, StoredElement, StoredNode } from '../model/stored.js';
import { isLineBreak, LINE_BREAK, hasLineBreak, widthOf } from '../model/whitespace/lines.js';
import { isTextElement } from '../model/whitespace/vocabularies.js';
import { SpaceMode, EditingPolicy } from '../model/whitespace/editing.js';
import { isWhitespace } from '../xml/characters.js';
import { walkTree } from '../write/tree-walk.js';
import { hasElementContent } from '../model/whitespace/element-content.js';
import { isNamedIn } from '../model/whitespace/pretty-printing.js';

export const enum SpanKind {
  /** Whitespace before a child. */
  Gap,
  /** Whitespace before the parent's end tag. */
  ClosingGap,
  /** Whitespace before a comment that goes on from one at the end of the line above, in the same column. */
  Alignment,
  /** A start tag whose children may move. An `EndTag` follows them. */
  OpeningTag,
  EndTag,
  /** The start tag of any other element. */
  Tag,
  /** Text, a comment, or anything else that stays as it is. */
  Verbatim,
}

export interface Span {
  readonly kind: SpanKind;
  readonly text: string;
}

const PROLOGUE = /^\ufeff?(?:<\?xml\s[^>]*>)?/;

/** All of `source`, in order. `document` was read from it with its locations. */
export function splitSource(source: string, document: StoredDocument, preservedNames: readonly string[]): Span[] {
  const spans: Span[] = [];
  const rules = new EditingPolicy();
  const spaces = [SpaceMode.Layout];
  let at = 0;
  const pass = (kind: SpanKind, end: number): void => {
    if (end > at) spans.push({ kind, text: source.slice(at, end) });
    at = end;
  };
  /** The last comment that trailed other markup, or went on from such a one. */
  let trailing: StoredNode | null = null;
  const verbatim = (node: StoredNode): void => {
    const gap = source.slice(at, startOf(node));
    const isComment = node._kind === Kind.Comment;
    const goesOn =
      isComment &&
      trailing !== null &&
      endOf(trailing) === at &&
      gap.split(LINE_BREAK).length === 2 &&
      columnOf(source, startOf(trailing)) === columnOf(source, startOf(node));
    if (goesOn || (isComment && node._parent?._kind === Kind.Element && !hasLineBreak(gap))) trailing = node;
    pass(goesOn ? SpanKind.Alignment : SpanKind.Gap, startOf(node));
    pass(SpanKind.Verbatim, endOf(node));
  };
  const open = (element: StoredElement): boolean => {
    const space = rules.within(element, spaces.at(-1)!);
    const contentStart = endOfTag(source, startOf(element));
    const isLaidOut =
      space !== SpaceMode.Preserved &&
      !isTextElement(element) &&
      !isNamedIn(element, preservedNames) &&
      hasElementContent(element) &&
      isFreeOfReferences(source, element, contentStart);
    pass(SpanKind.Gap, startOf(element));
    pass(isLaidOut ? SpanKind.OpeningTag : SpanKind.Tag, contentStart);
    if (isLaidOut) spaces.push(space);
    else pass(SpanKind.Verbatim, endOf(element));
    return isLaidOut;
  };
  const close = (element: StoredElement): void => {
    spaces.pop();
    pass(SpanKind.ClosingGap, startOfEndTag(source, element));
    pass(SpanKind.EndTag, endOf(element));
  };

  pass(SpanKind.Verbatim, PROLOGUE.exec(source)![0].length);
  for (const part of documentParts(document)) {
    if (part._kind !== Kind.Element) verbatim(part);
    else walkTree(part, part, { open, close, leaf: (leaf) => leaf._kind === Kind.Text || verbatim(leaf) });
  }
  pass(SpanKind.Gap, source.length);
  return spans;
}

const startOf = (node: StoredNode): number => node.getLocation()!.start;
const endOf = (node: StoredNode): number => node.getLocation()!.end;
const startOfEndTag = (source: string, element: StoredElement): number => source.lastIndexOf('<', endOf(element) - 1);

function columnOf(source: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(source.charCodeAt(start - 1))) start--;
  return widthOf(source.slice(start, offset));
}

function endOfTag(source: string, start: number): number {
  let at = start;
  for (; source[at] !== '>'; at++)
    if (source[at] === '"' || source[at] === "'") at = source.indexOf(source[at], at + 1);
  return at + 1;
}

/** The tree does not show a reference that gave markup or whitespace. Someone meant it, so it counts as text. */
function isFreeOfReferences(source: string, element: StoredElement, contentStart: number): boolean {
  let at = contentStart;
  for (const child of childrenOf(element)) {
    if (child._kind === Kind.Text) continue;
    if (source[startOf(child)] !== '<' || !isWhitespace(source.slice(at, startOf(child)))) return false;
    at = endOf(child);
  }
  return isWhitespace(source.slice(at, startOfEndTag(source, element)));
}
