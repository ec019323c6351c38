import { Kind } from '../../model/kind.js';
import type { SourceRecord } from '../../model/source-record.js';
import type { StoredElement } from '../../model/stored.js';
import type { SourceContent } from './content.js';
import { readSourceTag, type SourceTag } from './source-tag.js';
import { hasLineBreak } from './whitespace.js';

// Enough to learn a habit from, and a bound on the work in a wide branch.
const MAX_MODELS = 20;

/** The last start tags among a branch's children in the source, from which a new child learns its style. */
export class SiblingModels {
  private models: { name: unknown; tag: SourceTag }[] | null = null;

  constructor(
    private readonly record: SourceRecord,
    private readonly source: SourceContent,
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
    return other?.attributes.every(({ lead }) => hasLineBreak(lead)) ? other : null;
  }

  private find(namesake: StoredElement | null, isModel: (tag: SourceTag) => boolean): SourceTag | undefined {
    const { record } = this;
    this.models ??= this.source.items
      .filter(({ entries, expansion }) => expansion === undefined && record.nodes[entries[0]]._kind === Kind.Element)
      .slice(-MAX_MODELS)
      .map(({ entries: [entry] }) => ({ name: record.fingerprints[entry], tag: readSourceTag(record, entry) }));
    return this.models.findLast(({ name, tag }) => (namesake === null || name === namesake._name) && isModel(tag))?.tag;
  }
}
