// Spells the gaps of element-only content. This is where new nodes get their lines and old ones lose theirs. The tree
// itself never gains or loses whitespace: after `list.addElement('c').addElement('d')` and `a.detach()`,
//
//   the source       the tree                              the output
//   <list>           <list>⏎··⏎··<b/>⏎<c><d/></c></list>   <list>
//     <a/>                                                   <b/>
//     <b/>                                                   <c>
//   </list>                                                    <d/>
//                                                            </c>
//                                                          </list>
//
// The gaps of `list` are edited ones (edited-gaps.ts), and those of `c` are fresh.
import { cursorAt } from '../../model/cursor.js';
import { childrenOf } from '../../model/navigation.js';
import type { StoredElement } from '../../model/stored.js';
import { hasElementContent } from '../../model/whitespace/element-content.js';
import { indentBefore, LINE_BREAK, hasLineBreak, lastLine } from '../../model/whitespace/lines.js';
import type { Vocabularies } from '../../model/whitespace/vocabularies.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { Baseline } from '../changes/baselines.js';
import type { Content } from '../changes/content.js';
import type { SourceContent } from '../record/source-content.js';
import { textOf, type Written } from '../record/written.js';
import type { StyleExamples } from '../style/examples.js';
import type { Printer } from '../style/printer.js';
import { editedGaps, type Layout } from './edited-gaps.js';
import { exactGaps } from './exact-gaps.js';
import { keepingWords } from './inline-gaps.js';
import { hasBlankLine, separatorLike, withIndent } from './whitespace.js';

/** Where a branch stands, as far as its gaps are concerned. */
export interface GapContext extends Omit<Layout, 'separator'> {
  readonly baseline: Baseline;
  readonly examples: StyleExamples;
  readonly vocabularies: Vocabularies;
  /** The branch's indentation; `null` if it does not begin a line. */
  readonly indent: string | null;
}

/** Whether whitespace in `element` is layout, which edits may change. */
export function allowsLayout(
  element: StoredElement,
  content: Content,
  source: SourceContent,
  vocabularies: Vocabularies,
): boolean {
  const [only] = content.gaps;
  // Nothing is left but the whitespace that stood between removed children.
  if (content.items.length === 0)
    return isLaidOut(source) && only.length > 0 && only.every(({ oldGap }) => oldGap !== null);
  if (holdsBlankValue(element)) return false;
  const opening = source.gaps[0].source;
  return (
    hasLayoutAfter(isLaidOut(source) ? opening : '', element) &&
    mayHaveLines(source.items.length > 0 ? opening : openingOf(element), element, vocabularies)
  );
}

function holdsBlankValue(element: StoredElement): boolean {
  return childrenOf(element).some((child) => child._kind === Kind.Text && child._isValue);
}

/** The same for an element that still has the children that it was read with. */
export function allowsLayoutAsRead(element: StoredElement, vocabularies: Vocabularies): boolean {
  return allowsLayoutAfter(openingOf(element), element, vocabularies);
}

/** The same, given the whitespace before its first child. */
export function allowsLayoutAfter(opening: string, element: StoredElement, vocabularies: Vocabularies): boolean {
  return hasLayoutAfter(opening, element) && mayHaveLines(opening, element, vocabularies);
}

/**
 * Whitespace after the start tag shows that all spaces in the element are layout, even if a new first child now hides
 * it. A line break there shows that entity references stand for markup, as in a book made of chapters.
 */
function hasLayoutAfter(opening: string, element: StoredElement): boolean {
  return hasElementContent(cursorAt(element), {
    spaces: opening !== '',
    entities: hasLineBreak(opening),
    commentLines: true,
  });
}

/** Where whitespace shows, as in a paragraph of XHTML, only an element that has lines may get more. */
function mayHaveLines(opening: string, element: StoredElement, vocabularies: Vocabularies): boolean {
  return hasLineBreak(opening) || !vocabularies.hasInlineContent(cursorAt(element));
}

function openingOf({ _first: first }: StoredElement): string {
  return first?._kind === Kind.Text ? first._text : '';
}

