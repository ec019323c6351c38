// A tree's parts with a hash for each subtree, by which diff pairs siblings. A collision can only make a pairing worse.
import { Kind } from '../xml/kind.js';
import { attributesOf, isBranchNode } from '../model/navigation.js';
import type { CompareOptions } from '../model/nodes.js';
import type { StoredAttribute, StoredNode } from '../model/stored.js';
import { codeAt, isWhitespace } from '../xml/characters.js';
import type { QName } from '../xml/qname.js';
import { attributeValueOf, identityOf, partsOf, topPart, valueOf, type Part } from '../tree/equality/meaning.js';

export interface Outline {
  readonly part: Part;
  /** The line break and indentation before it, which come and go with it. */
  readonly lead: Part | null;
  children: readonly Outline[];
  /** The same for parts with the same identity, and for no others. */
  readonly name: number;
  hash: number;
}

const NO_CHILDREN: readonly Outline[] = [];

/** Outlines trees that are to be compared with each other. */
export class Outliner {
  private readonly names = new Map<QName | string, number>();

  constructor(private readonly options: CompareOptions) {}

  outline(node: StoredNode): Outline {
    const all = [this.entry(topPart(node, this.options), null)];
    for (const entry of all) {
      const { node, mayHoldLayout } = entry.part;
      if (!isBranchNode(node) || node._first === null) continue;
      entry.children = this.entries(partsOf(node, mayHoldLayout, this.options));
      for (const child of entry.children) all.push(child);
    }
    // Children stand after their parents. Attributes are summed, since their order does not count.
    for (const entry of all.toReversed()) {
      const own = this.attributeHashes(entry).reduce(
        (sum, hash) => (sum + hash) | 0,
        hashOf(valueOf(entry.part), entry.name),
      );
      entry.hash = entry.children.reduce((hash, child) => mix(hash, child.hash), own);
    }
    return all[0];
  }

  /** What an element may be known by after an edit: each attribute, and each child. */
  featuresOf(entry: Outline): number[] {
    const features = this.attributeHashes(entry).concat(entry.children.map(({ hash }) => hash));
    return features.map((feature) => mix(entry.name, feature));
  }

  private entries(parts: readonly Part[]): Outline[] {
    const entries: Outline[] = [];
    for (let i = 0; i < parts.length; i++) {
      const { text } = parts[i];
      const leads = text !== null && i + 1 < parts.length && text.includes('\n') && isWhitespace(text);
      const lead = leads ? parts[i++] : null;
      entries.push(this.entry(parts[i], lead));
    }
    return entries;
  }

  private entry(part: Part, lead: Part | null): Outline {
    return { part, lead, children: NO_CHILDREN, name: this.numberOf(identityOf(part)), hash: 0 };
  }

  private attributeHashes({ part: { node } }: Outline): number[] {
    const hash = (each: StoredAttribute): number =>
      hashOf(attributeValueOf(each), ~this.numberOf(each._name._expanded));
    return node._kind === Kind.Element ? attributesOf(node).map(hash) : [];
  }

  private numberOf(identity: QName | string): number {
    if (!this.names.has(identity)) this.names.set(identity, this.names.size + 1);
    return this.names.get(identity)!;
  }
}

function hashOf(text: string, seed: number): number {
  let hash = mix(seed, text.length);
  for (let i = 0; i < text.length; i++) hash = mix(hash, codeAt(text, i));
  return hash;
}

function mix(hash: number, value: number): number {
  const product = Math.imul(Math.imul(hash, 0x9e3779b1) + value, 0x85ebca6b);
  return product ^ (product >>> 15);
}
