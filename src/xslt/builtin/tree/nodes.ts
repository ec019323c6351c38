// The nodes of the trees that a transformation reads and makes. They follow XPath's data model (no CDATA sections, no
// entities, no two texts side by side), never change once they are built, and each has a number in document order.
import { nextBelow, topOf } from '../../../model/navigation.js';
import type {
  StoredBranch,
  StoredDocument,
  StoredElement,
  StoredNamespace,
  StoredNode,
} from '../../../model/stored.js';
import { DefaultAttribute } from '../../../tree/nodes/attribute.js';
import { DefaultComment, DefaultText } from '../../../tree/nodes/character-data.js';
import { DefaultDocument } from '../../../tree/nodes/document.js';
import { DefaultElement } from '../../../tree/nodes/element.js';
import { DefaultProcessingInstruction } from '../../../tree/nodes/processing-instruction.js';
import { Kind } from '../../../xml/kind.js';
import type { NodeSet } from '../../../xpath/engine/values.js';
import { Scope } from './scope.js';

/** `_rank` is 0 until the node's tree is first sorted. */
type Ranked = StoredNode & { _rank: number };

export class RootNode extends DefaultDocument {
  _rank = 0;
  /** For a result tree fragment, the value of its variable. Other sets that hold the root are plain node-sets. */
  _fragment: NodeSet | null = null;
}

export class ElementNode extends DefaultElement {
  _rank = 0;
  _scope = Scope.EMPTY;
  /** Another tree's scope, all of whose namespaces are in force here, so that a child need not copy them again. */
  _copiedScope: Scope | null = null;

  /** XPath leaves their order open. This is libxslt's, with `xml` first. */
  override _namespaceNodes(): StoredNamespace[] {
    return super._namespaceNodes().reverse();
  }
}

export class AttributeNode extends DefaultAttribute {
  _rank = 0;
}

export class TextNode extends DefaultText {
  _rank = 0;
  /** Set by `disable-output-escaping`. */
  _isRaw = false;
}

export class CommentNode extends DefaultComment {
  _rank = 0;
}

export class InstructionNode extends DefaultProcessingInstruction {
  _rank = 0;
}

export type Root = RootNode & StoredDocument;
export type TreeElement = ElementNode & StoredElement;

export function isOwnNode(node: StoredNode): boolean {
  return topOf(node) instanceof RootNode;
}

/** Document order across the trees of one transformation. The source comes first, and the others as they are met. */
export class DocumentOrder {
  private last = 0;

  constructor(private readonly source: Root) {}

  /** `nodes` in order and without duplicates. The array may be reused. */
  sort(nodes: StoredNode[]): StoredNode[] {
    let isSorted = true;
    for (let i = 0, previous = 0; i < nodes.length; i++) {
      const rank = this.rankOf(nodes[i]);
      if (rank <= previous) isSorted = false;
      previous = rank;
    }
    if (isSorted) return nodes;
    nodes.sort(this.compare);
    return nodes.filter((node, i) => i === 0 || node !== nodes[i - 1]);
  }

  readonly compare = (a: StoredNode, b: StoredNode): number => this.rankOf(a) - this.rankOf(b);

  /** A whole number, except for a namespace node, which lies between its element and the attributes. */
  rankOf(node: StoredNode): number {
    return (node as Ranked)._rank || this.findRank(node);
  }

  private findRank(node: StoredNode): number {
    if (node._kind === Kind.Namespace) {
      const siblings = [...node._parent._extras!.namespaceNodes!.values()].reverse();
      return this.rankOf(node._parent) + (siblings.indexOf(node) + 1) / (siblings.length + 1);
    }
    const top = topOf(node) as StoredBranch;
    if (top !== this.source) this.rankOf(this.source);
    this.number(top);
    for (let at = top._first; at !== null; at = nextBelow(at, top)) {
      this.number(at);
      if (at._kind !== Kind.Element) continue;
      for (let attribute = at._firstAttribute; attribute !== null; attribute = attribute._next) this.number(attribute);
    }
    return (node as Ranked)._rank;
  }

  private number(node: StoredNode): void {
    (node as Ranked)._rank = ++this.last;
  }
}

/** Whether `nodes` is the value of a variable that has content. */
export function isFragment(nodes: NodeSet): boolean {
  return nodes[0] instanceof RootNode && nodes[0]._fragment === nodes;
}
