// The lossless writer gives new children their lines, but writes whitespace that comes with them as it is. So
// nodes that were laid out for another place, in markup or in an element that is unwrapped, leave their layout behind.
import { cursorAt } from '../../model/cursor.js';
import { ancestorsOf, childrenOf, isTextual } from '../../model/navigation.js';
import type { StoredElement } from '../../model/stored.js';
import { SpaceMode, EditingPolicy } from '../../model/whitespace/editing.js';
import { holdsNothing } from '../../model/whitespace/element-content.js';
import { PrettyPolicy } from '../../model/whitespace/pretty-printing.js';
import { unlinkChild } from '../../tree/links.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';

/** Enough children to tell a list from running text, and a bound on the cost of adding to a long list. */
const SAMPLE = 64;

/** Drops the layout among the children of `holder`, which are to join those of `parent`, or to replace them. */
export function dropOwnLayout(holder: StoredElement, parent: StoredElement, replaces: boolean): void {
  if (
    !new PrettyPolicy(parent).hasLayout(cursorAt(holder), { entities: true, commentLines: true }) &&
    !isBlankLines(holder)
  )
    return;
  const outer = [parent, ...ancestorsOf(parent)];
  const rules = new EditingPolicy(parent);
  if (
    [holder, ...outer].reduceRight((space, each) => rules.within(cursorAt(each), space), SpaceMode.Layout) ===
    SpaceMode.Preserved
  )
    return;
  // In place of plain text, the writer lays out only what comes with line breaks.
  if (outer.slice(replaces && !parent.isTextOnly() ? 1 : 0).some((each) => holdsText(each, rules))) return;
  const lineStart = parent._first?._kind === Kind.Text ? /\n[ \t]*$/.exec(parent._first._text)?.[0] : undefined;
  const hasLines = holder.getText().includes('\n');
  childrenOf(holder).forEach((child, i, children) => {
    if (child._kind !== Kind.Text) return;
    const isOuter = i === 0 || i === children.length - 1;
    // Among lines, a blank one and the space before a trailing comment are worth keeping.
    if (lineStart === undefined ? hasLines : isOuter) unlinkChild(child);
    else if (/\n[ \t]*\n/.test(child._text)) child._text = `\n${lineStart}`;
    else if (child._text.includes('\n')) unlinkChild(child);
  });
}

function isBlankLines(element: StoredElement): boolean {
  return holdsNothing(cursorAt(element), true) && element.getText().includes('\n');
}

function holdsText(element: StoredElement, { vocabularies }: EditingPolicy): boolean {
  let child = element._first;
  for (let i = 0; child !== null && i < SAMPLE; i++, child = child._next) {
    if (isTextual(child) && !isWhitespace(child._text)) return true;
  }
  return vocabularies.isTextElement(cursorAt(element));
}
