import { isBranchNode } from '../model/navigation.js';
import type { CompareOptions, Node } from '../model/nodes.js';
import { isLazy, stored, type StoredChild, type StoredElement, type StoredNode } from '../model/stored.js';
import { checkOptions, textOf, type LogicalNode } from '../tree/equality/logical-nodes.js';
import { differingAttributes, haveEqualValues } from '../tree/equality/values.js';
import { pathOf } from '../tree/paths.js';
import { Kind } from '../xml/kind.js';
import { TreeHasher, type HashedNode } from './hashed-tree.js';
import { matchIndentation, matchLayout } from './ignored-whitespace.js';
import { pairInAnyOrder, pairInOrder, type Pair } from './pairing.js';
import { haveSameContext, haveSameSource, passOnSameContext } from './same-source.js';

/** To compare the source at every level of a deep tree, and fail each time, would take quadratic time. */
const MAX_TRIES = 8;

/** One entry of a {@link diff}. `path` is the unique path of `after` or, for a removed node, of `before`. */
export type Difference =
  | { readonly kind: 'added'; readonly path: string; readonly before: null; readonly after: Node }
  | { readonly kind: 'removed'; readonly path: string; readonly before: Node; readonly after: null }
  | { readonly kind: 'changed'; readonly path: string; readonly before: Node; readonly after: Node };

/**
 * What differs between two nodes, in document order; nothing exactly when they are equal by `isEqualNode`. A subtree that
 * is added or removed is one entry, its indentation included. One that is renamed or, without
 * `ignoreOrder`, moved is removed and added.
 */
export function diff(before: Node, after: Node, options?: CompareOptions): Difference[] {
  return diffWithAnchors(before, after, options).differences;
}

/**
 * @internal For a node that only one side has, `anchors` tells where it would stand on the other: the element that it
 * would follow, or else the branch that would hold it.
 */
export function diffWithAnchors(
  before: Node,
  after: Node,
  options?: CompareOptions,
): { differences: Difference[]; anchors: ReadonlyMap<Node, Node> } {
  const anchors = new Map<Node, Node>();
  const hasher = new TreeHasher(checkOptions(options));
  const tops = [hasher.hashTree(stored(before)), hasher.hashTree(stored(after))] as const;
  if (haveSameContext(stored(before), stored(after))) tops[0].triesLeft = MAX_TRIES;
  const pending: Pair[] = [tops];
  const differences: Difference[] = [];
  const report = (old: StoredNode | null, present: StoredNode | null): void => {
    const kind = old === null ? 'added' : present === null ? 'removed' : 'changed';
    differences.push({ kind, path: pathOf((present ?? old)!, null, true), before: old, after: present } as Difference);
  };
  const compareValues = (a: LogicalNode | null, b: LogicalNode | null): void => {
    if (a === null || b === null) {
      if (a !== b) report(a?.node ?? null, b?.node ?? null);
    } else if (!haveEqualValues(a, b)) {
      report(nodeAtDifference(a, b), nodeAtDifference(b, a));
    }
  };
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [a, b] = pair;
    if (a === null || b === null || a.name !== b.name) {
      report(a?.logical.node ?? null, b?.logical.node ?? null);
      continue;
    }
    compareValues(a.indentation, b.indentation);
    compareValues(a.logical, b.logical);
    if (a.logical.node._kind === Kind.Element) {
      for (const attributes of differingAttributes(a.logical.node, b.logical.node as StoredElement)) {
        const [old, present] = attributes;
        anchors.set((old ?? present)!, old === null ? a.logical.node : b.logical.node);
        report(old, present);
      }
    }
    const pairs = pairChildren(a, b, hasher);
    noteAnchors(pairs, a, b, anchors);
    for (const children of pairs.reverse()) pending.push(children);
  }
  return { differences, anchors };
}

function pairChildren(a: HashedNode, b: HashedNode, hasher: TreeHasher): Pair[] {
  const [old, present] = [a.logical.node, b.logical.node as StoredElement];
  if (!isBranchNode(old)) return [];
  const isElement = old._kind === Kind.Element;
  const hasSameContext = a.triesLeft > 0 && (!isElement || passOnSameContext(old, present));
  const mayBeSame = isElement && hasSameContext && a.hash === b.hash && isLazy(old) && isLazy(present);
  if ((mayBeSame && haveSameSource(a.logical, b.logical)) || hasher.areEqualInAnyOrder(a, b)) return [];
  matchLayout(hasher.expand(a), hasher.expand(b));
  if (hasSameContext) for (const child of a.children) child.triesLeft = a.triesLeft - (mayBeSame ? 1 : 0);
  if (!a.isUnordered || !b.isUnordered) return pairInOrder(a.children, b.children, hasher);
  const pairs = pairInAnyOrder(a.children, b.children, hasher);
  matchIndentation(pairs);
  return pairs;
}

function noteAnchors(pairs: readonly Pair[], left: HashedNode, right: HashedNode, anchors: Map<Node, Node>): void {
  for (const [a, b] of pairs) {
    if (a === null) anchors.set(b!.logical.node, left.logical.node);
    else if (b === null) anchors.set(a.logical.node, right.logical.node);
    if (a === null || b === null) continue;
    if (a.indentation === null && b.indentation !== null) anchors.set(b.indentation.node, left.logical.node);
    if (b.indentation === null && a.indentation !== null) anchors.set(a.indentation.node, right.logical.node);
    if (a.logical.node._kind === Kind.Element) [left, right] = [a, b];
  }
}

/** Where a run of text is in several nodes, the one in which it first differs from `other`. */
function nodeAtDifference({ node, text }: LogicalNode, other: LogicalNode): StoredNode {
  if (text === null) return node;
  let found = node;
  let end = 0;
  for (let at: StoredChild | null = node as StoredChild; at !== null && end < text.length; at = at._next) {
    const own = textOf(at);
    if (!own) continue;
    found = at;
    if (!other.text!.startsWith(own, end)) break;
    end += own.length;
  }
  return found;
}
