import type { Encoding } from '../encoding/encoding.js';
import type { Namespace } from '../names/namespace.js';
import type { QName } from '../names/qname.js';
import { Kind } from './kind.js';
import { attributesOf, nextBelow } from './navigation.js';
import type { StoredAttribute, StoredChild, StoredDocType, StoredDocument, StoredNode } from './stored.js';

export type RecordedNode = StoredDocument | StoredChild | StoredDocType;

/** The numbers kept for each entry. Text nodes have no offsets: their source is what lies between their neighbours. */
export const enum Field {
  Start,
  /** Just past the start tag. */
  ContentStart,
  /** At the end tag; for an empty-element tag, at its end. */
  ContentEnd,
  End,
  /** The entry after this node and all that it holds. */
  Next,
  FirstAttribute,
  Count,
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
 * What a read with `preserveFormatting` remembers: the source, and an entry for each node as it was read, in document
 * order. The writer finds edits by comparing the tree with it, so the tree itself needs no hooks.
 */
export class SourceRecord {
  text = '';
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
  /** By the entry of their first markup. */
  readonly expansions = new Map<number, Expansion>();
  private numbers = new Int32Array(64 * Field.Count);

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

  /** The entries of the nodes that were children of `parent`. */
  childrenOf(parent: number): number[] {
    const children: number[] = [];
    for (let entry = parent + 1; entry < this.get(parent, Field.Next); entry = this.get(entry, Field.Next))
      children.push(entry);
    return children;
  }

  /** Whether `entry` is an element with tags of its own in the source. */
  isSourceElement(entry: number): boolean {
    return this.nodes[entry]._kind === Kind.Element && this.get(entry, Field.Start) !== FROM_ENTITY;
  }

  /** The index just past the attributes of `entry`. */
  attributesEnd(entry: number): number {
    return entry + 1 < this.nodes.length ? this.get(entry + 1, Field.FirstAttribute) : this.attributes.length;
  }

  /** Adds an entry for a node whose markup, or start tag, spans these offsets. */
  add(node: RecordedNode, start: number, end: number): number {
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
    this.set(entry, Field.Next, entry + 1);
    this.set(entry, Field.FirstAttribute, this.attributes.length);
    if (node._kind !== Kind.Element) return entry;
    if (node._extras?.declarations) this.declarations.set(entry, [...node._extras.declarations.values()]);
    for (let attribute = node._firstAttribute; attribute !== null; attribute = attribute._next) {
      this.attributes.push(attribute);
      this.attributeNames.push(attribute._name);
      this.attributeValues.push(attribute._text);
    }
    return entry;
  }

  /** The same record, for a deep copy of its document. */
  forCopy(source: StoredDocument, copy: StoredDocument): SourceRecord {
    const twins = new Map<StoredNode | null, StoredNode | null>([[source, copy]]).set(source._docType, copy._docType);
    for (
      let a = source._first, b = copy._first;
      a !== null && b !== null;
      a = nextBelow(a, source), b = nextBelow(b, copy)
    ) {
      twins.set(a, b);
      if (a._kind !== Kind.Element || b._kind !== Kind.Element) continue;
      const copies = attributesOf(b);
      attributesOf(a).forEach((attribute, i) => twins.set(attribute, copies[i]));
    }
    const twin = <T extends StoredNode>(node: T): T => (twins.get(node) as T | undefined) ?? node;
    return Object.assign(new SourceRecord(), this, {
      nodes: this.nodes.map(twin),
      attributes: this.attributes.map(twin),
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
