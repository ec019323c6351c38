import { Field, type SourceRecord } from '../../model/source-record.js';
import type { StoredElement } from '../../model/stored.js';
import { isWrapped, readSourceTag, type SourceTag } from './source-tag.js';
import { hasLineBreak } from './whitespace.js';

// Enough to learn a habit from, and a bound on the work in a wide branch.
const MAX_MODELS = 20;

/** The last start tags among a branch's children in the source, from which a new child learns its style. */
export class SiblingModels {
  private models: { entry: number; tag: SourceTag }[] | null = null;

  constructor(
    private readonly record: SourceRecord,
    /** The branch's entry, or -1 for none. */
    private readonly parent: number,
  ) {}

  quote(): '"' | "'" | undefined {
    return this.find(null, (tag) => tag.attributes.length > 0)?.attributes.at(-1)!.quote;
  }

  /** What stands before "/>", unless that is a line break. */
  emptyTail(element: StoredElement): string | undefined {
    const isModel = (tag: SourceTag): boolean => tag.isEmpty && !hasLineBreak(tag.tail);
    return (this.find(element, isModel) ?? this.find(null, isModel))?.tail;
  }

  /** A sibling of the same name or else, for several attributes, the last one if it begins each on a new line. */
  layoutFor(element: StoredElement): SourceTag | null {
    const namesake = this.find(element, (tag) => tag.attributes.length > 0);
    if (namesake !== undefined) return namesake;
    const other = element.attributeCount() > 1 ? this.find(null, (tag) => tag.attributes.length > 1) : undefined;
    return other !== undefined && isWrapped(other) ? other : null;
  }

  /** Whether the last sibling of this name that has child elements keeps them on its own line. */
  isOneLiner(element: StoredElement): boolean {
    const { record } = this;
    const contentOf = (entry: number): string =>
      record.text.slice(record.get(entry, Field.ContentStart), record.get(entry, Field.ContentEnd));
    const namesake = this.all().findLast(
      ({ entry }) => record.fingerprints[entry] === element._name && contentOf(entry).includes('<'),
    );
    return namesake !== undefined && !hasLineBreak(contentOf(namesake.entry));
  }

  private find(namesake: StoredElement | null, isModel: (tag: SourceTag) => boolean): SourceTag | undefined {
    const names = this.record.fingerprints;
    return this.all().findLast(
      ({ entry, tag }) => (namesake === null || names[entry] === namesake._name) && isModel(tag),
    )?.tag;
  }

  private all(): { entry: number; tag: SourceTag }[] {
    const { record } = this;
    return (this.models ??= (this.parent < 0 ? [] : record.childrenOf(this.parent))
      .filter((entry) => record.isSourceElement(entry))
      .slice(-MAX_MODELS)
      .map((entry) => ({ entry, tag: readSourceTag(record, entry) })));
  }
}
