// Markup into nodes for an element.
import { Kind } from '../../xml/kind.js';
import { childrenOf, documentOf } from '../../model/navigation.js';
import { namespacesInScope } from '../../model/namespaces/scope.js';
import type { StoredChild, StoredElement } from '../../model/stored.js';
import { readFragment, defaultFactory } from '../../model/upward-links.js';
import { serializeContent } from '../../write/serialize.js';
import { releaseChild, replaceAllChildren } from '../edits/child-edits.js';
import { putDeclaration } from '../edits/namespace-edits.js';
import { factoryOf } from '../factory-of.js';
import { appendChild } from '../links.js';
import { ParserInput } from './markup.js';
import type { Markup } from '../../model/markup.js';

/** Detached nodes, to stand among the children of `scope` or, if `replaces`, in their place. */
export function parseFragment(scope: StoredElement, markup: string | Markup, replaces = false): StoredChild[] {
  const input = new ParserInput(markup, false);
  // A stand-in for `scope`, in which the nodes can be made ready with the tree untouched.
  const holder = defaultFactory._element(scope._name);
  for (const namespace of namespacesInScope(scope)) putDeclaration(holder, namespace);
  for (const node of readFragment(input.text, scope)) appendChild(holder, node);
  const copies = input.fill(holder, factoryOf(scope));
  // A value stays text even if it is only whitespace.
  if (!copies.some((copy) => copy._parent === holder && copy._kind === Kind.Text))
    documentOf(scope)?._source?.willPaste(holder, scope, replaces);
  const nodes = childrenOf(holder);
  nodes.forEach(releaseChild);
  return nodes;
}

export function setInnerXML(element: StoredElement, markup: string | Markup): void {
  // New nodes would not have the old ones' spelling.
  if (documentOf(element)?._source && markup === serializeContent(element, undefined)) return;
  replaceAllChildren(element, parseFragment(element, markup, true));
}
