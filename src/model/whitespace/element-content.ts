// Tells element content from mixed content (XML 1.0 §3.2) by the children alone. Every policy in this folder begins here.
import { Kind } from '../../xml/kind.js';
import { hasKnownText } from '../navigation.js';
import type { StoredElement, StoredLeaf } from '../stored.js';
import { isWhitespace } from '../../xml/characters.js';

/** What else may count as layout or markup, where the caller knows more than the tree tells. */
export interface LayoutAllowances {
  readonly spaces?: boolean;
  readonly carriageReturns?: boolean;
  readonly entities?: boolean;
  /** CDATA sections, and entities whose text is known, are text like any other. */
  readonly sections?: boolean;
}

const STRICT: LayoutAllowances = {};

/**
 * Whether `element` holds markup, and no text but layout. A space without a line break between two child elements is
 * text, as in `<p><b>a</b> <i>b</i></p>`, unless the element also begins with whitespace.
 */
export function hasElementContent(element: StoredElement, allowed = STRICT): boolean {
  let hasMarkup = false;
  let hasElement = false;
  let beginsWithSpace = false;
  let gap = '';
  let spaceAfterElement = false;
  for (let child = element._first; child !== null; child = child._next) {
    if (child._kind === Kind.Text || (allowed.sections && hasKnownText(child))) {
      // A carriage return reaches a tree only as a reference, so it was meant.
      const text = (child as StoredLeaf)._text;
      if (!isWhitespace(text) || (!allowed.carriageReturns && text.includes('\r'))) return false;
      gap += text;
      continue;
    }
    if (child._kind === Kind.CDATA || (child._kind === Kind.Entity && !allowed.entities)) return false;
    if (!hasMarkup) beginsWithSpace = gap !== '';
    else if (hasElement && gap !== '' && !gap.includes('\n')) spaceAfterElement = true;
    if (child._kind === Kind.Element) {
      if (spaceAfterElement && !allowed.spaces && !beginsWithSpace) return false;
      hasElement = true;
    }
    hasMarkup = true;
    gap = '';
  }
  return hasMarkup;
}

/** Whether the element would read back as empty. */
export function holdsNothing(element: StoredElement, isTrimmed = false): boolean {
  for (let child = element._first; child !== null; child = child._next) {
    if (child._kind !== Kind.Text || !(isTrimmed ? isWhitespace(child._text) : child._text === '')) return false;
  }
  return true;
}
