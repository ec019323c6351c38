// Markup into nodes for an element.
import { Kind } from '../../xml/kind.js';
import { childrenOf, documentOf, nextBelow } from '../../model/navigation.js';
import { namespacesInScope } from '../../model/namespaces/scope.js';
import { referencesIn, spelledTexts } from '../../lossless/record/spelled-texts.js';
import type { StoredChild, StoredElement } from '../../model/stored.js';
import { readFragment, defaultFactory } from '../../model/upward-links.js';
import { renderContent } from '../../write/rendition.js';
import { releaseChild, replaceAllChildren } from '../edits/child-edits.js';
import { putDeclaration } from '../edits/namespace-edits.js';
import { dropOwnLayout, keepsFormatting } from '../../lossless/own-layout.js';
import { factoryOf } from '../factory-of.js';
import { appendChild } from '../links.js';
import { Draft } from './markup.js';
import type { Markup } from '../../model/markup.js';

const BETWEEN_TEXTS = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>/s;
const LONG_CHARACTER_REFERENCE = /&#(?:x|\d{3})/;

/** Detached nodes, to stand among the children of `scope` or, if `replaces`, in their place. */
export function parseFragment(scope: StoredElement, markup: string | Markup, replaces = false): StoredChild[] {
  const draft = new Draft(markup, false);
  // A stand-in for `scope`, in which the nodes can be made ready with the tree untouched.
  const holder = defaultFactory._element(scope._name);
  for (const namespace of namespacesInScope(scope)) putDeclaration(holder, namespace);
  for (const node of readFragment(draft.text, scope)) appendChild(holder, node);
  keepReferences(draft.text, holder, scope);
  const copies = draft.fill(holder, factoryOf(scope));
  // A value stays text even if it is only whitespace.
  if (!copies.some((copy) => copy._parent === holder && copy._kind === Kind.Text))
    dropOwnLayout(holder, scope, replaces);
  const nodes = childrenOf(holder);
  nodes.forEach(releaseChild);
  return nodes;
}

/** Someone who types `&version;` or `&#160;` in text means it. What the template escapes is left to the file's style. */
function keepReferences(markup: string, holder: StoredElement, scope: StoredElement): void {
  const dialect = markup.includes('&') ? documentOf(scope)?._source?.dialect() : undefined;
  if (dialect === undefined) return;
  const sources = markup.replace(/\r\n?/g, '\n').split(BETWEEN_TEXTS);
  const isMeant = (source: string): boolean => referencesIn(source).length > 0 || LONG_CHARACTER_REFERENCE.test(source);
  if (!sources.some(isMeant)) return;
  // Nodes do not know their place in the markup, so each text is read again and then found by its value.
  const byValue = new Map<string, string[]>();
  readFragment(sources.map((source) => `<t>${source}</t>`).join(''), scope).forEach((wrapper, i) => {
    const text = (wrapper as StoredElement)._first;
    if (text?._kind !== Kind.Text || text._next !== null) return;
    if (!byValue.has(text._text)) byValue.set(text._text, []);
    byValue.get(text._text)!.push(sources[i]);
  });
  for (let node = holder._first; node !== null; node = nextBelow(node, holder)) {
    if (node._kind !== Kind.Text) continue;
    const source = byValue.get(node._text)?.shift();
    if (source !== undefined && isMeant(source)) spelledTexts.set(node, { value: node._text, source, dialect });
  }
}

export function setInnerXML(element: StoredElement, markup: string | Markup): void {
  // New nodes would not have the old ones' spelling.
  if (keepsFormatting(element) && markup === renderContent(element, undefined)) return;
  replaceAllChildren(element, parseFragment(element, markup, true));
}
