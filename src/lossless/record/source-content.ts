// A branch's content as items of markup with gaps of text between, as it was in the source.
//
//   <p>one &amp; <b/> two<!--c--></p>    items: <b/>, <!--c-->    gaps: "one &amp; ", " two", ""
import { Kind } from '../../xml/kind.js';
import { Field, type Expansion, type RecordedNode, type SourceRecord } from './source-record.js';

/** The source between two pieces of markup. Gap `i` comes before item `i`; the last one closes the branch. */
export interface SourceGap {
  readonly index: number;
  readonly start: number;
  readonly source: string;
  /** `null` if there was no text, or it was dropped while reading. */
  readonly node: RecordedNode | null;
  /** The text that `source` stands for. */
  readonly value: string;
}

/** One node with its own markup, or the nodes that one entity reference gave. */
export interface SourceItem {
  readonly entries: readonly number[];
  readonly expansion?: Expansion;
}

export interface SourceContent {
  readonly items: readonly SourceItem[];
  readonly gaps: readonly SourceGap[];
}

export const NO_SOURCE: SourceContent = {
  items: [],
  gaps: [{ index: 0, start: 0, source: '', node: null, value: '' }],
};

/** `children` are the entries of the branch's first children, whose source lies between `start` and `end`. */
export function sourceContent(
  record: SourceRecord,
  children: readonly number[],
  start: number,
  end: number,
): SourceContent {
  const items: SourceItem[] = [];
  const gaps: SourceGap[] = [];
  let from = start;
  let textEntry = -1;
  const endGap = (to: number, head = ''): void => {
    const text = textEntry < 0 ? '' : (record.fingerprints[textEntry] as string);
    const value = text.slice(items.at(-1)?.expansion?.tail.length ?? 0, text.length - head.length);
    gaps.push({
      index: gaps.length,
      start: from,
      source: record.text.slice(from, to),
      node: record.nodes[textEntry] ?? null,
      value,
    });
    textEntry = -1;
  };
  for (let i = 0; i < children.length; i++) {
    const entries = [children[i]];
    if (record.nodes[children[i]]._kind === Kind.Text) {
      textEntry = children[i];
      continue;
    }
    const expansion = record.expansions.get(children[i]);
    endGap(expansion?.start ?? record.get(children[i], Field.Start), expansion?.head);
    from = expansion?.end ?? record.get(children[i], Field.End);
    while (expansion !== undefined && children[i + 1] < expansion.next) entries.push(children[++i]);
    items.push({ entries, expansion });
  }
  endGap(end);
  return { items, gaps };
}
