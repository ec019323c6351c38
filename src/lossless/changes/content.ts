// A branch's content as it is now, in items and gaps that are matched with those of its source.
import type { StoredBranch, StoredChild, StoredDocType, StoredText } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { SourceContent, SourceGap, SourceItem } from '../record/source-content.js';
import type { Expansion, SourceRecord } from '../record/source-record.js';
import type { Token } from '../values/tokens.js';
import type { Changes } from './changes.js';

/** Any child but text. */
export type MarkupNode = Exclude<StoredChild, StoredText> | StoredDocType;

/** Text that stands in the branch now; `oldGap` is set if it is an unchanged gap of the source. */
export interface TextPiece {
  readonly value: string;
  readonly oldGap: SourceGap | null;
  /** The node of a text that is new or has changed. */
  readonly node?: StoredText;
  /** The spelling that it keeps in part. See `respellText`. */
  tokens?: readonly Token[];
}

export interface Item {
  readonly node: MarkupNode;
  /** Its index among the source's items, or -1 if it is new to this branch. */
  readonly index: number;
  /** Set if it stands for a whole entity reference that can be kept. */
  readonly expansion?: Expansion;
}

/** There is one more gap than items. */
export interface Content {
  readonly items: Item[];
  readonly gaps: TextPiece[][];
}

/** The text of a node, less what an entity reference beside it stands for. */
interface TextRun {
  readonly node: StoredText;
  value: string;
}

/** `keepsReference` says whether an entity would expand here as it did in the source. */
export function presentContent(
  branch: StoredBranch,
  source: SourceContent,
  record: SourceRecord,
  changes: Changes,
  keepsReference: (item: Required<SourceItem>) => boolean,
): Content {
  const children = record.presentChildrenOf(branch);
  const itemIndexes = new Map(source.items.map(({ entries }, index) => [record.nodes[entries[0]], index]));
  const items: Item[] = [];
  const texts: TextRun[][] = [[]];
  let tail = '';
  for (let i = 0; i < children.length; i++) {
    const node = children[i];
    const gap = texts.at(-1)!;
    if (node._kind === Kind.Text) {
      gap.push({ node, value: node._text.slice(tail.length) });
      tail = '';
      continue;
    }
    const index = itemIndexes.get(node) ?? -1;
    const { entries, expansion } = source.items[index] ?? { entries: [] };
    const after = children[i + entries.length];
    const isWhole =
      expansion !== undefined &&
      entries.every((entry, n) => record.nodes[entry] === children[i + n] && changes.isIntact(entry)) &&
      (gap.at(-1)?.value ?? '').endsWith(expansion.head) &&
      (after?._kind === Kind.Text ? after._text : '').startsWith(expansion.tail) &&
      keepsReference({ entries, expansion });
    if (isWhole) {
      if (expansion.head !== '') gap.at(-1)!.value = gap.at(-1)!.value.slice(0, -expansion.head.length);
      tail = expansion.tail;
      i += entries.length - 1;
    }
    items.push({ node, index, expansion: isWhole ? expansion : undefined });
    texts.push([]);
  }
  return { items, gaps: matchGaps(texts, items, source) };
}

function matchGaps(texts: TextRun[][], items: readonly Item[], source: SourceContent): TextPiece[][] {
  const byNode = new Map(source.gaps.map((gap) => [gap.node, gap]));
  const present = new Set(items.map(({ index }) => index));
  return texts.map((nodes, i) => {
    const before = i === 0 ? -1 : items[i - 1].index;
    const after = i === items.length ? source.items.length : items[i].index;
    const followsOldItem = i === 0 || before >= 0;
    // The same text between the same neighbours is unchanged, whichever nodes hold it now.
    const old = followsOldItem && after === before + 1 ? source.gaps[after] : null;
    if (old?.value === nodes.map(({ value }) => value).join('')) return [{ value: old.value, oldGap: old }];
    const pieces = nodes.flatMap(({ node, value }) => piecesOf(node, value, byNode.get(node)));
    if (!followsOldItem) return pieces;
    // Source that no node holds stays after the item that it followed, and so does that of removed items.
    const unheld: TextPiece[] = [];
    for (
      let index = before + 1;
      index === before + 1 || (index <= source.items.length && !present.has(index - 1));
      index++
    ) {
      const gap = source.gaps[index];
      if (gap.node === null && gap.source !== '') unheld.push({ value: '', oldGap: gap });
    }
    return [...unheld, ...pieces.filter(({ value, oldGap }) => value !== '' || oldGap !== null)];
  });
}

/** A text node that was only appended to keeps the spelling of what it had. */
function piecesOf(node: StoredText, value: string, oldGap: SourceGap | undefined): TextPiece[] {
  if (oldGap?.value === value) return [{ value, oldGap }];
  if (!oldGap?.value || !value.startsWith(oldGap.value)) return [{ value, oldGap: null, node }];
  return [
    { value: oldGap.value, oldGap },
    { value: value.slice(oldGap.value.length), oldGap: null },
  ];
}
