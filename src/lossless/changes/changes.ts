import type { StoredText } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { sourceContent, type SourceContent, type SourceGap } from '../record/source-content.js';
import { Field, FROM_ENTITY, type RecordedNode, type SourceRecord } from '../record/source-record.js';
import { EntryState, compareWithTree } from './compare-with-tree.js';

/** Which parts of a tree still are as they were read. */
export class Changes {
  // Only the nodes that the writer will ask about: a map of all would cost more than the whole write.
  private readonly entries = new Map<RecordedNode, { entry: number; parent: number }>();
  /** The first parents of the texts in those that have been registered. */
  private readonly textParents = new Map<RecordedNode, number>();
  private readonly gaps = new Map<RecordedNode | null, SourceGap>();
  private readonly contents = new Map<number, SourceContent>();

  constructor(
    private readonly record: SourceRecord,
    /** By entry. What is materialized while writing lies past its end, and has not changed. */
    private readonly states = compareWithTree(record),
  ) {
    // The children of these may turn up anywhere.
    for (let entry = 0; entry < states.length; entry++) {
      if (entry === 0 || states[entry] === EntryState.Rearranged) this.register(entry);
    }
  }

  /** Whether the node of `entry` and all below it are unchanged. It may have moved. */
  isIntact(entry: number): boolean {
    return entry >= this.states.length || this.states[entry] === EntryState.Intact;
  }

  /** The entries of a node with markup of its own, and of its first parent, once that parent has been registered. */
  find(node: RecordedNode): { entry: number; parent: number } | undefined {
    return this.entries.get(node);
  }

  /** Makes the first children of `parent` known to `find`, and returns their entries. */
  register(parent: number): number[] {
    const { record } = this;
    const children = record.childrenOf(parent);
    for (const entry of children) {
      const node = record.nodes[entry];
      if (node._kind === Kind.Text) this.textParents.set(node, parent);
      else if (record.get(entry, Field.Start) !== FROM_ENTITY) this.entries.set(node, { entry, parent });
    }
    return children;
  }

  /** What the element of `entry` held in the source. It registers the element. */
  contentOf(entry: number): SourceContent {
    const { record } = this;
    let content = this.contents.get(entry);
    if (content !== undefined) return content;
    const [start, end] = [record.get(entry, Field.ContentStart), record.get(entry, Field.ContentEnd)];
    this.contents.set(entry, (content = sourceContent(record, this.register(entry), start, end)));
    for (const gap of content.gaps) this.gaps.set(gap.node, gap);
    return content;
  }

  /** The gap that `text` was read from, once its first parent has been registered. */
  gapOf(text: StoredText): SourceGap | undefined {
    const parent = this.textParents.get(text);
    if (parent !== undefined && this.record.isSourceElement(parent)) this.contentOf(parent);
    return this.gaps.get(text);
  }

  /** If all that has changed in the content of `parent` lies within some child elements, their entries; else `null`. */
  changedElements(parent: number): number[] | null {
    if (this.states[parent] === EntryState.Rearranged) return null;
    const { record } = this;
    const changed = record.childrenOf(parent).filter((entry) => !this.isIntact(entry));
    if (!changed.every((entry) => record.isSourceElement(entry))) return null;
    for (const entry of changed) this.entries.set(record.nodes[entry], { entry, parent });
    return changed;
  }
}
