// A Merkle tree of logical nodes: each has a hash of its subtree, by which diff pairs siblings. `<a>\n <b/>\n</a>` gives
// `a` two children: `b` with its indentation, and the last line break. A collision can only make a pairing worse.
import { Kind } from '../xml/kind.js';
import { attributesOf, isBranchNode } from '../model/navigation.js';
import type { CompareOptions } from '../model/nodes.js';
import type { StoredAttribute, StoredNode } from '../model/stored.js';
import { codeAt, isWhitespace } from '../xml/characters.js';
import type { QName } from '../xml/qname.js';
import { attributeValueOf, identityOf, logicalChildren, logicalNodeOf, valueOf, type LogicalNode } from '../tree/equality/logical-nodes.js';

export interface HashedNode {
  readonly logical: LogicalNode;
  /** The line break and indentation before it, which come and go with it. */
  readonly indentation: LogicalNode | null;
  children: readonly HashedNode[];
  /** The same for nodes with the same identity, and for no others. */
  readonly name: number;
  hash: number;
}

const NO_CHILDREN: readonly HashedNode[] = [];

/** Hashes trees that are to be compared with each other. */
export class TreeHasher {
  private readonly names = new Map<QName | string, number>();

  constructor(private readonly options: CompareOptions) {}

  hashTree(node: StoredNode): HashedNode {
    const all = [this.entry(logicalNodeOf(node, this.options), null)];
    for (const entry of all) {
      const { node, mayHoldLayout } = entry.logical;
      if (!isBranchNode(node) || node._first === null) continue;
      entry.children = this.entries(logicalChildren(node, mayHoldLayout, this.options));
      for (const child of entry.children) all.push(child);
    }
    // Children stand after their parents. Attributes are summed, since their order does not count.
    for (const entry of all.toReversed()) {
      const own = this.attributeHashes(entry).reduce(
        (sum, hash) => (sum + hash) | 0,
        hashOf(valueOf(entry.logical), entry.name),
      );
      entry.hash = entry.children.reduce((hash, child) => mix(hash, child.hash), own);
    }
    return all[0];
  }

  /** What an element may be known by after an edit: each attribute, and each child. */
  featuresOf(entry: HashedNode): number[] {
    const features = this.attributeHashes(entry).concat(entry.children.map(({ hash }) => hash));
    return features.map((feature) => mix(entry.name, feature));
  }

  private entries(children: readonly LogicalNode[]): HashedNode[] {
    const entries: HashedNode[] = [];
    for (let i = 0; i < children.length; i++) {
      const { text } = children[i];
      const isIndentation = text !== null && i + 1 < children.length && text.includes('\n') && isWhitespace(text);
      const indentation = isIndentation ? children[i++] : null;
      entries.push(this.entry(children[i], indentation));
    }
    return entries;
  }

  private entry(logical: LogicalNode, indentation: LogicalNode | null): HashedNode {
    return { logical, indentation, children: NO_CHILDREN, name: this.numberOf(identityOf(logical)), hash: 0 };
  }

  private attributeHashes({ logical: { node } }: HashedNode): number[] {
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
