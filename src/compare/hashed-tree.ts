// A Merkle tree of logical nodes: each has a hash of its subtree, by which diff pairs siblings. `<a>\n <b/>\n</a>` gives
// `a` two children: `b` with its indentation, and the last line break. A collision can only make a pairing worse.
import { Kind } from '../xml/kind.js';
import { attributesOf } from '../model/navigation.js';
import type { CompareOptions } from '../model/nodes.js';
import type { StoredAttribute, StoredNode } from '../model/stored.js';
import { codeAt, isWhitespace } from '../xml/characters.js';
import type { QName } from '../xml/qname.js';
import { contentOf, identityOf, logicalNodeOf, type LogicalNode } from '../tree/equality/logical-nodes.js';
import { SubtreeNumbers } from '../tree/equality/subtree-numbers.js';
import { attributeValueOf, valueOf } from '../tree/equality/values.js';

export interface HashedNode {
  readonly logical: LogicalNode;
  /** The line break and indentation before it, which come and go with it. */
  indentation: LogicalNode | null;
  children: readonly HashedNode[];
  /** The same for nodes with the same identity, and for no others. */
  readonly name: number;
  hash: number;
  /** As in `LogicalContent`. */
  hadLayout: boolean;
  isUnordered: boolean;
  /** Whether an ancestor has a difference that explains why layout counts on this side alone. */
  inheritsExplanation: boolean;
}

const NO_CHILDREN: readonly HashedNode[] = [];

/** Hashes trees that are to be compared with each other. */
export class TreeHasher {
  private readonly names = new Map<QName | string, number>();

  /** With `ignoreOrder`, these take the place of hashes. */
  private readonly numbers: SubtreeNumbers | null;

  constructor(private readonly options: CompareOptions) {
    this.numbers = options.ignoreOrder ? new SubtreeNumbers() : null;
  }

  /** Whether subtrees with one hash are sure to be equal. */
  get isExact(): boolean {
    return this.numbers !== null;
  }

  hashTree(node: StoredNode): HashedNode {
    const all = [this.entry(logicalNodeOf(node, this.options), null)];
    for (const entry of all) {
      const { children, hadLayout, isUnordered } = contentOf(entry.logical, this.options);
      if (children.length > 0) entry.children = this.entries(children);
      entry.hadLayout = hadLayout;
      entry.isUnordered = isUnordered;
      for (const child of entry.children) all.push(child);
    }
    // Children stand after their parents.
    for (const entry of all.toReversed())
      entry.hash = this.numbers ? subtreeNumberOf(entry, this.numbers) : this.hashOf(entry);
    return all[0];
  }

  /** Attributes are summed, since their order does not count. */
  private hashOf(entry: HashedNode): number {
    const value = hashOf(valueOf(entry.logical), entry.name);
    const own = this.attributeHashes(entry).reduce((sum, hash) => (sum + hash) | 0, value);
    return entry.children.reduce((hash, child) => mix(hash, child.hash), own);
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
    return {
      logical,
      indentation,
      children: NO_CHILDREN,
      name: this.numberOf(identityOf(logical)),
      hash: 0,
      hadLayout: false,
      isUnordered: false,
      inheritsExplanation: false,
    };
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

function subtreeNumberOf({ logical, children, isUnordered }: HashedNode, numbers: SubtreeNumbers): number {
  const all = children.flatMap(({ indentation, hash }) =>
    indentation ? [numbers.of(indentation, [], false), hash] : hash,
  );
  return numbers.of(logical, all, isUnordered);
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
