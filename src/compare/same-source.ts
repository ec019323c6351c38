// Lets diff pass over content that is plainly the same in both documents, without making its nodes. The same source means
// the same only under the same namespaces and the same rules for whitespace.
import { cursorAt, type Cursor } from '../model/cursor.js';
import { ancestorsOf, attributesOf, documentOf } from '../model/navigation.js';
import type { StoredElement, StoredNode } from '../model/stored.js';
import { hasLayout, type LogicalNode } from '../tree/equality/logical-nodes.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';

/** Whether the DTDs and the ancestors of two nodes give them the same context. */
export function haveSameContext(a: StoredNode, b: StoredNode): boolean {
  const [left, right] = [ancestorsOf(a), ancestorsOf(b)];
  if (left.length !== right.length || !left.every((ancestor, i) => passOnSameContext(ancestor, right[i]))) return false;
  const [first, second] = [a, b].map((node) => {
    const docType = documentOf(node)?._docType;
    return JSON.stringify([docType?._publicId, ...(docType?._dtd?.mixedElements ?? [])]);
  });
  return first === second;
}

/** Whether two elements in the same context give the same to their content. */
export function passOnSameContext(a: StoredElement, b: StoredElement): boolean {
  return a._name === b._name && areSame(bindingsOf(a), bindingsOf(b));
}

/** For two lazy elements that pass on the same context: `true` only if their content is equal. */
export function haveSameSource(a: LogicalNode, b: LogicalNode): boolean {
  const [left, right] = [a.node as StoredElement, b.node as StoredElement];
  if (a.mayHoldLayout !== b.mayHoldLayout) return false;
  if (
    left._materializer!.tape!.hasSameContent(
      left._children as number,
      right._materializer!.tape!,
      right._children as number,
    )
  )
    return true;
  return haveSameEvents(a, b);
}

/** Whether the content differs only in spelling, such as quotes and line ends, and in layout that does not count. */
function haveSameEvents(a: LogicalNode, b: LogicalNode): boolean {
  const open: { left: Cursor; right: Cursor; skipsText: boolean }[] = [];
  const enter = (left: Cursor, right: Cursor, mayHoldLayout: boolean): boolean => {
    const mayDiffer = mayHoldLayout && !(left.holdsOneText() && right.holdsOneText());
    const skipsText = mayDiffer && hasLayout(left, a.policy!);
    open.push({ left: left.children(), right: right.children(), skipsText });
    return !mayDiffer || skipsText === hasLayout(right, b.policy!);
  };
  if (!enter(cursorAt(a.node as StoredElement), cursorAt(b.node as StoredElement), a.mayHoldLayout)) return false;
  while (open.length > 0) {
    const { left, right, skipsText } = open[open.length - 1];
    const hasNext = advance(left, skipsText);
    if (hasNext !== advance(right, skipsText)) return false;
    if (!hasNext) open.pop();
    else if (left.kind !== right.kind) return false;
    else if (left.kind !== Kind.Element) {
      if (left.text() !== right.text() || (left.kind === Kind.Instruction && left.name() !== right.name()))
        return false;
    } else if (!haveSameTag(left, right) || !enter(left, right, skipsText)) return false;
  }
  return true;
}

function advance(cursor: Cursor, skipsText: boolean): boolean {
  while (cursor.next()) if (!skipsText || cursor.kind !== Kind.Text) return true;
  return false;
}

function haveSameTag(left: Cursor, right: Cursor): boolean {
  if (left.name() !== right.name() || !areSame(left.declarations(), right.declarations())) return false;
  let [a, b] = [left.firstAttribute(), right.firstAttribute()];
  for (; a !== null && b !== null; a = left.nextAttribute(a), b = right.nextAttribute(b)) {
    if (left.attributeName(a) !== right.attributeName(b) || left.attributeValue(a) !== right.attributeValue(b))
      return false;
  }
  return a === null && b === null;
}

function areSame(left: readonly Namespace[], right: readonly Namespace[]): boolean {
  return left.length === right.length && left.every((namespace, i) => namespace === right[i]);
}

function bindingsOf(element: StoredElement): Namespace[] {
  const used = attributesOf(element).map(({ _name }) => _name._namespace);
  return [...element.declaredNamespaces(), ...used.filter(({ _prefix }) => _prefix !== '')];
}
