// Checked changes to a branch's children. Each checks everything first, so that a refusal changes nothing.
import { IllegalAddException } from '../../errors.js';
import { childrenOf, previousSibling, rootElementOf } from '../../model/navigation.js';
import type { Node } from '../../model/nodes.js';
import { nearestSource } from '../../model/preserved-source.js';
import { extrasOf, stored, type StoredBranch, type StoredChild, type StoredNode } from '../../model/stored.js';
import { isOneLiner } from '../../model/whitespace/lines.js';
import { Kind } from '../../xml/kind.js';
import { describe } from '../describe.js';
import { insertChild, liftChild, unlinkChild } from '../links.js';
import { carryNamespaces, settleNamespaces } from './carried-namespaces.js';

/** Links a checked child before `next`, or last. One that has a parent leaves it. */
function attachChild(parent: StoredBranch, child: StoredChild, next: StoredChild | null): void {
  if (child._parent !== null) releaseChild(child);
  insertChild(parent, child, next);
  settleNamespaces(child);
}

/** Unlinks a child that must stay whole by itself. */
export function releaseChild(child: StoredChild): void {
  if (child._kind === Kind.Element) {
    if (isOneLiner(child)) extrasOf(child).wasOneLiner = true;
    nearestSource(child)?.willDetach(child);
    carryNamespaces(child);
  }
  unlinkChild(child);
}

/** Inserts `nodes` before `next`, or last. */
export function insertChildren(parent: StoredBranch, nodes: readonly Node[], next: StoredChild | null): void {
  for (const child of checkChildren(parent, nodes, () => false)) attachChild(parent, child, next);
}

/** Puts `nodes` where `old` is. They may include `old` itself and, with `takesDescendants`, what is below it. */
export function replaceChild(old: StoredChild, nodes: readonly Node[], takesDescendants = false): void {
  const parent = old._parent!;
  const isBelow = (child: StoredChild): boolean => old._kind === Kind.Element && holds(old, child._parent!);
  const children = checkChildren(parent, nodes, (child) => child === old || (takesDescendants && isBelow(child)));
  for (const child of children) if (child !== old && child._parent !== null) releaseChild(child);
  const next = old._next;
  const precededDocType = parent._kind === Kind.Document && parent._beforeDocType === old;
  if (children.includes(old)) liftChild(old);
  else releaseChild(old);
  for (const child of children) attachChild(parent, child, next);
  if (precededDocType && next !== null) parent._beforeDocType = previousSibling(next);
}

/** Makes `nodes` the only children. They may include present children. */
export function replaceAllChildren(parent: StoredBranch, nodes: readonly Node[]): void {
  const children = checkChildren(parent, nodes, (child) => child._parent === parent);
  const beforeDocType = parent._kind === Kind.Document ? parent._beforeDocType : null;
  for (const child of children) (child._parent === parent ? liftChild : unlinkChild)(child);
  childrenOf(parent).forEach(releaseChild);
  for (const child of children) attachChild(parent, child, null);
  if (parent._kind === Kind.Document && beforeDocType?._parent === parent) parent._beforeDocType = beforeDocType;
}

export function alreadyAttached(node: StoredNode): IllegalAddException {
  const place = node._parent === null ? 'is given twice' : `already belongs to ${describe(node._parent)}`;
  return new IllegalAddException('HAS_PARENT', `${describe(node)} ${place}: detach() it to move it, or clone() it`);
}

export function illegalChild(parent: StoredNode, node: StoredNode): IllegalAddException {
  return new IllegalAddException('ILLEGAL_CHILD', `${describe(node)} cannot stand there in ${describe(parent)}`);
}

/** `isLeaving` tells which nodes make room or may be moved. The root of another document may always be. */
export function checkChildren(
  parent: StoredBranch,
  nodes: readonly Node[],
  isLeaving: (child: StoredChild) => boolean,
): StoredChild[] {
  const seen = nodes.length > 1 ? new Set<StoredNode>() : null;
  let root = parent._kind === Kind.Document ? rootElementOf(parent) : null;
  if (root !== null && isLeaving(root)) root = null;
  return nodes.map((node) => {
    const child = stored(node);
    if (!canHold(parent, child)) throw illegalChild(parent, child);
    if (child._kind === Kind.Element && holds(child, parent)) {
      throw new IllegalAddException('CYCLE', `${describe(child)} cannot be put inside itself`);
    }
    const isOtherRoot =
      child._kind === Kind.Element && child._parent?._kind === Kind.Document && child._parent !== parent;
    if ((child._parent !== null && !isOtherRoot && !isLeaving(child)) || seen?.has(child)) throw alreadyAttached(child);
    seen?.add(child);
    if (parent._kind === Kind.Document && child._kind === Kind.Element) {
      if (root !== null) {
        const message = `${describe(child)} would be a second root beside ${describe(root)}`;
        throw new IllegalAddException('SECOND_ROOT', message);
      }
      root = child;
    }
    return child;
  });
}

function canHold(parent: StoredBranch, node: StoredNode): node is StoredChild {
  switch (node._kind) {
    case Kind.Element:
    case Kind.Comment:
    case Kind.Instruction:
      return true;
    case Kind.Text:
    case Kind.CDATA:
    case Kind.Entity:
      return parent._kind === Kind.Element;
    default:
      return false;
  }
}

function holds(ancestor: StoredBranch, branch: StoredBranch): boolean {
  if (ancestor._children === null) return ancestor === branch;
  for (let at: StoredBranch | null = branch; at !== null; at = at._parent) if (at === ancestor) return true;
  return false;
}
