import { Kind } from '../../xml/kind.js';
import {
  Field,
  FROM_ENTITY,
  NONE,
  fingerprint,
  type RecordedNode,
  type SourceRecord,
} from '../record/source-record.js';
import { sourceContent, type SourceContent, type SourceGap } from '../record/source-content.js';
import type { StoredElement, StoredText } from '../../model/stored.js';

/** Which parts of a tree still are as they were read. */
export class Changes {
  /** By entry. What is materialized while writing lies past its end, and has not changed. */
  private readonly changed: Uint8Array;
  // Only the nodes that the writer will ask about: a map of all would cost more than the whole write.
  private readonly entries = new Map<RecordedNode, { entry: number; parent: number }>();
  /** The entries whose list of children has changed. */
  private readonly rearranged = new Set<number>();
  /** The first parents of the texts in those that have been registered. */
  private readonly textParents = new Map<RecordedNode, number>();
  private readonly gaps = new Map<RecordedNode | null, SourceGap>();
  private readonly contents = new Map<number, SourceContent>();

  constructor(private readonly record: SourceRecord) {
    const { nodes, fingerprints } = record;
    this.changed = new Uint8Array(nodes.length);
    for (let entry = nodes.length - 1; entry > 0; entry--) {
      const node = nodes[entry];
      const isSame = fingerprint(node) === fingerprints[entry];
      const isIntact =
        node._kind === Kind.Element
          ? this.hasSameChildren(entry, node) && isSame && this.hasSameTag(entry, node)
          : isSame;
      if (!isIntact) this.changed[entry] = 1;
    }
    const parts = record.presentChildrenOf(record.top);
    const original = this.register(0);
    this.changed[0] = Number(
      parts.length !== original.length ||
        original.some((entry, i) => nodes[entry] !== parts[i] || !this.isIntact(entry)),
    );
  }

  /** Whether the node of `entry` and all below it are unchanged. It may have moved. */
  isIntact(entry: number): boolean {
    return entry >= this.changed.length || this.changed[entry] === 0;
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
    if (this.rearranged.has(parent)) return null;
    const { record } = this;
    const changed = record.childrenOf(parent).filter((entry) => !this.isIntact(entry));
    if (!changed.every((entry) => record.isSourceElement(entry))) return null;
    for (const entry of changed) this.entries.set(record.nodes[entry], { entry, parent });
    return changed;
  }

  /** Whether the element's attributes and declarations are unchanged. */
  private hasSameTag(entry: number, element: StoredElement): boolean {
    const { record } = this;
    if (typeof element._attributes === 'number') return this.hasSameDeclarations(entry, element);
    let i = record.get(entry, Field.FirstAttribute);
    for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next, i++) {
      if (attribute._name !== record.attributeNames[i] || attribute._text !== record.attributeValues[i]) return false;
    }
    return i === record.get(entry, Field.AttributesEnd) && this.hasSameDeclarations(entry, element);
  }

  hasSameDeclarations(entry: number, element: StoredElement): boolean {
    const now = element._extras?.declarations;
    // An element never loses its map, so one without has always been without.
    if (!now) return true;
    const before = this.record.declarations.get(entry) ?? [];
    return now.size === before.length && before.every((namespace) => now.get(namespace._prefix) === namespace);
  }

  private hasSameChildren(parent: number, element: StoredElement): boolean {
    const { record } = this;
    if (typeof element._children === 'number') return true;
    let areIntact = true;
    let child = element._first;
    let entry = record.get(parent, Field.FirstChild);
    for (; entry !== NONE && child === record.nodes[entry]; child = child._next) {
      areIntact &&= this.isIntact(entry);
      entry = record.get(entry, Field.NextSibling);
    }
    if (entry === NONE && child === null) return areIntact;
    this.rearranged.add(parent);
    // Its children may turn up anywhere.
    this.register(parent);
    return false;
  }
}
