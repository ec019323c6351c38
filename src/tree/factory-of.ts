import { isBranchNode } from '../model/navigation.js';
import type { NodeFactory } from '../model/node-factory.js';
import type { StoredNode } from '../model/stored.js';
import { defaultFactory } from '../model/upward-links.js';

/** The factory that made `node` or, for a node with no children, its parent. */
export function factoryOf(node: StoredNode): NodeFactory {
  const branch = isBranchNode(node) ? node : node._parent;
  return branch?._extras?.factory ?? defaultFactory;
}
