// Logical nodes with a hash of each subtree, by which diff pairs siblings. `<a>\n <b/>\n</a>` gives `a` two children: `b`
// with its indentation, and the last line break. The children of a node are listed only when diff looks into it.
import { attributesOf } from '../model/navigation.js';
import type { CompareOptions } from '../model/nodes.js';
import type { StoredNode } from '../model/stored.js';
import { contentOf, identityOf, logicalNodeOf, type LogicalNode } from '../tree/equality/logical-nodes.js';
import { SubtreeNumbers } from '../tree/equality/subtree-numbers.js';
import { valueOf } from '../tree/equality/values.js';
import { isWhitespace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';
import type { QName } from '../xml/qname.js';
import { SubtreeHashes, hashText, mix } from './subtree-hashes.js';

export interface HashedNode {
  readonly logical: LogicalNode;
  /** The line break and indentation before it, which come and go with it. */
  indentation: LogicalNode | null;
  /** Whether `children`, `hadLayout` and `isUnordered` have been filled in. */
  isExpanded: boolean;
  children: readonly HashedNode[];
  /** The same for nodes with the same identity, and for no others. */
  readonly name: number;
  hash: number;
  /** What `exactNumberOf` has given. */
  number: number | null;
  /** As in `LogicalContent`. */
  hadLayout: boolean;
  isUnordered: boolean;
  /** Whether an ancestor has a difference that explains why layout counts on this side alone. */
  inheritsExplanation: boolean;
  /** How often `haveSameSource` may still fail on the way down; 0 if its partner stands in another context. */
  triesLeft: number;
}

const NO_CHILDREN: readonly HashedNode[] = [];

/** Hashes trees that are to be compared with each other. */
export class TreeHasher {
  private readonly names = new Map<QName | string, number>();
  private readonly hashes: SubtreeHashes;
  private readonly numbers = new SubtreeNumbers();

  constructor(private readonly options: CompareOptions) {
    this.hashes = new SubtreeHashes(options);
  }

  hashTree(node: StoredNode): HashedNode {
    const top = this.entry(logicalNodeOf(node, this.options), null);
    const parts = node._kind === Kind.Document ? this.expand(top).children.map(({ hash }) => hash) : [this.hashOf(top)];
    top.hash = parts.reduce(mix, 0);
    return top;
  }

  /** Always `false` without `ignoreOrder`. */
  areEqualInAnyOrder(a: HashedNode, b: HashedNode): boolean {
    return this.options.ignoreOrder === true && a.hash === b.hash && this.exactNumberOf(a) === this.exactNumberOf(b);
  }

  /** The same for equal subtrees, and for no others. Unlike the hash, it needs all the nodes below. */
  exactNumberOf(top: HashedNode): number {
    const all = top.number === null ? [top] : [];
    for (const entry of all)
      for (const child of this.expand(entry).children) if (child.number === null) all.push(child);
    // Children stand after their parents.
    for (const entry of all.toReversed()) entry.number = subtreeNumberOf(entry, this.numbers);
    return top.number!;
  }

  /** Lists the children of `entry`, unless that has been done. */
  expand(entry: HashedNode): HashedNode {
    if (entry.isExpanded) return entry;
    const { children, hadLayout, isUnordered } = contentOf(entry.logical, this.options);
    if (children.length > 0) entry.children = this.entries(children);
    for (const child of entry.children) child.hash = this.hashOf(child);
    entry.hadLayout = hadLayout;
    entry.isUnordered = isUnordered;
    entry.isExpanded = true;
    return entry;
  }

  /** What an element may be known by after an edit: each attribute, and each child. */
  featuresOf(entry: HashedNode): number[] {
    const { node } = entry.logical;
    const attributes = node._kind === Kind.Element ? attributesOf(node) : [];
    const features = attributes
      .map(({ _name, _text }) => this.hashes.ofAttribute(_name, _text))
      .concat(this.expand(entry).children.map(({ hash }) => hash));
    return features.map((feature) => mix(entry.name, feature));
  }

  private hashOf({ logical, name }: HashedNode): number {
    return logical.node._kind === Kind.Element ? this.hashes.of(logical.node) : hashText(valueOf(logical), name);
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
      isExpanded: false,
      children: NO_CHILDREN,
      name: this.numberOf(identityOf(logical)),
      hash: 0,
      number: null,
      hadLayout: false,
      isUnordered: false,
      inheritsExplanation: false,
      triesLeft: 0,
    };
  }

  private numberOf(identity: QName | string): number {
    if (!this.names.has(identity)) this.names.set(identity, this.names.size + 1);
    return this.names.get(identity)!;
  }
}

function subtreeNumberOf({ logical, children, isUnordered }: HashedNode, numbers: SubtreeNumbers): number {
  const all = children.flatMap(({ indentation, number }) =>
    indentation ? [numbers.of(indentation, [], false), number!] : number!,
  );
  return numbers.of(logical, all, isUnordered);
}
