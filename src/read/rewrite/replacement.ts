import { IllegalArgumentException, quote } from '../../errors.js';
import { Markup } from '../../model/markup.js';
import { topOf } from '../../model/navigation.js';
import type { Element, Node } from '../../model/nodes.js';
import {
  isStored,
  stored,
  type StoredBranch,
  type StoredChild,
  type StoredElement,
  type StoredNode,
} from '../../model/stored.js';
import { insertChildren } from '../../tree/edits/child-edits.js';
import { parseFragment } from '../../tree/markup/fragments.js';
import { Kind } from '../../xml/kind.js';

/** What stands in an element's place: nodes or markup, none for `null`, or the element itself if nothing is returned. */
export type Replacement = Node | readonly (Node | Markup)[] | Markup | null | undefined | void;

/** Edits one element for `rewriteElements`. */
export type ElementChange = (element: Element) => Replacement | PromiseLike<Replacement>;

/** @internal Calls `change`, and puts what it returns where the element was. It gives a promise only if `change` does. */
export function applyChange(element: StoredElement, change: ElementChange): PromiseLike<void> | void {
  const [parent, next] = [element._parent!, element._next];
  const returned = change(element);
  if (typeof (returned as PromiseLike<Replacement> | undefined)?.then !== 'function')
    return replace(element, returned, parent, next);
  return Promise.resolve(returned).then((value) => replace(element, value, parent, next));
}

function replace(
  element: StoredElement,
  returned: unknown,
  parent: StoredBranch,
  formerNext: StoredChild | null,
): void {
  let next = formerNext;
  const scope = parent._kind === Kind.Element ? parent : element;
  const result = returned instanceof Markup ? parseFragment(scope, returned) : returned;
  // A short arrow function may return a count or a flag by the way.
  if (result === undefined || result === element || typeof result === 'number' || typeof result === 'boolean') return;
  if (result !== null && !isStored(result) && !Array.isArray(result)) {
    const message = `The change must return a node, an array of nodes, markup from the xml template, null or nothing, not ${quote(result)}`;
    throw new IllegalArgumentException('ILLEGAL_ARGUMENT', message);
  }
  const ownTrees = [topOf(parent), topOf(element)];
  const nodes = [result ?? []]
    .flat()
    .flatMap((item: Node | Markup) => (item instanceof Markup ? parseFragment(scope, item) : stored(item)))
    .map((node) => (node._parent === null || ownTrees.includes(topOf(node)) ? node : node.clone()));
  // The element may have been wrapped or detached meanwhile.
  let old: StoredNode | null = element;
  while (old !== null && old._parent !== parent) old = old._parent;
  if (old !== null) next = (old as StoredChild)._next;
  while (next !== null && nodes.includes(next)) next = next._next;
  old?.detach();
  for (const node of nodes) node.detach();
  insertChildren(parent, nodes, next?._parent === parent ? next : null);
}
