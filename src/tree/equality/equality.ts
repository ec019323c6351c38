import { isBranchNode } from '../../model/navigation.js';
import type { CompareOptions } from '../../model/nodes.js';
import type { StoredElement, StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { contentOf, identityOf, logicalNodeOf } from './logical-nodes.js';
import { SubtreeNumbers } from './subtree-numbers.js';
import { differingAttributes, haveEqualValues } from './values.js';

/** Whether two nodes mean the same. */
export function areEqual(first: StoredNode, second: StoredNode, options: CompareOptions): boolean {
  if (areEqualInOrder(first, second, options)) return true;
  if (!options.ignoreOrder || !isBranchNode(first) || !isBranchNode(second)) return false;
  const numbers = new SubtreeNumbers();
  const [a, b] = [first, second].map((node) => numbers.ofTree(logicalNodeOf(node, options), options));
  return a === b;
}

/** It stops at the first difference. */
function areEqualInOrder(first: StoredNode, second: StoredNode, options: CompareOptions): boolean {
  const pending = [[logicalNodeOf(first, options), logicalNodeOf(second, options)]];
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [a, b] = pair;
    if (identityOf(a) !== identityOf(b) || !haveEqualValues(a, b)) return false;
    if (a.node._kind === Kind.Element && differingAttributes(a.node, b.node as StoredElement).length > 0) return false;
    const [left, right] = [contentOf(a, options).children, contentOf(b, options).children];
    if (left.length !== right.length) return false;
    for (let i = left.length - 1; i >= 0; i--) pending.push([left[i], right[i]]);
  }
  return true;
}
