import { Kind } from '../../xml/kind.js';
import { isBranchNode } from '../../model/navigation.js';
import type { CompareOptions } from '../../model/nodes.js';
import type { StoredBranch, StoredElement, StoredNode } from '../../model/stored.js';
import { differingAttributes, identityOf, logicalChildren, logicalNodeOf, valueOf } from './logical-nodes.js';

/** Whether two nodes mean the same. It stops at the first difference. */
export function areEqual(first: StoredNode, second: StoredNode, options: CompareOptions): boolean {
  const pending = [[logicalNodeOf(first, options), logicalNodeOf(second, options)]];
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [a, b] = pair;
    if (identityOf(a) !== identityOf(b) || valueOf(a) !== valueOf(b)) return false;
    if (!isBranchNode(a.node)) continue;
    if (a.node._kind === Kind.Element && differingAttributes(a.node, b.node as StoredElement).length > 0) return false;
    const [left, right] = pair.map(({ node, mayHoldLayout }) =>
      logicalChildren(node as StoredBranch, mayHoldLayout, options),
    );
    if (left.length !== right.length) return false;
    for (let i = left.length - 1; i >= 0; i--) pending.push([left[i], right[i]]);
  }
  return true;
}
