// An element that is copied or leaves its parent takes its spelling along, for whichever lossless write meets it.
import { cutExcerpt, excerpts, oneLiners, restoreRecord, type Excerpt } from './record/excerpt.js';
import { Kind } from '../xml/kind.js';
import { isOneLiner } from '../model/whitespace/lines.js';
import { childrenOf, nextBelow } from '../model/navigation.js';
import { Field, SourceRecord, twinsOf } from './record/source-record.js';
import { spelledTexts } from './record/spelled-texts.js';
import type { StoredBranch, StoredChild, StoredElement, StoredNode } from '../model/stored.js';
import { sourceContent } from './write/content.js';

/** Finds the elements of one record. */
class Index {
  private readonly entries = new Map<StoredNode, number>();
  private count = 0;

  constructor(
    readonly record: SourceRecord,
    /** What the record was restored from, if it is not a document's. */
    readonly excerpt: Excerpt | null,
  ) {}

  entryOf(element: StoredElement): number | undefined {
    const { record, entries } = this;
    // A record grows as its document is materialized.
    for (; this.count < record.nodes.length; this.count++) {
      if (record.isSourceElement(this.count)) entries.set(record.nodes[this.count], this.count);
    }
    return entries.get(element);
  }
}

const indexes = new WeakMap<SourceRecord | Excerpt['entries'], Index>();

/** To be called just before `element` leaves its parent. */
export function keepSpelling(element: StoredElement): void {
  if (isOneLiner(element)) oneLiners.add(element);
  if (!SourceRecord.isInUse || excerpts.has(element)) return;
  for (const index of indexesAround(element._parent)) {
    const top = index.entryOf(element);
    if (top === undefined) continue;
    const { record, excerpt } = index;
    // To cut each of many nested elements anew would take quadratic time and memory.
    const isMostOfIt =
      excerpt !== null && 2 * (record.get(top, Field.End) - record.get(top, Field.Start)) > excerpt.text.length;
    excerpts.set(element, isMostOfIt ? { ...excerpt, top } : cutExcerpt(record, top, (node) => node));
    return;
  }
}

/** To be called once `copy` has all its nodes. */
export function copySpelling(original: StoredBranch, copy: StoredBranch): void {
  const isElement = original._kind === Kind.Element;
  if (isElement && isOneLiner(original)) oneLiners.add(copy);
  if (!SourceRecord.isInUse) return;
  // The copy of a document gets a record of its own.
  const around = [...indexesAround(original._parent)];
  const covered = new Set<StoredNode>();
  let twins: Map<StoredNode | null, StoredNode | null> | undefined;
  const twin = (node: StoredNode): StoredNode => (twins ??= twinsOf(original, copy)).get(node)!;
  const cover = (node: StoredNode): StoredNode => {
    covered.add(node);
    return twin(node);
  };
  for (
    let node: StoredChild | null = isElement ? original : original._first;
    node !== null;
    node = nextBelow(node, original)
  ) {
    if (node._kind === Kind.Text && spelledTexts.has(node)) spelledTexts.set(twin(node), spelledTexts.get(node)!);
    if (node._kind !== Kind.Element || covered.has(node)) continue;
    const element = node;
    const index = indexOf(element) ?? around.find((each) => each.entryOf(element) !== undefined);
    if (index) excerpts.set(twin(element), cutExcerpt(index.record, index.entryOf(element)!, cover));
    else if (oneLiners.has(element)) oneLiners.add(twin(element));
  }
}

/** For the `copies` of an element's children: those of its texts keep their references. */
export function copyTextSpelling(original: StoredElement, copies: readonly StoredChild[]): void {
  if (!SourceRecord.isInUse) return;
  const children = childrenOf(original);
  const index = [...indexesAround(original)].find((each) => each.entryOf(original) !== undefined);
  if (index === undefined) return;
  const { record } = index;
  const entry = index.entryOf(original)!;
  const [start, end] = [record.get(entry, Field.ContentStart), record.get(entry, Field.ContentEnd)];
  const gaps = new Map(sourceContent(record, record.childrenOf(entry), start, end).gaps.map((gap) => [gap.node, gap]));
  children.forEach((child, i) => {
    const gap = gaps.get(child);
    if (!gap?.source.includes('&') || gap.source.includes('<')) return;
    const source = gap.source.replace(/\r\n?/g, '\n');
    spelledTexts.set(copies[i], { value: gap.value, source, dialect: record.dialect() });
  });
}

/** Those that may know what is in `branch`, nearest first. */
function* indexesAround(branch: StoredBranch | null): Generator<Index> {
  for (let at = branch; at !== null; at = at._parent) {
    const index = indexOf(at);
    if (index !== null) yield index;
  }
}

function indexOf(branch: StoredBranch): Index | null {
  const excerpt = excerpts.get(branch) ?? null;
  const record = branch._kind === Kind.Document ? branch._source : null;
  const key = record ?? excerpt?.entries;
  if (key === undefined) return null;
  if (!indexes.has(key)) indexes.set(key, new Index(record ?? restoreRecord(excerpt!), excerpt));
  return indexes.get(key)!;
}
