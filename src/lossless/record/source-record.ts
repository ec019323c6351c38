import type { Encoding } from '../../encoding/encoding.js';
import type { Namespace } from '../../xml/namespace.js';
import type { QName } from '../../xml/qname.js';
import { Kind } from '../../xml/kind.js';
import { indentBefore } from '../../model/whitespace/lines.js';
import { attributesOf, nextBelow } from '../../model/navigation.js';
import type {
  Definition,
  StoredAttribute,
  StoredBranch,
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
  StoredNode,
} from '../../model/stored.js';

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

/** What offsets refer to: a string, or UTF-8 that acts like one wherever it is ASCII. */
export interface Source {
  readonly length: number;
  readonly utf8?: Uint8Array;
  slice(start: number, end: number): string;
  charCodeAt(offset: number): number;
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

/** What the spelling of one file relies on. The records of its copies and parts share the object. */
export interface Dialect {
  readonly definition: Definition | null;
  readonly version: string;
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

/**
 * What a read with `preserveFormatting` remembers: the source, and an entry for each node as it was made, which is
 * after its parent. The writer finds edits by comparing the tree with it, so no edit has to report itself. What is
 * still lazy has no entries, and cannot have changed.
 */
export class SourceRecord {
  /** Until there is a record, no edit need look for one. */
  static isInUse = false;
  text: Source = '';
  /** `null` if the input was text. */
  input: { readonly bytes: Uint8Array; readonly encoding: Encoding } | null = null;
  /** The document's `_encoding` when it was read. */
  encodingLabel: string | null = null;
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
  private numbers = new Int32Array(64 * Field.Count);

  constructor(
    document: StoredDocument,
    private knownDialect: Dialect | null = null,
  ) {
    SourceRecord.isInUse = true;
    this.add(document, NONE, 0, 0);
  }

  get(entry: number, field: Field): number {
    return this.numbers[entry * Field.Count + field];
  }

  set(entry: number, field: Field, value: number): void {
    this.numbers[entry * Field.Count + field] = value;
  }

  /** The entry of the root element as it was read. */
  rootEntry(): number {
    return this.nodes.findIndex((node) => node._kind === Kind.Element);
  }

  dialect(): Dialect {
    if (this.knownDialect !== null) return this.knownDialect;
    const docType = this.nodes.slice(0, this.rootEntry()).find((node) => node._kind === Kind.DocType);
    const version = (this.nodes[0] as StoredDocument)._version;
    return (this.knownDialect = { definition: docType?._definition ?? null, version });
  }

  /** The indentation that the node of `entry` had, or `null` if it did not begin a line. */
  indentOf(entry: number): string | null {
    const isRoot = entry === this.rootEntry() && (this.nodes[0] as StoredDocument)._source !== null;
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
    if (this.numbers.length < this.nodes.length * Field.Count) {
      const larger = new Int32Array(this.numbers.length * 2);
      larger.set(this.numbers);
      this.numbers = larger;
    }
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
  forCopy(source: StoredDocument, copy: StoredDocument): SourceRecord {
    const twins = twinsOf(source, copy).set(source._docType, copy._docType);
    const twin = <T extends StoredNode>(node: T): T => (twins.get(node) as T | undefined) ?? node;
    return Object.assign(new SourceRecord(copy), this, {
      knownDialect: this.dialect(),
      nodes: this.nodes.map(twin),
      attributes: this.attributes.map(twin),
    });
  }
}

/** For each node of a branch, its attributes included, the same node of a deep copy. */
export function twinsOf(source: StoredBranch, copy: StoredBranch): Map<StoredNode | null, StoredNode | null> {
  const twins = new Map<StoredNode | null, StoredNode | null>();
  const pair = (a: StoredNode, b: StoredNode): void => {
    twins.set(a, b);
    if (a._kind !== Kind.Element || b._kind !== Kind.Element) return;
    const copies = attributesOf(b);
    attributesOf(a).forEach((attribute, i) => twins.set(attribute, copies[i]));
  };
  pair(source, copy);
  for (
    let a = source._first, b = copy._first;
    a !== null && b !== null;
    a = nextBelow(a, source), b = nextBelow(b, copy)
  )
    pair(a, b);
  return twins;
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
