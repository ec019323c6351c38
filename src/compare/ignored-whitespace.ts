// Whitespace that diff does not report, though it counts for isEqualNode, because another entry tells the true change.
import type { StoredElement } from '../model/stored.js';
import { differingAttributes } from '../tree/equality/values.js';
import { isWhitespace } from '../xml/characters.js';
import type { HashedNode } from './hashed-tree.js';
import { matchByKey, type Pair } from './pairing.js';

/**
 * With `ignoreWhitespace`, an edit can make an element's layout count: `<g>\n  <a/>\n</g>` loses its only child, or gains
 * a word. The edit is the difference, so where there is one, the layout is left out on both sides.
 */
export function matchLayout(a: HashedNode, b: HashedNode): void {
  if (a.hadLayout === b.hadLayout) return;
  const [without, keeper] = a.hadLayout ? [a, b] : [b, a];
  const isAlone = keeper.children.length === 1;
  const kept = keeper.children.filter(({ logical: { text } }) => {
    return text === null || !isWhitespace(text) || !(isAlone || text.includes('\n'));
  });
  const isExplained =
    keeper.inheritsExplanation ||
    sumOfNames(kept) !== sumOfNames(without.children) ||
    differingAttributes(a.logical.node as StoredElement, b.logical.node as StoredElement).length > 0;
  if (!isExplained) return;
  keeper.children = kept;
  for (const child of kept) Object.assign(child, { indentation: null, inheritsExplanation: true });
}

/** Lists whose sums differ are sure to give an entry, in whatever order they are paired. */
function sumOfNames(entries: readonly HashedNode[]): number {
  return entries.reduce((sum, { name }) => sum + name, 0);
}

/** With `ignoreOrder`, a blank line may stay where it is while the siblings move. It is then no change. */
export function matchIndentation(pairs: readonly Pair[]): void {
  const unequal = pairs.filter(([a, b]) => a !== null && b !== null && a.indentation?.text !== b.indentation?.text);
  const [left, right] = [0, 1].map((side) => unequal.map((pair) => pair[side]!));
  for (const [i, j] of matchByKey(left, right, (entry) => entry.indentation?.text)) {
    left[i].indentation = right[j].indentation = null;
  }
}
