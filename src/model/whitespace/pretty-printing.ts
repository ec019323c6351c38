// The policy of pretty-printing, which `ignoreWhitespace` shares. It adds and drops whole lines, so it is the cautious
// one: `xml:space="preserve"` protects all below it, and so does any run of inline elements.
import { preservesSpace } from '../navigation.js';
import type { StoredElement } from '../stored.js';
import { hasElementContent, type LayoutAllowances } from './element-content.js';
import { isVerbatim, hasInlineContent } from './vocabularies.js';

/** Whether pretty-printing leaves all in and below `element` as it is. `names` are a format's `preservedElements`. */
export function isPreserved(element: StoredElement, names: readonly string[]): boolean {
  return preservesSpace(element) || isVerbatim(element) || isNamedIn(element, names);
}

/** Whether pretty-printing replaces the whitespace between the children, unless `element` or an ancestor forbids it. */
export function hasLayout(element: StoredElement, allowed?: LayoutAllowances): boolean {
  return hasElementContent(element, allowed) && !hasInlineContent(element);
}

/** A name without a prefix stands for that local name under any prefix. */
export function isNamedIn({ _name: name }: StoredElement, names: readonly string[]): boolean {
  return names.length > 0 && (names.includes(name._local) || names.includes(name._qualified));
}
