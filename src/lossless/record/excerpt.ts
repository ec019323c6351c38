// The part of a source record that goes with an element when it is copied or detached. It holds no other node and no
// other text, so a small element does not keep a large document alive.
import type { PreservedSource, Prolog } from '../../model/preserved-source.js';
import type { StoredAttribute, StoredDocument, StoredElement, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import type { QName } from '../../xml/qname.js';
import { FROM_ENTITY, Field, SourceRecord, type Expansion, type RecordedNode } from './source-record.js';
import { withLineFeeds } from './text-spelling.js';

/** Most excerpts are of removed elements and are never written, so they are kept as a plain list until then. */
export interface Excerpt {
  /** The element's source after its indentation, with line feeds for all line ends. */
  readonly text: string;
  readonly entries: readonly Entry[];
  /** The element's entry, counted from 1. It is the first, unless it shares the excerpt of a former ancestor. */
  readonly top: number;
  readonly prolog: Prolog;
}

interface Entry {
  readonly node: RecordedNode;
  readonly parent: number;
  readonly fingerprint: unknown;
  readonly attributes: readonly (readonly [StoredAttribute, QName, string])[] | null;
  readonly declarations: Namespace[] | undefined;
  readonly expansion: Expansion | undefined;
  readonly start: number;
  readonly contentStart: number;
  contentEnd: number;
  end: number;
}

/** What stands behind the `PreservedSource` of an element. */
export interface WithExcerpt extends PreservedSource {
  readonly excerpt: Excerpt;
}

/** The excerpt that came with `node`. */
export function excerptOf(node: StoredNode): Excerpt | undefined {
  return node._kind === Kind.Element ? (node._extras?.excerpt as WithExcerpt | null | undefined)?.excerpt : undefined;
}

/** The excerpt for the element of `top`. `copyOf` gives the node that stands for each one still in its place. */
export function cutExcerpt(record: SourceRecord, top: number, copyOf: (node: StoredNode) => StoredNode): Excerpt {
  const text = new SourceSlicer(record, top);
  const entries: Entry[] = [];
  /** The last reference that was met, with the entry after it in `record`. */
  let reference: { readonly expansion: { next: number }; readonly next: number } | null = null;
  const steps: (() => void)[] = [];
  const add = (entry: number, parent: number, isInPlace: boolean): void => {
    const node = record.nodes[entry];
    const isElement = isInPlace && node._kind === Kind.Element;
    const hasSource = node._kind !== Kind.Text && record.get(entry, Field.Start) !== FROM_ENTITY;
    const offset = (field: Field): number => (hasSource ? text.reach(record.get(entry, field)) : FROM_ENTITY);
    const old = record.expansions.get(entry);
    const expansion = old && { ...old, start: text.reach(old.start), end: text.reach(old.end) };
    if (old) reference = { expansion: expansion!, next: old.next };
    const start = offset(Field.Start);
    if (hasSource && !isInPlace) text.skipTo(record.get(entry, Field.End));
    const contentStart = offset(isElement ? Field.ContentStart : Field.End);
    const own: Entry = {
      node: isInPlace ? (copyOf(node) as RecordedNode) : standIn(node),
      parent,
      fingerprint: record.fingerprints[entry],
      attributes: isElement ? attributesAsRead(record, entry, copyOf) : null,
      declarations: record.declarations.get(entry),
      expansion,
      start,
      contentStart,
      contentEnd: contentStart,
      end: contentStart,
    };
    const index = entries.push(own);
    if (reference !== null && entry < reference.next) reference.expansion.next = index + 1;
    if (!isElement) return;
    steps.push(() => ([own.contentEnd, own.end] = [offset(Field.ContentEnd), offset(Field.End)]));
    for (const child of record.childrenOf(entry).reverse())
      steps.push(() => add(child, index, record.nodes[child]._parent === node));
  };
  add(top, 0, true);
  while (steps.length > 0) steps.pop()!();
  return { text: text.take(), entries, top: 1, prolog: record.prolog() };
}

/** A record with the excerpt's entries, below a document that has nothing. */
export function restoreRecord({ text, entries, prolog }: Excerpt): SourceRecord {
  const record = new SourceRecord(
    {
      _kind: Kind.Document,
      _first: null,
      _docType: null,
      _source: null,
    } as StoredDocument,
    prolog,
  );
  record.text = text;
  for (const each of entries) {
    const entry = record.add(each.node, each.parent, each.start, each.end);
    record.fingerprints[entry] = each.fingerprint;
    record.set(entry, Field.ContentStart, each.contentStart);
    record.set(entry, Field.ContentEnd, each.contentEnd);
    record.set(entry, Field.FirstAttribute, record.attributes.length);
    for (const [attribute, name, value] of each.attributes ?? []) {
      record.attributes.push(attribute);
      record.attributeNames.push(name);
      record.attributeValues.push(value);
    }
    record.set(entry, Field.AttributesEnd, record.attributes.length);
    if (each.declarations) record.declarations.set(entry, each.declarations);
    else record.declarations.delete(entry);
    if (each.expansion) record.expansions.set(entry, each.expansion);
  }
  return record;
}

function attributesAsRead(
  record: SourceRecord,
  entry: number,
  copyOf: (node: StoredNode) => StoredNode,
): Entry['attributes'] {
  const [first, end] = record.attributeRange(entry);
  if (first === end) return null;
  return record.attributes
    .slice(first, end)
    .map((attribute, i) => [
      (attribute._parent === (record.nodes[entry] as StoredElement) ? copyOf(attribute) : {}) as StoredAttribute,
      record.attributeNames[first + i],
      record.attributeValues[first + i],
    ]);
}

/** Keeps the place of a node that has left, and has no children. */
function standIn({ _kind: kind }: RecordedNode): RecordedNode {
  return { _kind: kind === Kind.Element ? Kind.Comment : kind } as RecordedNode;
}

/** Takes text from a source, front to back, and tells where each offset lands in it. */
class SourceSlicer {
  private readonly pieces: string[];
  private length: number;
  private at: number;

  constructor(
    private readonly record: SourceRecord,
    top: number,
  ) {
    this.at = record.get(top, Field.Start);
    const indent = record.indentOf(top);
    this.pieces = [indent === null ? '' : `\n${indent}`];
    this.length = this.pieces[0].length;
  }

  reach(offset: number): number {
    if (offset <= this.at) return this.length;
    const piece = withLineFeeds(this.record.text.slice(this.at, offset));
    this.pieces.push(piece);
    this.at = offset;
    return (this.length += piece.length);
  }

  skipTo(offset: number): void {
    this.at = offset;
  }

  /** A string that is joined from several is new, where a slice would hold on to the source. */
  take(): string {
    return [...this.pieces, '\n'].join('');
  }
}
