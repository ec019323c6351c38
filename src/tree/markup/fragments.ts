// Markup into nodes for a place in a tree.
import { illegalArgument } from '../../arguments.js';
import { Markup } from '../../model/markup.js';
import { lookupPrefix } from '../../model/namespaces/scope.js';
import { prefixesBelow } from '../../model/namespaces/value-prefixes.js';
import { childrenOf, documentOf } from '../../model/navigation.js';
import type { Node } from '../../model/nodes.js';
import { extrasOf, isStored, type StoredBranch, type StoredChild, type StoredElement } from '../../model/stored.js';
import { readFragment, defaultFactory } from '../../model/upward-links.js';
import { serializeContent } from '../../write/serialize.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';
import { QName } from '../../xml/qname.js';
import { releaseChild, replaceAllChildren } from '../edits/child-edits.js';
import { putDeclaration } from '../edits/namespace-edits.js';
import { factoryOf } from '../factory-of.js';
import { appendChild } from '../links.js';
import { ParserInput } from './parser-input.js';

/** Detached nodes, to stand among the children of `scope` or, if `replaces`, in their place. */
export function parseFragment(scope: StoredElement, markup: string | Markup, replaces = false): StoredChild[] {
  const input = new ParserInput(markup, false);
  // A stand-in for `scope`, in which the nodes can be made ready with the tree untouched.
  const holder = defaultFactory._element(scope._name);
  for (const node of readFragment(input.text, scope)) appendChild(holder, node);
  const copies = input.fill(holder, factoryOf(scope));
  // Names bring their own namespaces, and values take theirs along from the stand-in.
  for (const prefix of prefixesBelow(holder)) {
    const namespace = lookupPrefix(scope, prefix);
    if (namespace?._uri) putDeclaration(holder, namespace);
  }
  // A value stays text even if it is only whitespace.
  if (!copies.some((copy) => copy._parent === holder && copy._kind === Kind.Text))
    documentOf(scope)?._source?.willPaste(holder, scope, replaces);
  const nodes = childrenOf(holder);
  nodes.forEach(releaseChild);
  return nodes;
}

/** The nodes among `items`, and those of the markup among them as it reads in `parent`. */
export function nodesFor(parent: StoredBranch, items: readonly (Node | Markup)[], replaces = false): readonly Node[] {
  if (items.every((item) => isStored(item))) return items;
  const read = (markup: Markup): Node[] => {
    if (parent._kind === Kind.Element) return parseFragment(parent, markup, replaces);
    // A document holds no text, and needs none for its layout.
    const nodes = parseFragment(scopeOutsideElements(parent), markup);
    return nodes.filter((node) => node._kind !== Kind.Text || !isWhitespace(node._text));
  };
  return items.flatMap((item) => {
    if (typeof item !== 'string') return item instanceof Markup ? read(item) : item;
    throw illegalArgument('New content', 'a node, such as createText(text), or markup from the xml template', item);
  });
}

/** The one element of `markup`, as it reads in `parent`. `role` says what it is meant for. */
export function elementFor(parent: StoredBranch | null, markup: Markup, role: string): StoredElement {
  const nodes = parseFragment(parent?._kind === Kind.Element ? parent : scopeOutsideElements(parent), markup);
  const [first, ...others] = nodes.filter((node) => node._kind !== Kind.Text || !isWhitespace(node._text));
  if (first?._kind === Kind.Element && others.length === 0) return first;
  throw illegalArgument(`The markup for ${role}`, 'one element', String(markup));
}

/** An element that binds no prefix, and has the factory of `document`. */
function scopeOutsideElements(document: StoredBranch | null): StoredElement {
  const scope = defaultFactory._element(QName.get('scope'));
  extrasOf(scope).factory = document?._extras?.factory ?? null;
  return scope;
}

export function setInnerXML(element: StoredElement, markup: string | Markup): void {
  // New nodes would not have the old ones' spelling.
  if (documentOf(element)?._source && markup === serializeContent(element, undefined)) return;
  replaceAllChildren(element, parseFragment(element, markup, true));
}
