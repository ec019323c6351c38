// Text as every mapping sees it: an entity that was not loaded shows as `&name;`, so that it does not vanish.
import { joinText } from '../errors.js';
import type { Cursor } from '../model/cursor.js';
import { isBranch } from '../model/guards.js';
import { nextBelow } from '../model/navigation.js';
import type { Element, Node } from '../model/nodes.js';
import type { StoredBranch } from '../model/stored.js';
import type { PrettyPolicy } from '../model/whitespace/pretty-printing.js';
import { isWhitespace } from '../xml/characters.js';
import { Kind } from '../xml/kind.js';

/** What a child adds to its parent's text; `''` for an element, a comment or an instruction. */
export function textOfChild(child: Node): string {
  const type = child.getNodeType();
  if (type === Kind.Text || type === Kind.CDATA) return child.getText();
  return type === Kind.Entity ? child.getText() || `&${child.getName()};` : '';
}

/** The text of an element, without that of its child elements. */
export function ownText(element: Element): string {
  let text = '';
  for (const child of element.nodeIterator()) text = joinText(text, textOfChild(child));
  return text;
}

/** The string value of any node. */
export function allText(node: Node): string {
  if (!isBranch(node)) return textOfChild(node) || node.getStringValue();
  const top = node as StoredBranch;
  let text = '';
  for (let at = top._first; at !== null; at = nextBelow(at, top)) text = joinText(text, textOfChild(at));
  return text;
}

/** The child elements, and the runs of text around them. No run is empty. */
export function elementsAndText(element: Element): (Element | string)[] {
  const parts: (Element | string)[] = [];
  let run = '';
  for (const child of element.nodeIterator()) {
    if (child.getNodeType() !== Kind.Element) {
      run += textOfChild(child);
      continue;
    }
    if (run !== '') parts.push(run);
    parts.push(child as Element);
    run = '';
  }
  if (run !== '') parts.push(run);
  return parts;
}

/**
 * Whether whitespace between the children is content, and not just line breaks and indentation: because there is more
 * text, or by `xml:space` or the vocabulary. A space between two inline elements is content.
 */
export function holdsRunningText(element: Cursor, policy: PrettyPolicy): boolean {
  let run = '';
  const isLayout = (): boolean => run === '' || (run.includes('\n') && !run.includes('\r') && isWhitespace(run));
  for (const child = element.children(); child.next();) {
    if (child.kind === Kind.Text || child.kind === Kind.CDATA) run += child.text();
    else if (child.kind === Kind.Entity) run += textOfChild(child.node!);
    else if (child.kind === Kind.Element && !isLayout()) return true;
    else if (child.kind === Kind.Element) run = '';
  }
  return !isLayout() || policy.isPreserved(element) || policy.vocabularies.hasInlineContent(element);
}

/** Whether an element with no text but whitespace has some between two inline elements, as in `<b>a</b> <i>b</i>`. */
export function separatesWords(element: Cursor, policy: PrettyPolicy): boolean {
  if (policy.hasLayout(element, { sections: true, carriageReturns: true }) && !policy.vocabularies.isVerbatim(element))
    return false;
  let [hasElement, hasGap] = [false, false];
  for (const child = element.children(); child.next();) {
    if (child.kind === Kind.Element && hasGap) return true;
    hasGap ||= hasElement && child.kind === Kind.Text;
    hasElement ||= child.kind === Kind.Element;
  }
  return false;
}
