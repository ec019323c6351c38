// The gaps of a branch that the source laid out. A child that stays keeps its place on its line, whatever comes and
// goes around it.
import { Kind } from '../../../xml/kind.js';
import { indentBefore } from '../../../model/whitespace/lines.js';
import { isWhitespace } from '../../../xml/characters.js';
import type { Content, Item, Piece, SourceContent } from '../content.js';
import { exactGap } from './exact-gaps.js';
import type { Speller } from '../style/speller.js';
import { closeUp, hasLineBreak, lastLine, separatorLike, shifted, withIndent, type Shift } from '../whitespace.js';

export interface Layout {
  readonly speller: Speller;
  /** What usually stands before a child. */
  readonly separator: string;
  readonly shift: Shift | null;
  /** Whether the content begins the file, where a line starts with no line break before it. */
  readonly beginsFile?: boolean;
  /** What stood between two nodes that have come from elsewhere, if they were neighbours there. */
  readonly formerGap: (before: Item, after: Item) => string | null;
}

const TRAILING_SPACES = /^[ \t]+(?=[\r\n])/;

/** Whitespace that the caller added is written as it is. */
export function editedGaps(content: Content, source: SourceContent, layout: Layout): string[] {
  const { items } = content;
  const { speller, separator, shift } = layout;
  const closing = source.gaps.at(-1)!;
  const keepsClosing = speller.canKeep(closing.source) && isClosingFree(content, closing);
  const gaps: string[] = [];
  // A stretch runs from one child that stays to the next. Gap `i` comes before item `i`.
  let first = 0;
  for (const last of [...staying(items), items.length]) {
    const [from, to] = [first === 0 ? 0 : items[first - 1].index + 1, items[last]?.index ?? source.items.length];
    const old = source.gaps.slice(from, to + 1).map((gap) => gap.source);
    if (from === 0 && layout.beginsFile) old[0] ||= separator;
    const own = isWhitespace(old.at(-1)!) ? old.at(-1)! : separator;
    const isMidLine = last < items.length && !old.some(hasLineBreak);
    let carried = '';

    /** For a gap that has nothing of the source in it. */
    const fresh = (i: number): string => {
      if (i === last && !hasLineBreak(own) && (isMidLine || i > first)) return own;
      if (i === 0) return isMidLine ? own : source.gaps[0].source && lastLine(separator);
      const takesPlace = i === first && i < last && old.length > 1 && content.gaps[i].length === 0;
      if (takesPlace && old[0] === '') return '';
      // A comment at the end of a line does not keep a new node on that line.
      if (isMidLine && items[last].node._kind !== Kind.Comment) return own;
      if (i === first && i < last && old.length === 1) carried = TRAILING_SPACES.exec(old[0])?.[0] ?? '';
      const former = i > first && i < last ? layout.formerGap(items[i - 1], items[i]) : null;
      // Among children that blank lines set apart, a new comment stays with what it is about.
      const followsComment = i > first && items[i - 1].node._kind === Kind.Comment;
      return (i === first ? carried : '') + separatorLike(former, followsComment ? lastLine(separator) : separator);
    };

    for (let i = first; i <= last; i++) {
      const pieces = content.gaps[i];
      if (pieces.some(({ origin }) => origin === null || !speller.canKeep(origin.source))) {
        gaps.push(exactGap(pieces, speller));
        continue;
      }
      // The gap before the end tag stays there when children are appended after it.
      const isClosing = i === items.length;
      const sources = pieces.filter(({ origin }) => origin !== closing).map(({ origin }) => origin!.source);
      if (isClosing) sources.push(keepsClosing ? closing.source : '');
      let gap =
        sources.length === 0
          ? fresh(i)
          : sources.reduce((before, after, n) => closeUp(before, after, isClosing && n === sources.length - 1));
      if (i === last && i > first && gap.startsWith(carried)) gap = gap.slice(carried.length);
      gaps.push(isWhitespace(gap) ? shifted(withOwnIndent(gap, items[i], source), shift) : gap);
    }
    first = last + 1;
  }
  return gaps;
}

/** Siblings may be indented unevenly, and the lines inside each go with its own indentation. */
function withOwnIndent(gap: string, item: Item | undefined, source: SourceContent): string {
  const indent = item === undefined || item.index < 0 ? null : indentBefore(source.gaps[item.index].source);
  return indent === null ? gap : withIndent(gap, indent);
}

/** The positions of the most old children that are still in their order. The others count as moved. */
function staying(items: readonly Item[]): number[] {
  const before = new Int32Array(items.length);
  /** For each length, the position at which the best run of that length ends. */
  const ends: number[] = [];
  items.forEach(({ index }, position) => {
    if (index < 0) return;
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (items[ends[middle]].index < index) low = middle + 1;
      else high = middle;
    }
    before[position] = ends[low - 1] ?? -1;
    ends[low] = position;
  });
  const run: number[] = [];
  for (let position = ends.at(-1) ?? -1; position >= 0; position = before[position]) run.push(position);
  return run.reverse();
}

/** Whether the closing gap has not been written already, beside whitespace of the caller's. */
function isClosingFree({ gaps }: Content, closing: Piece['origin']): boolean {
  return !gaps.some(
    (pieces) => pieces.some(({ origin }) => origin === closing) && pieces.some(({ origin }) => origin === null),
  );
}
