import { isAttribute, isElement, type Branch, type Document, type Element, type Node } from '../../index.js';

/** Finds where a node that only one document has would stand in the other. */
export class Counterparts {
  /** For each paired branch, its like in the other document. */
  private readonly pairs = new Map<Node, Branch>();
  /** For each child of a branch that has been looked into, the nearest paired node before it. */
  private readonly anchors = new Map<Node, Node>();

  /** `unpaired` holds the nodes that were added or removed. The other elements pair off in order. */
  constructor(
    before: Document,
    after: Document,
    private readonly unpaired: ReadonlySet<Node | null>,
  ) {
    this.pairs.set(before, after).set(after, before);
  }

  /** The other document's element that the node would follow, or else the one that would hold it. */
  anchorOf(node: Node): Node | null {
    const ancestors: Branch[] = node.ancestors().toReversed();
    for (const branch of [node.getDocument()!, ...ancestors]) this.pairChildren(branch);
    return (isAttribute(node) ? this.pairs.get(node.getParent()!) : this.anchors.get(node)) ?? null;
  }

  private pairChildren(branch: Branch): void {
    const other = this.pairs.get(branch);
    if (other === undefined || !branch.hasContent() || this.anchors.has(branch.node(0)!)) return;
    const isPaired = (node: Node): node is Element => isElement(node) && !this.unpaired.has(node);
    const others = [...other.nodeIterator()].filter(isPaired).values();
    let anchor = other;
    for (const child of branch.nodeIterator()) {
      if (isPaired(child)) this.pairs.set(child, (anchor = others.next().value ?? anchor));
      this.anchors.set(child, anchor);
    }
  }
}
