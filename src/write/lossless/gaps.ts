// Spells the gaps of a branch. In element-only content this is where new nodes get their lines and old ones lose theirs.
import { Kind } from '../../model/kind.js';
import { preservesSpace } from '../../model/navigation.js';
import type { SourceRecord } from '../../model/source-record.js';
import type { StoredElement } from '../../model/stored.js';
import { isWhitespace } from '../../names/characters.js';
import { hasElementContent, type Leniency } from '../xml/element-content.js';
import type { Content, Piece, SourceContent } from './content.js';
import type { Speller } from './speller.js';
import { LINE_BREAK, closeUp, hasBlankLine, hasLineBreak, lastLine, shifted, type Shift } from './whitespace.js';

/** The gaps exactly as the tree has them, in their old spelling where there is one. */
export function exactGaps({ gaps }: Content, speller: Speller): string[] {
  return gaps.map((pieces) => exactGap(pieces, speller));
}

function exactGap(pieces: readonly Piece[], speller: Speller): string {
  let text = '';
  let ending = '';
  for (const { value, origin } of pieces) {
    let next = origin !== null && speller.canKeep(origin.source) ? origin.source : speller.text(value);
    // Pieces that were apart in the source must not join into "]]>" or into one line break.
    if (ending.endsWith('\r') && next.startsWith('\n')) next = `\r${next}`;
    if ((ending + next.slice(0, 2)).includes(']]>')) next = next.replace('>', '&gt;');
    text += next;
    ending = (ending + next.slice(-2)).slice(-2);
  }
  return text;
}

/** Whether whitespace in `element` is layout, which edits may change. */
export function allowsLayout(element: StoredElement, content: Content, source: SourceContent): boolean {
  if (preservesSpace(element)) return false;
  const [only] = content.gaps;
  // Nothing is left but the whitespace that stood between removed children.
  if (content.items.length === 0)
    return isLaidOut(source) && only.length > 0 && only.every(({ origin }) => origin !== null);
  return hasElementContent(element, leniencyAfter(isLaidOut(source) ? source.gaps[0].source : ''));
}

/** The same for an element that still has the children that it was read with. */
export function allowsLayoutAsRead(element: StoredElement): boolean {
  const opening = element._first?._kind === Kind.Text ? element._first._text : '';
  return !preservesSpace(element) && hasElementContent(element, leniencyAfter(opening));
}

/**
 * Whitespace after the start tag shows that all spaces in the element are layout, even if a new first child now hides
 * it. A line break there shows that entity references stand for markup, as in a book made of chapters.
 */
function leniencyAfter(opening: string): Leniency {
  return { spaces: opening !== '', entities: hasLineBreak(opening) };
}

/** The gaps of an element that `allowsLayout`. */
export function laidOutGaps(
  content: Content,
  source: SourceContent,
  record: SourceRecord,
  { speller, indent, shift }: { speller: Speller; indent: string | null; shift: Shift | null },
): string[] {
  if (isLaidOut(source)) {
    const isElementAt = (index: number): boolean => record.nodes[source.items[index].entries[0]]._kind === Kind.Element;
    return editedGaps(content, source, speller, { separator: usualSeparator(source, isElementAt), shift });
  }
  const hadMarkup = source.items.length > 0 || source.gaps[0].source.includes('<');
  return hadMarkup
    ? exactGaps(content, speller)
    : freshGaps(content, speller, speller.style.indentUnit === null ? null : indent);
}

/** The gaps around the root element, which no node holds. */
export function documentGaps(
  content: Content,
  source: SourceContent,
  speller: Speller,
  hasDeclaration: boolean,
): string[] {
  const hasLines =
    speller.style.indentUnit !== null || source.gaps.slice(0, -1).some((gap) => hasLineBreak(gap.source));
  const gaps = editedGaps(content, source, speller, { separator: hasLines ? speller.style.lineEnd : '', shift: null });
  // With no declaration, the line of a removed first node has no line break before it to take along.
  if (!hasDeclaration && source.gaps[0].source === '' && isWhitespace(gaps[0])) gaps[0] = '';
  return gaps;
}

