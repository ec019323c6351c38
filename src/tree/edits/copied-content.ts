// Children that are copied without their element, as by `appendContent`, keep what a copy of the element would.
import { oneLiners } from '../../lossless/record/excerpt.js';
import { childrenOf, preservesSpace } from '../../model/navigation.js';
import type { StoredChild, StoredElement } from '../../model/stored.js';
import { isOneLiner } from '../../model/whitespace/lines.js';
import { hasLayout } from '../../model/whitespace/pretty-printing.js';
import { defaultFactory } from '../../model/upward-links.js';
import { appendChild, unlinkChild } from '../links.js';
import { copyTextSpelling } from '../../lossless/carried-spelling.js';
import { dropOwnLayout, keepsFormatting } from '../../lossless/own-layout.js';

/** Of the `copies` of the children of `original`, those to append to `target`. */
export function fitContent(original: StoredElement, copies: StoredChild[], target: StoredElement): StoredChild[] {
  copyTextSpelling(original, copies);
  if (target._first === null) {
    if (isOneLiner(original)) oneLiners.add(target);
    return copies;
  }
  if (!keepsFormatting(target) || preservesSpace(original) || !hasLayout(original)) return copies;
  const holder = defaultFactory._element(target._name);
  for (const copy of copies) appendChild(holder, copy);
  dropOwnLayout(holder, target, false);
  const kept = childrenOf(holder);
  kept.forEach(unlinkChild);
  return kept;
}
