// The reader's `xpathDefaultNamespace` setting, which stays with a tree and goes along with what is taken from it.
import { Kind } from '../../xml/kind.js';
import { isBranchNode, rootElementOf, topOf } from '../navigation.js';
import { treeStateOf, type StoredBranch, type StoredNode } from '../stored.js';
import { lookupPrefix } from './scope.js';

export function useXPathDefaultNamespace(top: StoredBranch): void {
  treeStateOf(top).hasXPathDefaultNamespace = true;
}

/** Gives `top`, a copy or a subtree that has just left, the setting of the tree that holds `source`. */
export function passOnXPathDefaultNamespace(source: StoredNode, top: StoredNode): void {
  if (isBranchNode(top) && hasSetting(topOf(source))) useXPathDefaultNamespace(top);
}

/** The namespace of plain element names in XPath on the tree of `node`. */
export function xpathDefaultNamespaceOf(node: StoredNode): string {
  const top = topOf(node);
  if (!hasSetting(top)) return '';
  return lookupPrefix(top._kind === Kind.Document ? rootElementOf(top) : top, '')!._uri;
}

function hasSetting(top: StoredNode): top is StoredBranch {
  return isBranchNode(top) && top._extras?.tree?.hasXPathDefaultNamespace === true;
}
