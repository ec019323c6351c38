import { positionOf } from '../../model/indexes/child-index.js';
import { attributesOf, isChildNode, isBranchNode } from '../../model/navigation.js';
import type { StoredAttribute, StoredBranch, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { ElementIndex } from './element-index.js';

/** `nodes` in document order without duplicates. The array may be reused. Separate trees come in the order met. */
export function inDocumentOrder(nodes: StoredNode[], index: ElementIndex | null): StoredNode[] {
  if (nodes.length < 2) return nodes;
  if (index === null || !nodes.every((node) => isNumbered(node, index))) return sortByAncestry(nodes);
  const numbered = nodes as (StoredBranch | StoredAttribute)[];
  if (!numbered.every((node, i) => i === 0 || compareNumbered(numbered[i - 1], node) <= 0)) {
    numbered.sort(compareNumbered);
  }
  return numbered.filter((node, i) => i === 0 || node !== numbered[i - 1]);
}

/** The attributes of one element are ordered by name, as in dom4j. */
export function compareAttributes({ _name: a }: StoredAttribute, { _name: b }: StoredAttribute): number {
  return a === b ? 0 : a._qualified < b._qualified ? -1 : 1;
}

/** Whether `node` is below `ancestor`. */
export function isInside(node: StoredNode, ancestor: StoredNode): boolean {
  for (let at = node._parent; at !== null && at !== ancestor._parent; at = at._parent) {
    if (at === ancestor) return true;
  }
  return false;
}

function isNumbered(node: StoredNode, index: ElementIndex): boolean {
  if (isBranchNode(node)) return index.has(node);
  return node._kind === Kind.Attribute && node._parent !== null && index.has(node._parent);
}

function compareNumbered(a: StoredBranch | StoredAttribute, b: StoredBranch | StoredAttribute): number {
  if (a._kind !== Kind.Attribute)
    return b._kind !== Kind.Attribute ? a._order - b._order : a._order - b._parent!._order || -1;
  if (b._kind !== Kind.Attribute) return a._parent!._order - b._order || 1;
  return a._parent!._order - b._parent!._order || compareAttributes(a, b);
}

/** Builds the part of the tree that leads to `nodes` and walks it, so the cost does not grow with the document. */
function sortByAncestry(nodes: readonly StoredNode[]): StoredNode[] {
  // Nodes that are all close together need no climb to the top of a deep tree.
  const ceiling = nearAncestor(nodes);
  const marks = new Map<StoredNode, PathNode>();
  const tops: PathNode[] = [];
  for (const node of nodes) {
    let below: PathNode | null = null;
    let at: StoredNode | null = node;
    for (; at !== null; at = at === ceiling ? null : at._parent) {
      const known = marks.get(at);
      const mark: PathNode = known ?? { node: at, wanted: false, rank: 0, below: null };
      if (below === null) mark.wanted = true;
      else (mark.below ??= []).push(below);
      if (known !== undefined) break;
      marks.set(at, mark);
      below = mark;
    }
    if (at === null) tops.push(below!);
  }
  const sorted: StoredNode[] = [];
  const pending = tops.reverse();
  for (let mark = pending.pop(); mark !== undefined; mark = pending.pop()) {
    if (mark.wanted) sorted.push(mark.node);
    if (mark.below === null) continue;
    if (mark.below.length > 1) sortSiblings(mark.below, mark.node);
    for (let i = mark.below.length - 1; i >= 0; i--) pending.push(mark.below[i]);
  }
  return sorted;
}

/** The parent of the first node, if it is or holds each node within two levels. */
function nearAncestor(nodes: readonly StoredNode[]): StoredNode | null {
  const parent = nodes[0]._parent;
  return nodes.every((node) => node === parent || node._parent === parent || node._parent?._parent === parent)
    ? parent
    : null;
}

interface PathNode {
  readonly node: StoredNode;
  wanted: boolean;
  rank: number;
  below: PathNode[] | null;
}

/** Namespaces come first, then attributes, then children. */
function sortSiblings(siblings: PathNode[], parent: StoredNode): void {
  let beforeChildren: Map<StoredNode, number> | undefined;
  for (const mark of siblings) {
    const node = mark.node;
    if (isChildNode(node)) {
      mark.rank = positionOf(node);
    } else if (parent._kind === Kind.Element) {
      beforeChildren ??= new Map(
        [...(parent._extras?.namespaceNodes?.values() ?? []), ...attributesOf(parent).sort(compareAttributes)].map(
          (each, i) => [each, i],
        ),
      );
      mark.rank = (beforeChildren.get(node) ?? 0) - beforeChildren.size - 1;
    }
  }
  siblings.sort((a, b) => a.rank - b.rank);
}
