// What a document and an excerpt answer when the tree is edited or written. An element that is copied or leaves its
// parent takes its spelling along, for whichever lossless write meets it.
import { childrenOf, nextBelow } from '../model/navigation.js';
import { OutputFormat } from '../model/output-format.js';
import { pairCopies } from '../model/pair-copies.js';
import { ownSource, type DocumentSource, type PreservedSource } from '../model/preserved-source.js';
import {
  extrasOf,
  type StoredBranch,
  type StoredChild,
  type StoredDocument,
  type StoredElement,
  type StoredNode,
  type StoredText,
} from '../model/stored.js';
import { toBytes } from '../write/outputs.js';
import { Kind } from '../xml/kind.js';
import { dropOwnLayout } from './gaps/pasted-layout.js';
import { losslessBytes, losslessText } from './output/document-output.js';
import { cutExcerpt, restoreRecord, type Excerpt, type WithExcerpt } from './record/excerpt.js';
import { sourceContent } from './record/source-content.js';
import { Field, type SourceRecord, type WithRecord } from './record/source-record.js';
import { hasDeliberateReferences, withLineFeeds } from './record/text-spelling.js';

/** Makes the document of `record` write itself from it. */
export function preserveSource(record: SourceRecord): void {
  record.document._source = new WholeSource(record);
}

/** Gives `document` the source of one run of a stream. With `mayLayOut`, no text has been seen around the run. */
export function preserveRun(
  document: StoredDocument,
  record: SourceRecord,
  mayLayOut: boolean,
  beginsLine: boolean,
): void {
  document._source = new RunSource(record, document, mayLayOut, beginsLine);
}

abstract class RecordedSource implements PreservedSource, WithRecord {
  abstract readonly record: SourceRecord;

  /** The source for an element of the record that goes its own way. */
  excerptAt(entry: number): ExcerptSource {
    return new ExcerptSource(cutExcerpt(this.record, entry, (node) => node));
  }

  willDetach(element: StoredElement): void {
    if (ownSource(element) !== null) return;
    const found = findEntry(element, sourcesAround(element._parent));
    if (found !== null) extrasOf(element).excerpt = found.source.excerptAt(found.entry);
  }

  didCopy(original: StoredBranch, copy: StoredBranch): void {
    const around = [...sourcesAround(original._parent)];
    const covered = new Set<StoredNode>();
    let copies: ReturnType<typeof pairCopies> | undefined;
    const copyOf = <T extends StoredNode>(node: T): T => (copies ??= pairCopies(original, copy)).get(node) as T;
    const cover = (node: StoredNode): StoredNode => {
      covered.add(node);
      return copyOf(node);
    };
    const first = original._kind === Kind.Element ? original : original._first;
    for (let node: StoredChild | null = first; node !== null; node = nextBelow(node, original)) {
      if (node._kind !== Kind.Element || covered.has(node)) continue;
      const own = ownSource(node) as RecordedSource | null;
      const found = findEntry(node, own === null ? around : [own]);
      if (found === null) continue;
      extrasOf(copyOf(node)).excerpt = new ExcerptSource(cutExcerpt(found.source.record, found.entry, cover));
    }
  }

  didCopyChildren(original: StoredElement, copies: readonly StoredChild[]): void {
    const children = childrenOf(original);
    const found = findEntry(original, sourcesAround(original));
    if (found === null) return;
    const [record, entry] = [found.source.record, found.entry];
    const [start, end] = [record.get(entry, Field.ContentStart), record.get(entry, Field.ContentEnd)];
    const { gaps } = sourceContent(record, record.childrenOf(entry), start, end);
    const byNode = new Map(gaps.map((gap) => [gap.node, gap]));
    children.forEach((child, i) => {
      const gap = byNode.get(child);
      if (!gap?.source.includes('&') || gap.source.includes('<')) return;
      const spelling = { value: gap.value, source: withLineFeeds(gap.source), prolog: record.prolog() };
      (copies[i] as StoredText)._spelling = spelling;
    });
  }
}

class WholeSource extends RecordedSource implements DocumentSource {
  constructor(readonly record: SourceRecord) {
    super();
  }

  override didCopy(original: StoredBranch, copy: StoredBranch): void {
    super.didCopy(original, copy);
    if (original === this.record.top && !this.record.isRun) preserveSource(this.record.forCopy(copy as StoredDocument));
  }

  toText(): string {
    return losslessText(this.record);
  }

  toBytes(): Uint8Array {
    return losslessBytes(this.record);
  }

  willPaste(holder: StoredElement, parent: StoredElement, replaces: boolean): void {
    dropOwnLayout(holder, parent, replaces);
  }

  didReadText(text: StoredText, value: string, source: string): void {
    if (hasDeliberateReferences(source)) text._spelling = { value, source, prolog: this.record.prolog() };
  }
}

class RunSource extends WholeSource {
  constructor(
    record: SourceRecord,
    private readonly document: StoredDocument,
    private readonly mayLayOut: boolean,
    private readonly beginsLine: boolean,
  ) {
    super(record);
  }

  // Most of the document is not there, so it is written as any tree is.
  override toText(): string {
    return this.document.asXML(new OutputFormat());
  }

  override toBytes(): Uint8Array {
    return toBytes(this.document, new OutputFormat());
  }

  override willPaste(holder: StoredElement, parent: StoredElement, replaces: boolean): void {
    // An element in the middle of a line may stand between words that have not been read yet.
    const isUnwrappedInLine = holder._parent === this.record.top && !this.beginsLine;
    if (this.mayLayOut && !isUnwrappedInLine) super.willPaste(holder, parent, replaces);
  }
}

class ExcerptSource extends RecordedSource implements WithExcerpt {
  constructor(
    readonly excerpt: Excerpt,
    private restored: SourceRecord | null = null,
  ) {
    super();
  }

  get record(): SourceRecord {
    return (this.restored ??= restoreRecord(this.excerpt));
  }

  /** To cut each of many nested elements anew would take quadratic time, so a large part shares the whole. */
  override excerptAt(entry: number): ExcerptSource {
    const { record, excerpt } = this;
    const isMostOfIt = 2 * (record.get(entry, Field.End) - record.get(entry, Field.Start)) > excerpt.text.length;
    return isMostOfIt ? new ExcerptSource({ ...excerpt, top: entry }, record) : super.excerptAt(entry);
  }
}

/** Those that may know what is in `branch`, nearest first. */
function* sourcesAround(branch: StoredBranch | null): Generator<RecordedSource> {
  for (let at = branch; at !== null; at = at._parent) {
    const source = ownSource(at);
    if (source !== null) yield source as RecordedSource;
  }
}

function findEntry(
  element: StoredElement,
  sources: Iterable<RecordedSource>,
): { source: RecordedSource; entry: number } | null {
  for (const source of sources) {
    const entry = source.record.entryOf(element);
    if (entry !== undefined) return { source, entry };
  }
  return null;
}
