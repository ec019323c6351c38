// Adding a level to the tree, and taking one away.
import { IllegalAddException } from '../../errors.js';
import { Markup } from '../../model/markup.js';
import { lookupPrefix } from '../../model/namespaces/scope.js';
import { childrenOf, documentOf, isChildNode, parentElement } from '../../model/navigation.js';
import type { Element } from '../../model/nodes.js';
import { isStored, stored, type StoredElement, type StoredNode } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import { describe } from '../describe.js';
import { factoryOf } from '../factory-of.js';
import { elementFor } from '../markup/fragments.js';
import { resolveName } from '../name-lookup.js';
import { alreadyAttached, checkChildren, illegalChild, insertChildren, replaceChild } from './child-edits.js';
import { unsupported } from './placement.js';

/** Puts a wrapper in the place of `node`, and `node` last in the wrapper. */
export function wrapNode(node: StoredNode, wanted: string | QName | Element | Markup): StoredElement {
  if (!isChildNode(node)) throw unsupported(node, 'wrapped');
  const scope = parentElement(node);
  const given = wanted instanceof Markup ? elementFor(node._parent, wanted, 'a wrapper') : wanted;
  const wrapper = isStored(given)
    ? stored(given)
    : factoryOf(node._parent ?? node)._element(resolveName(given as string | QName, scope, lookupPrefix(scope, '')!));
  if (wrapper._kind !== Kind.Element) throw illegalChild(wrapper, node);
  checkChildren(wrapper, [node], (child) => child === node);
  if (node._parent !== null) replaceChild(node, [wrapper]);
  else if (wrapper._parent?._kind === Kind.Element) throw alreadyAttached(wrapper);
  else wrapper.detach();
  insertChildren(wrapper, [node], null);
  return wrapper;
}

/** Puts the children of `element` in its place. */
export function unwrapElement(element: StoredElement): void {
  const parent = element._parent;
  if (parent === null) {
    throw new IllegalAddException('NO_PARENT', `${describe(element)} has no parent to take its children`);
  }
  if (parent._kind === Kind.Element) documentOf(parent)?._source?.willPaste(element, parent, false);
  // A document holds no text, and needs none for its layout.
  const children = childrenOf(element).filter(
    (child) => parent._kind === Kind.Element || child._kind !== Kind.Text || !isWhitespace(child._text),
  );
  replaceChild(element, children, true);
}