/** The gaps of an element that `allowsLayout`. */
export function laidOutGaps(
  element: StoredElement,
  content: Content,
  source: SourceContent,
  context: GapContext,
): Written[] {
  const { printer, baseline, examples, vocabularies } = context;
  const indent = printer.style.indentUnit === null ? null : context.indent;
  const localized = (gaps: Written[]): Written[] =>
    indent === null && vocabularies.hasInlineContent(cursorAt(element))
      ? gaps
      : gaps.map((gap, i) => inLocalStyle(textOf(gap), i === gaps.length - 1, indent, printer));
  if (isLaidOut(source)) {
    const isElementAt = (index: number): boolean =>
      index === source.items.length || baseline.record.nodes[source.items[index].entries[0]]._kind === Kind.Element;
    const gaps = editedGaps(content, source, {
      ...context,
      separator: usualSeparator(source, isElementAt, context.ends?.continuesAfter),
    });
    const local = baseline.isOtherFile ? localized(gaps) : gaps;
    const cursor = cursorAt(element);
    if (!vocabularies.hasInlineContent(cursor)) return local;
    return keepingWords(local, content, vocabularies.isTextElement(cursor), printer);
  }
  const [before] = source.gaps;
  if (source.items.length > 0 || before.source.includes('<')) return exactGaps(content, printer);
  if (vocabularies.hasInlineContent(cursorAt(element))) {
    // No line comes or goes between the children, but an end tag that had a line keeps it.
    const gaps = exactGaps(content, printer);
    if (hasLineBreak(before.source) && textOf(gaps.at(-1)!) === '') gaps[gaps.length - 1] = lastLine(before.source);
    return localized(gaps);
  }
  if (indent === null) return freshGaps(content, context, null);
  // An element that held text, or whose name is used for text, is for text, unless its new content comes with lines.
  const bringsLines = content.gaps.flat().some(({ value }) => hasLineBreak(value));
  const heldText = !bringsLines && !isWhitespace(before.value);
  const isOneLiner =
    heldText ||
    element._extras?.wasOneLiner ||
    (examples.isOneLiner(element) ?? (!bringsLines && examples.isForText(element)));
  return freshGaps(content, context, isOneLiner ? null : indent);
}

/** A gap from elsewhere, whose lines take this file's indentation, or go if this has none. */
function inLocalStyle(gap: string, isClosing: boolean, indent: string | null, { style }: Printer): string {
  if (!isWhitespace(gap) || indentBefore(gap) === null) return gap;
  return indent === null ? '' : withIndent(gap, isClosing ? indent : indent + style.indentUnit);
}

/** The gaps around the root element, which no node holds. */
export function documentGaps(
  content: Content,
  source: SourceContent,
  printer: Printer,
  hasDeclaration: boolean,
): Written[] {
  const hasLines =
    printer.style.indentUnit !== null || source.gaps.slice(0, -1).some((gap) => hasLineBreak(gap.source));
  const gaps = editedGaps(content, source, {
    printer,
    separator: hasLines ? printer.style.lineEnd : '',
    shift: null,
    beginsFile: !hasDeclaration,
    formerGap: () => null,
  });
  // With no declaration, the line of a removed first node has no line break before it to take along.
  if (!hasDeclaration && source.gaps[0].source === '' && isWhitespace(textOf(gaps[0]))) gaps[0] = '';
  return gaps;
}

/** Whether the source put this branch's children apart with whitespace alone. */
function isLaidOut({ items, gaps }: SourceContent): boolean {
  const hasLayout = gaps[0].source !== '' || gaps.some(({ source }) => hasLineBreak(source));
  return items.length > 0 && hasLayout && gaps.every(({ value }) => isWhitespace(value));
}

/** The whitespace that usually comes before a child in this branch. */
function usualSeparator(
  source: SourceContent,
  isElementAt: (index: number) => boolean,
  continuesAfter = false,
): string {
  const counts = new Map<string, number>();
  let usual = isWhitespace(source.gaps[0].source) ? source.gaps[0].source : '';
  let most = 0;
  for (const { source: lead, index } of continuesAfter ? source.gaps : source.gaps.slice(0, -1)) {
    const line = lastLine(lead);
    if (!hasLineBreak(line) || !isWhitespace(line)) continue;
    // Comments often stand at the margin, so they only break ties.
    const count = (counts.get(line) ?? 0) + (isElementAt(index) ? 1 : 1 / source.gaps.length);
    counts.set(line, count);
    if (count >= most) [usual, most] = [line, count];
  }
  // One blank line is no convention, so with few children those inside the parent's tags must agree.
  const telling = source.items.length > 2 ? source.gaps.slice(1, -1) : source.gaps;
  const isSpacedOut = telling.every((gap) => isWhitespace(gap.source) && hasBlankLine(gap.source));
  return isSpacedOut ? LINE_BREAK.exec(usual)![0] + usual : usual;
}

/** The gaps of element-only content that the source did not lay out; `indent` is `null` for none at all. */
function freshGaps({ items, gaps }: Content, { printer, formerGap }: GapContext, indent: string | null): string[] {
  const { lineEnd, indentUnit } = printer.style;
  return gaps.map((pieces, i) => {
    const own = pieces.map(({ value }) => value).join('');
    const lineBreaks = own.split('\n').length - 1;
    if (indent === null) return lineBreaks > 0 ? '' : own;
    const trailsSibling = i > 0 && own !== '' && lineBreaks === 0 && items[i]?.node._kind === Kind.Comment;
    if (trailsSibling) return own;
    if (i === items.length) return lineEnd + indent;
    // Pasted markup keeps a blank line between children.
    const isSpaced = pieces.length === 1 && lineBreaks > 1;
    return separatorLike(
      i === 0 ? null : isSpaced ? own : formerGap(items[i - 1], items[i]),
      lineEnd + indent + indentUnit,
    );
  });
}
