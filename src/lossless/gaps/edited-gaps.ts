// The gaps of a branch that the source laid out. A child that stays keeps its place on its line, whatever comes and
// goes around it.
import { indentBefore, hasLineBreak, lastLine, type Shift } from '../../model/whitespace/lines.js';
import { longestIncreasing } from '../../subsequences.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { Content, Item, TextPiece } from '../changes/content.js';
import type { SourceContent } from '../record/source-content.js';
import type { Written } from '../record/written.js';
import type { Printer } from '../style/printer.js';
import { exactGap } from './exact-gaps.js';
import { closeUp, separatorLike, shifted, withIndent } from './whitespace.js';

/** For content that is only a run of a branch's children: whether there are others before it, and after it. */
export interface RunEnds {
  readonly continuesBefore: boolean;
  readonly continuesAfter: boolean;
}

export interface Layout {
  readonly ends?: RunEnds;
  readonly printer: Printer;
  /** What usually stands before a child. */
  readonly separator: string;
  readonly shift: Shift | null;
  /** Whether the content begins the file, where a line starts with no line break before it. */
  readonly beginsFile?: boolean;
  /** What stood between two nodes that have come from elsewhere, if they were neighbours there. */
  readonly formerGap: (before: Item, after: Item) => string | null;
}

const TRAILING_SPACES = /^[ \t]+(?=[\r\n])/;

/** The gaps of `content`. Whitespace that the caller added is written as it is. */
export function editedGaps(content: Content, source: SourceContent, layout: Layout): Written[] {
  const { items } = content;
  const { printer, shift } = layout;
  const closing = layout.ends?.continuesAfter ? undefined : source.gaps.at(-1)!;
  const keepsClosing = closing !== undefined && printer.canKeep(closing.source) && isClosingFree(content, closing);
  const gaps: Written[] = [];
  let first = 0;
  for (const last of [...staying(items), items.length]) {
    const hunk = new Hunk(content, source, layout, first, last);
    for (let i = first; i <= last; i++) {
      const pieces = content.gaps[i];
      if (pieces.some(({ oldGap }) => oldGap === null || !printer.canKeep(oldGap.source))) {
        gaps.push(exactGap(pieces, printer));
        continue;
      }
      // The gap before the end tag stays there when children are appended after it.
      const isClosing = i === items.length && closing !== undefined;
      const sources = pieces.filter(({ oldGap }) => oldGap !== closing).map(({ oldGap }) => oldGap!.source);
      if (isClosing) sources.push(keepsClosing ? closing.source : '');
      const gap = hunk.withoutMovedSpaces(i, sources.length === 0 ? hunk.newGap(i) : closedUp(sources, isClosing));
      const index = items[i]?.index ?? (isClosing ? -1 : source.items.length);
      gaps.push(isWhitespace(gap) ? shifted(withOwnIndent(gap, index, source), shift) : gap);
    }
    first = last + 1;
  }
  return gaps;
}

/** One gap for several of the source, between which nodes have been removed. */
function closedUp(sources: readonly string[], isClosing: boolean): string {
  return sources.reduce((before, after, n) => closeUp(before, after, isClosing && n === sources.length - 1));
}

/**
 * As in a diff, all from one child that stays to the next: the gaps `first` to `last`, and the new or moved items
 * between them. Gap `i` comes before item `i`. In the examples, `<n/>` is new, ⏎ is a line break and · a space.
 */
class Hunk {
  /** The gaps that stood here in the source. Between each two, an item has been removed. */
  private readonly old: string[];
  /** What stood before the child that ends the hunk. */
  private readonly oldLead: string;
  /** Whether that child shared its line with the one before the hunk. */
  private readonly isMidLine: boolean;
  private movedSpaces = '';

  constructor(
    private readonly content: Content,
    private readonly source: SourceContent,
    private readonly layout: Layout,
    private readonly first: number,
    private readonly last: number,
  ) {
    const { items } = content;
    const [from, to] = [first === 0 ? 0 : items[first - 1].index + 1, items[last]?.index ?? source.items.length];
    const old = (this.old = source.gaps.slice(from, to + 1).map((gap) => gap.source));
    if (from === 0 && layout.beginsFile) old[0] ||= layout.separator;
    this.oldLead = isWhitespace(old.at(-1)!) ? old.at(-1)! : layout.separator;
    this.isMidLine = (last < items.length || layout.ends?.continuesAfter === true) && !old.some(hasLineBreak);
  }

