import { concatBytes } from '../../encoding/chunk-decoder.js';
import type { Encoding } from '../../encoding/encoding.js';
import { preserveSource } from '../../lossless/preserved-source.js';
import { Field, FROM_ENTITY, SourceRecord } from '../../lossless/record/source-record.js';
import type { StoredChild, StoredDocType, StoredDocument, StoredElement, StoredLeaf } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Locator } from '../content/tokens.js';
import type { BuildObserver } from '../content/tree-builder.js';

/** The recorder for a whole document, which writes itself from the record once that is finished. */
export function recordDocument(locator: Locator, document: StoredDocument): SourceRecorder {
  return new SourceRecorder(locator, new SourceRecord(document));
}

/** For `preserveFormatting`: notes each node as it was read, and where its markup stood. */
export class SourceRecorder implements BuildObserver {
  readonly textChunks: string[] = [];
  readonly byteChunks: Uint8Array[] = [];
  /** The entries of the document and of the open elements. */
  private readonly open = [0];
  /** The reference being expanded: how much text came before it, and what it has added so far. */
  private expansion: { textBefore: number; head: string; first: number | null } | null = null;

  /** The offsets in `record` count from `base`. */
  constructor(
    private readonly locator: Pick<Locator, 'itemOffset' | 'position'>,
    readonly record: SourceRecord,
    private readonly base = 0,
  ) {}

  elementStarted(element: StoredElement): void {
    const entry = this.markup(element);
    this.record.addAttributes(entry, element);
    this.open.push(entry);
  }

  elementEnded(): void {
    const { record, locator } = this;
    const entry = this.open.pop()!;
    // In an empty-element tag, the one token both starts and ends the element.
    record.set(
      entry,
      Field.ContentEnd,
      Math.max(locator.itemOffset - this.base, record.get(entry, Field.ContentStart)),
    );
    record.set(entry, Field.End, locator.position - this.base);
  }

  leafAdded(leaf: StoredLeaf | StoredDocType): void {
    const { expansion } = this;
    if (leaf._kind !== Kind.Text) return void this.markup(leaf);
    if (expansion?.first === null) expansion.head = leaf._text.slice(expansion.textBefore);
    this.record.add(leaf, this.open.at(-1)!, expansion?.first == null ? 0 : FROM_ENTITY, 0);
  }

  expansionStarted(pendingText: string): void {
    this.expansion = { textBefore: pendingText.length, head: '', first: null };
  }

  expansionEnded(tail: string): void {
    const { record, locator } = this;
    const { head, first } = this.expansion!;
    if (first !== null)
      record.expansions.set(first, {
        start: locator.itemOffset - this.base,
        end: locator.position - this.base,
        next: record.nodes.length,
        head,
        tail,
      });
    this.expansion = null;
  }

  /** `encoding` is `null` if the input was text. */
  finish(encoding: Encoding | null): void {
    const { record } = this;
    record.text = this.textChunks.join('');
    record.input = encoding && {
      encoding,
      bytes: this.byteChunks.length === 1 ? this.byteChunks[0] : concatBytes(this.byteChunks),
    };
    record.encodingLabel = record.document._encoding;
    record.declaringCount = record.declarations.size;
    preserveSource(record);
  }

  private markup(node: StoredChild | StoredDocType): number {
    const { locator, expansion } = this;
    const entry = this.record.add(
      node,
      this.open.at(-1)!,
      expansion === null ? locator.itemOffset - this.base : FROM_ENTITY,
      locator.position - this.base,
    );
    if (expansion !== null) expansion.first ??= entry;
    return entry;
  }
}
