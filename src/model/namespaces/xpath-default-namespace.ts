// Which trees were read with `xpathDefaultNamespace`. It is kept beside their top nodes, so that others pay nothing.
import { Kind } from '../../xml/kind.js';
import { rootElementOf, topOf } from '../navigation.js';
import { lookupPrefix } from './scope.js';
import type { StoredNode } from '../stored.js';

let tops: WeakSet<StoredNode> | null = null;

export function useXPathDefaultNamespace(top: StoredNode): void {
  (tops ??= new WeakSet()).add(top);
}

/** Lets a copy or a detached part keep the setting of the tree that holds `origin`. */
export function passOnXPathDefaultNamespace(origin: StoredNode, part: StoredNode): void {
  if (tops?.has(topOf(origin))) tops.add(part);
  else tops?.delete(part);
}

/** The namespace of plain element names in XPath on the tree of `node`. */
export function xpathDefaultNamespaceOf(node: StoredNode): string {
  if (tops === null) return '';
  const top = topOf(node);
  if (!tops.has(top)) return '';
  const root = top._kind === Kind.Document ? rootElementOf(top) : top._kind === Kind.Element ? top : null;
  return lookupPrefix(root, '')!._uri;
}