  /** A gap that has nothing of the source in it. The first rule that applies decides. */
  newGap(i: number): string {
    return (
      this.oldChildBeginsNoLine(i) ??
      this.firstChildGetsNoBlankLine(i) ??
      this.replacementTakesThePlace(i) ??
      this.insertionStaysInTheLine() ??
      this.trailingSpacesStayBehind(i) + this.lineOfItsOwn(i)
    );
  }

  /** The last gap loses the spaces that `trailingSpacesStayBehind` has written. */
  withoutMovedSpaces(i: number, gap: string): string {
    const hasThem = i === this.last && i > this.first && gap.startsWith(this.movedSpaces);
    return hasThem ? gap.slice(this.movedSpaces.length) : gap;
  }

  /** `⏎<a/><b/>` becomes `⏎<n/><b/>`, where `a` is replaced. */
  private oldChildBeginsNoLine(i: number): string | null {
    const applies = i === this.last && !hasLineBreak(this.oldLead) && (this.isMidLine || i > this.first);
    return applies ? this.oldLead : null;
  }

  /** `<r>⏎⏎<a/>` becomes `<r>⏎<n/>⏎⏎<a/>`, and `<r><a/>⏎<b/>` becomes `<r><n/><a/>⏎<b/>`. */
  private firstChildGetsNoBlankLine(i: number): string | null {
    if (i > 0 || this.layout.ends?.continuesBefore) return null;
    return this.isMidLine ? this.oldLead : this.source.gaps[0].source && lastLine(this.layout.separator);
  }

  /** `<a/><b/>⏎<c/>` becomes `<a/><n/>⏎<c/>`, where `b` is replaced. */
  private replacementTakesThePlace(i: number): string | null {
    const isReplacement = this.opensInsertion(i) && this.old.length > 1 && this.content.gaps[i].length === 0;
    return isReplacement && this.old[0] === '' ? '' : null;
  }

  /** `<a/>·<b/>` becomes `<a/>·<n/>·<b/>`. A comment at the end of a line does not keep a new node on that line. */
  private insertionStaysInTheLine(): string | null {
    return this.isMidLine && this.content.items[this.last]?.node._kind !== Kind.Comment ? this.oldLead : null;
  }

  /** `<a/>··⏎<b/>` becomes `<a/>··⏎<n/>⏎<b/>`, so that the line of `a` does not change. */
  private trailingSpacesStayBehind(i: number): string {
    if (!this.opensInsertion(i) || this.old.length > 1) return '';
    return (this.movedSpaces = TRAILING_SPACES.exec(this.old[0])?.[0] ?? '');
  }

  /**
   * `⏎<a/>⏎<b/>` becomes `⏎<a/>⏎<n/>⏎<b/>`. Nodes that have moved here together stay as close as they were, and among
   * children that blank lines set apart, a new comment stays with what it is about: `⏎⏎<!--n-->⏎<b/>`.
   */
  private lineOfItsOwn(i: number): string {
    const { items } = this.content;
    const { separator, formerGap } = this.layout;
    const former = i > this.first && i < this.last ? formerGap(items[i - 1], items[i]) : null;
    const followsComment = i > this.first && items[i - 1].node._kind === Kind.Comment;
    return separatorLike(former, followsComment ? lastLine(separator) : separator);
  }

  /** Whether gap `i` comes before the first of the hunk's new items. */
  private opensInsertion(i: number): boolean {
    return i === this.first && i < this.last;
  }
}

/** Siblings may be indented unevenly, and the lines inside each go with its own indentation. */
function withOwnIndent(gap: string, index: number, source: SourceContent): string {
  const indent = index < 0 ? null : indentBefore(source.gaps[index].source);
  return indent === null ? gap : withIndent(gap, indent);
}

/** The positions of the most old children that are still in their order. The others count as moved. */
function staying(items: readonly Item[]): number[] {
  const old = [...items.keys()].filter((position) => items[position].index >= 0);
  return longestIncreasing(old, (position) => items[position].index);
}

/** Whether the closing gap has not been written already, beside whitespace of the caller's. */
function isClosingFree({ gaps }: Content, closing: TextPiece['oldGap']): boolean {
  return !gaps.some(
    (pieces) => pieces.some(({ oldGap }) => oldGap === closing) && pieces.some(({ oldGap }) => oldGap === null),
  );
}
