// Children that are copied without their element, as by `appendContent`, keep what a copy of the element would.
import { cursorAt } from '../../model/cursor.js';
import { childrenOf, documentOf, preservesSpace } from '../../model/navigation.js';
import { nearestSource } from '../../model/preserved-source.js';
import { extrasOf, type StoredChild, type StoredElement } from '../../model/stored.js';
import { defaultFactory } from '../../model/upward-links.js';
import { isOneLiner } from '../../model/whitespace/lines.js';
import { PrettyPolicy } from '../../model/whitespace/pretty-printing.js';
import { appendChild, unlinkChild } from '../links.js';

/** Of the `copies` of the children of `original`, those to append to `target`. */
export function fitContent(original: StoredElement, copies: StoredChild[], target: StoredElement): StoredChild[] {
  nearestSource(original)?.didCopyChildren(original, copies);
  if (target._first === null) {
    if (isOneLiner(original)) extrasOf(target).wasOneLiner = true;
    return copies;
  }
  const source = documentOf(target)?._source;
  if (!source || preservesSpace(original)) return copies;
  if (!new PrettyPolicy(original).hasLayout(cursorAt(original), { commentLines: true })) return copies;
  const holder = defaultFactory._element(target._name);
  for (const copy of copies) appendChild(holder, copy);
  source.willPaste(holder, target, false);
  const kept = childrenOf(holder);
  kept.forEach(unlinkChild);
  return kept;
}
