// What some vocabularies say about whitespace, where XML alone would mistake text for layout or layout for text.
import { BLOCK, HIDDEN, ONLY_BLOCKS, PREFORMATTED, TEXT_BLOCKS, VOID } from '../../xml/html-elements.js';
import { Kind } from '../../xml/kind.js';
import { parentElement } from '../navigation.js';
import type { StoredElement } from '../stored.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
export const SVG = 'http://www.w3.org/2000/svg';
const XSLT = 'http://www.w3.org/1999/XSL/Transform';
const DOCBOOK = 'http://docbook.org/ns/docbook';
const XLIFF = 'urn:oasis:names:tc:xliff:document:';
const DOCBOOK_LISTING = /^(?:programlisting|screen|literallayout|synopsis)$/;
const XLIFF_TEXT = /^(?:source|seg-source|target)$/;
const SVG_TEXT = /^(?:text|tspan|textPath|textArea|flowRoot|title|desc|style|script)$/;

const uriOf = (element: StoredElement): string => element._name._namespace._uri;

/** Whether every character in and below the element counts, as in `pre`. */
export function isVerbatim(element: StoredElement): boolean {
  const uri = uriOf(element);
  const name = element._name._local;
  const isListed =
    uri === XHTML
      ? PREFORMATTED.has(name)
      : uri === DOCBOOK
        ? DOCBOOK_LISTING.test(name)
        : uri.startsWith(XLIFF) && XLIFF_TEXT.test(name);
  return isListed && !isInStylesheet(element);
}

/** Whether the element is for text, so that whitespace in it shows even if it holds nothing but elements. */
export function isTextElement(element: StoredElement): boolean {
  return isForText(element) && !isInStylesheet(element);
}

function isForText(element: StoredElement): boolean {
  const name = element._name._local;
  if (uriOf(element) === SVG) return SVG_TEXT.test(name);
  return uriOf(element) === XHTML && (TEXT_BLOCKS.has(name) || !(BLOCK.has(name) || ONLY_BLOCKS.has(name)));
}

/** Whether whitespace that comes or goes between the element's children would change what is shown. */
export function hasInlineContent(element: StoredElement): boolean {
  return (isForText(element) || holdsInlineRun(element)) && !isInStylesheet(element);
}

/** A `div` or `li` may hold blocks or a run of inline elements. Beside a block, whitespace does not show. */
function holdsInlineRun(element: StoredElement): boolean {
  if (uriOf(element) !== XHTML || ONLY_BLOCKS.has(element._name._local)) return false;
  let hasBlock = false;
  let followsInline = false;
  for (let child = element._first; child !== null; child = child._next) {
    if (child._kind !== Kind.Element) continue;
    const name = uriOf(child) === XHTML ? child._name._local : '';
    if (HIDDEN.has(name)) continue;
    const isBlock = BLOCK.has(name);
    if (followsInline && !isBlock) return true;
    hasBlock ||= isBlock;
    followsInline = !isBlock;
  }
  return followsInline && !hasBlock;
}

/** Whether an HTML parser would take `<name/>` for a start tag, and all that follows for its content. */
export function needsEndTag(element: StoredElement): boolean {
  return uriOf(element) === XHTML && !VOID.has(element._name._local);
}

/** XSLT drops the whitespace between the elements that it is to write, whatever their vocabulary. */
export function isInStylesheet(element: StoredElement): boolean {
  for (let at: StoredElement | null = element; at !== null; at = parentElement(at)) if (uriOf(at) === XSLT) return true;
  return false;
}