/** Whether the source put this branch's children apart with whitespace alone. */
function isLaidOut({ items, gaps }: SourceContent): boolean {
  const hasLayout = gaps[0].source !== '' || gaps.some(({ source }) => hasLineBreak(source));
  return items.length > 0 && hasLayout && gaps.every(({ value }) => isWhitespace(value));
}

/** The whitespace that usually comes before a child in this branch. */
function usualSeparator(source: SourceContent, isElementAt: (index: number) => boolean): string {
  const counts = new Map<string, number>();
  let usual = isWhitespace(source.gaps[0].source) ? source.gaps[0].source : '';
  let most = 0;
  for (const { source: lead, index } of source.gaps.slice(0, -1)) {
    if (!hasLineBreak(lead) || !isWhitespace(lastLine(lead))) continue;
    // Comments often stand at the margin, so they only break ties.
    const count = (counts.get(lastLine(lead)) ?? 0) + (isElementAt(index) ? 1 : 1 / source.gaps.length);
    counts.set(lastLine(lead), count);
    if (count >= most) [usual, most] = [lastLine(lead), count];
  }
  const between = source.gaps.slice(1, -1);
  const isSpacedOut =
    between.length > 1 && between.every((gap) => isWhitespace(gap.source) && hasBlankLine(gap.source));
  return isSpacedOut ? LINE_BREAK.exec(usual)![0] + usual : usual;
}

interface Layout {
  readonly separator: string;
  readonly shift: Shift | null;
}

/** The gaps of a branch that the source laid out. Whitespace that the caller added is written as it is. */
function editedGaps(content: Content, source: SourceContent, speller: Speller, { separator, shift }: Layout): string[] {
  const closing = source.gaps.at(-1)!;
  const last = content.items.length;
  return content.gaps.map((pieces, i) => {
    if (pieces.some(({ origin }) => origin === null || !speller.canKeep(origin.source)))
      return exactGap(pieces, speller);
    // The gap before the end tag stays there when children are appended after it.
    const sources = pieces.filter(({ origin }) => origin !== closing).map(({ origin }) => origin!.source);
    if (i === last)
      sources.push(speller.canKeep(closing.source) && isClosingFree(content, closing) ? closing.source : '');
    if (sources.length === 0) return shifted(i > 0 ? separator : source.gaps[0].source && lastLine(separator), shift);
    const gap = sources.reduce((before, after, n) => closeUp(before, after, i === last && n === sources.length - 1));
    return isWhitespace(gap) ? shifted(gap, shift) : gap;
  });
}

/** Whether the closing gap has not been written already, beside whitespace of the caller's. */
function isClosingFree({ gaps }: Content, closing: Piece['origin']): boolean {
  return !gaps.some(
    (pieces) => pieces.some(({ origin }) => origin === closing) && pieces.some(({ origin }) => origin === null),
  );
}

/** The gaps of element-only content that the source did not lay out; `indent` is `null` for none at all. */
function freshGaps({ items, gaps }: Content, speller: Speller, indent: string | null): string[] {
  const { lineEnd, indentUnit } = speller.style;
  return gaps.map((pieces, i) => {
    const own = pieces.map(({ value }) => value).join('');
    const lineBreaks = own.split('\n').length - 1;
    if (indent === null) return lineBreaks > 0 ? '' : own;
    const trailsSibling = i > 0 && own !== '' && lineBreaks === 0 && items[i]?.node._kind === Kind.Comment;
    if (trailsSibling) return own;
    // A copied subtree keeps a blank line between children.
    const isSpaced = i > 0 && i < items.length && pieces.length === 1 && lineBreaks > 1;
    return lineEnd.repeat(isSpaced ? 2 : 1) + indent + (i < items.length ? indentUnit : '');
  });
}
