// What a read with `preserveFormatting` remembers: the source, and an entry for each node as it was made. For
// `<a k='1'>x<b/></a>` the entries are:
//
//   entry  node      fingerprint  Start  ContentStart  ContentEnd  End  FirstChild  NextSibling
//   0      document                                                     1
//   1      a         a            0      9             14          18   2
//   2      text      "x"                                                            3
//   3      b         b            10     14            14          14
//
// No edit reports itself. After `b.setText('y')`, the writer compares the tree with the entries, finds that the
// children of entry 3 differ, and so copies the source from 0 to 10 and from 14 on: `<a k='1'>x<b>y</b></a>`.
import type { Encoding } from '../../encoding/encoding.js';
import { childrenOf, documentParts } from '../../model/navigation.js';
import { pairCopies } from '../../model/pair-copies.js';
import type { DocumentSource, Prolog } from '../../model/preserved-source.js';
import type {
  StoredAttribute,
  StoredBranch,
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
  StoredNode,
} from '../../model/stored.js';
import { indentBefore, type Characters } from '../../model/whitespace/lines.js';
import { Kind } from '../../xml/kind.js';
import type { Namespace } from '../../xml/namespace.js';
import type { QName } from '../../xml/qname.js';

export type RecordedNode = StoredDocument | StoredChild | StoredDocType;

/** The numbers kept for each entry. Text nodes have no offsets: their source is what lies between their neighbours. */
export const enum Field {
  Start,
  /** Just past the start tag. */
  ContentStart,
  /** At the end tag; for an empty-element tag, at its end. */
  ContentEnd,
  End,
  FirstChild,
  LastChild,
  NextSibling,
  FirstAttribute,
  AttributesEnd,
  Count,
}

/** In place of a child or a sibling. It is the document's entry, which is neither. */
export const NONE = 0;

/** What the offsets refer to. */
export interface Source extends Characters {
  readonly utf8?: Uint8Array;
  indexOf(ascii: string, from: number): number;
  /** Present where the record may not have every element yet. */
  elements?(): Iterable<SourceElement>;
}

/** An element as it was read. The offsets are those of `Field`. */
export interface SourceElement {
  readonly name: QName;
  readonly start: number;
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly end: number;
}

/** The `Start` of a node that has no markup of its own in the document. */
export const FROM_ENTITY = -1;

/** A reference to an entity that holds markup. */
export interface Expansion {
  readonly start: number;
  readonly end: number;
  /** The entry after its last node. */
  readonly next: number;
  /** The entity's text before its first and after its last markup, which has joined the neighbouring text nodes. */
  readonly head: string;
  readonly tail: string;
}

/** The repaired text from `start` to `end` stands for what came as `original`. */
export interface Repair {
  readonly start: number;
  readonly end: number;
  readonly original: string;
}

/** What stands behind the `_source` of a document. */
export interface WithRecord {
  readonly record: SourceRecord;
}

/** The record of a document that was read with `preserveFormatting`. */
export function recordOf(document: StoredDocument | null): SourceRecord | null {
  return (document?._source as (DocumentSource & WithRecord) | null | undefined)?.record ?? null;
}

/** A node's entry comes after its parent's. What is still lazy has no entries, and cannot have changed. */
export class SourceRecord {
  text: Source = '';
  /** `null` if the input was text. */
  input: { readonly bytes: Uint8Array; readonly encoding: Encoding } | null = null;
  /** The document's `_encoding` when it was read. */
  encodingLabel: string | null = null;
  /** Whether the encoding came from the header of a message, which what is written will not have. */
  isFromMessage = false;
  /** What `lenient` has changed to make `text`, in order. */
  repairs: Repair[] = [];
  keepsErrors = false;
  nodes: RecordedNode[] = [];
  /** For each entry, its node's `fingerprint`. */
  readonly fingerprints: unknown[] = [];
  attributes: StoredAttribute[] = [];
  readonly attributeNames: QName[] = [];
  readonly attributeValues: string[] = [];
  readonly declarations = new Map<number, Namespace[]>();
  /** How many elements of the whole source declare a namespace. */
  declaringCount = 0;
  /** By the entry of their first markup. */
  readonly expansions = new Map<number, Expansion>();
  /** A stream has a record for each run, and a plain array costs less to make than a typed one. */
  private numbers: Int32Array | number[];
  /** The entries of the elements among the first `count` nodes. It is made on first use. */
  private index: { readonly entries: Map<StoredNode, number>; count: number } | null = null;

  /** With `isRun`, the source is that of some children of `top`, and not of a whole document. */
  constructor(
    top: StoredBranch,
    private knownProlog: Prolog | null = null,
    readonly isRun = false,
  ) {
    this.numbers = isRun ? [] : new Int32Array(64 * Field.Count);
    this.makeRoom(0);
    this.nodes.push(top);
    this.fingerprints.push(null);
  }

  get top(): StoredBranch {
    return this.nodes[0] as StoredBranch;
  }

  /** Not for a run. */
  get document(): StoredDocument {
    return this.nodes[0] as StoredDocument;
  }

  get(entry: number, field: Field): number {
    return this.numbers[entry * Field.Count + field];
  }

  set(entry: number, field: Field, value: number): void {
    this.numbers[entry * Field.Count + field] = value;
  }

  /** The entry of an element that has tags of its own in the source. */
  entryOf(element: StoredElement): number | undefined {
    const index = (this.index ??= { entries: new Map(), count: 0 });
    // A record grows as its document is materialized.
    for (; index.count < this.nodes.length; index.count++) {
      if (this.isSourceElement(index.count)) index.entries.set(this.nodes[index.count], index.count);
    }
    return index.entries.get(element);
  }

