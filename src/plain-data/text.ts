// Text as every mapping sees it: an entity that was not loaded shows as `&name;`, so that it does not vanish.
import type { Element, Node } from '../model/nodes.js';
import { Kind } from '../xml/kind.js';
import { isBranch } from '../model/guards.js';
import { nextBelow } from '../model/navigation.js';
import type { StoredBranch } from '../model/stored.js';
import { isWhitespace } from '../xml/characters.js';

/** What a child adds to its parent's text; `''` for an element, a comment or an instruction. */
function textOfChild(child: Node): string {
  const type = child.getNodeType();
  if (type === Kind.Text || type === Kind.CDATA) return child.getText();
  return type === Kind.Entity ? child.getText() || `&${child.getName()};` : '';
}

/** The text of an element, without that of its child elements. */
export function ownText(element: Element): string {
  let text = '';
  for (const child of element.nodeIterator()) text += textOfChild(child);
  return text;
}

/** The string value of any node. */
export function allText(node: Node): string {
  if (!isBranch(node)) return textOfChild(node) || node.getStringValue();
  const top = node as StoredBranch;
  let text = '';
  for (let at = top._first; at !== null; at = nextBelow(at, top)) text += textOfChild(at);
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

/** Whether all text among the parts only breaks and indents lines. A space between two inline elements is more. */
export function isLayoutOnly(parts: readonly (Element | string)[]): boolean {
  return parts.every((part) => typeof part !== 'string' || (part.includes('\n') && isWhitespace(part)));
}

export function keepsSpace(element: Element): boolean {
  return element.attributeValue('xml:space') === 'preserve';
}
