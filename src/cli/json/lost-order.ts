import { areInterleaved } from '../../json/members.js';
import { cursorAt, walk, type Cursor } from '../../model/cursor.js';
import { isElement } from '../../model/guards.js';
import { sourceParentOf } from '../../model/navigation.js';
import type { Node } from '../../model/nodes.js';
import type { StoredElement } from '../../model/stored.js';
import { isWhitespace } from '../../xml/characters.js';
import { Kind } from '../../xml/kind.js';

/** Says where `toJSON` first loses an order that the keys of an object cannot tell, or gives `null`. */
export function findLostOrder(top: StoredElement): string | null {
  let found: string | null = null;
  const at = cursorAt(top);
  walk(at, at, {
    open: (element) => !element.holdsOneText() && (found ??= lostOrderIn(element)) === null,
    close: () => {},
    leaf: () => {},
    isFull: () => found !== null,
  });
  return found;
}

function lostOrderIn(element: Cursor): string | null {
  const names: string[] = [];
  let hasText = false;
  for (const child = element.children(); child.next();) {
    if (child.kind === Kind.Text || child.kind === Kind.CDATA) hasText ||= !isWhitespace(child.text());
    if (child.kind !== Kind.Element) continue;
    // The joined text comes last among the keys.
    if (hasText) return `The text in ${pathOf(element)} loses its place among the elements`;
    names.push(child.name()._qualified);
  }
  return areInterleaved(names) ? `The children of ${pathOf(element)} are grouped by name, and lose their order` : null;
}

function pathOf(element: Cursor): string {
  const names: string[] = [];
  let at = element;
  for (; at.node === null; at = at.parent()!) names.push(at.name()._qualified);
  // A record of a stream has left its ancestors by now.
  for (let node: Node | null = at.node; isElement(node); node = sourceParentOf(node))
    names.push(node.getQualifiedName());
  return `/${names.reverse().join('/')}`;
}