  /** The entry of the root element as it was read. */
  rootEntry(): number {
    return this.nodes.findIndex((node) => node._kind === Kind.Element);
  }

  prolog(): Prolog {
    if (this.knownProlog !== null) return this.knownProlog;
    const docType = this.nodes.slice(0, this.rootEntry()).find((node) => node._kind === Kind.DocType);
    const version = this.document._version;
    return (this.knownProlog = { dtd: docType?._dtd ?? null, version });
  }

  /** The indentation that the node of `entry` had, or `null` if it did not begin a line. */
  indentOf(entry: number): string | null {
    const { top } = this;
    const isRoot = top._kind === Kind.Document && entry === this.rootEntry() && (this.isRun || top._source !== null);
    return indentBefore(this.text, this.get(entry, Field.Start)) ?? (isRoot ? '' : null);
  }

  /** The entries of the nodes that were children of `parent`, which it materializes. */
  childrenOf(parent: number): number[] {
    void (this.nodes[parent] as StoredBranch)._first;
    const children: number[] = [];
    for (let entry = this.get(parent, Field.FirstChild); entry !== NONE; entry = this.get(entry, Field.NextSibling))
      children.push(entry);
    return children;
  }

  /** What `branch` holds now. A DOCTYPE counts, unless it has gone by before a run. */
  presentChildrenOf(branch: StoredBranch): (StoredChild | StoredDocType)[] {
    return branch._kind === Kind.Document && !this.isRun ? documentParts(branch) : childrenOf(branch);
  }

  /** Where the attributes that `entry` had stand in `attributes` and its kin. It materializes them. */
  attributeRange(entry: number): [start: number, end: number] {
    void (this.nodes[entry] as StoredElement)._firstAttribute;
    return [this.get(entry, Field.FirstAttribute), this.get(entry, Field.AttributesEnd)];
  }

  /** The elements with tags of their own in the source, in document order. It materializes none. */
  *sourceElements(): Generator<SourceElement> {
    if (this.text.elements !== undefined) return yield* this.text.elements();
    for (let entry = 1; entry < this.nodes.length; entry++) {
      if (this.isSourceElement(entry)) yield this.sourceElement(entry);
    }
  }

  sourceElement(entry: number): SourceElement {
    return {
      name: this.fingerprints[entry] as QName,
      start: this.get(entry, Field.Start),
      contentStart: this.get(entry, Field.ContentStart),
      contentEnd: this.get(entry, Field.ContentEnd),
      end: this.get(entry, Field.End),
    };
  }

  /** Whether `entry` is an element with tags of its own in the source. */
  isSourceElement(entry: number): boolean {
    return this.nodes[entry]._kind === Kind.Element && this.get(entry, Field.Start) !== FROM_ENTITY;
  }

  /** Adds an entry for the next child of `parent`, whose markup or start tag spans these offsets. */
  add(node: RecordedNode, parent: number, start: number, end: number): number {
    const entry = this.nodes.push(node) - 1;
    this.fingerprints.push(fingerprint(node));
    this.makeRoom(entry);
    this.set(entry, Field.Start, start);
    this.set(entry, Field.ContentStart, end);
    this.set(entry, Field.End, end);
    const previous = this.get(parent, Field.LastChild);
    if (previous === NONE) this.set(parent, Field.FirstChild, entry);
    else this.set(previous, Field.NextSibling, entry);
    this.set(parent, Field.LastChild, entry);
    if (node._kind === Kind.Element && node._extras?.declarations)
      this.declarations.set(entry, [...node._extras.declarations.values()]);
    return entry;
  }

  private makeRoom(entry: number): void {
    const { numbers } = this;
    if (Array.isArray(numbers)) {
      for (let field = 0; field < Field.Count; field++) numbers.push(0);
    } else if (numbers.length <= entry * Field.Count) {
      this.numbers = new Int32Array(numbers.length * 2);
      this.numbers.set(numbers);
    }
  }

  addAttributes(entry: number, element: StoredElement): void {
    this.set(entry, Field.FirstAttribute, this.attributes.length);
    for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
      this.attributes.push(attribute);
      this.attributeNames.push(attribute._name);
      this.attributeValues.push(attribute._text);
    }
    this.set(entry, Field.AttributesEnd, this.attributes.length);
  }

  /** The same record, for a deep copy of its document. */
  forCopy(copy: StoredDocument): SourceRecord {
    const source = this.document;
    const copies = pairCopies(source, copy).set(source._docType, copy._docType);
    const copyOf = <T extends StoredNode>(node: T): T => (copies.get(node) as T | undefined) ?? node;
    return Object.assign(new SourceRecord(copy), this, {
      knownProlog: this.prolog(),
      index: null,
      nodes: this.nodes.map(copyOf),
      attributes: this.attributes.map(copyOf),
    });
  }
}

/** A value that changes when the node's own name or text does. */
export function fingerprint(node: RecordedNode): unknown {
  switch (node._kind) {
    case Kind.Element:
      return node._name;
    case Kind.Document:
      return null;
    case Kind.Instruction:
      return `${node._target} ${node._text}`;
    case Kind.Entity:
      return `${node._entityName} ${node._hasText} ${node._text}`;
    case Kind.DocType:
      return JSON.stringify([node._elementName, node._publicId, node._systemId]);
    default:
      return node._text;
  }
}
