// Every link between nodes changes here. Nothing is checked: callers have made sure that the change is legal.
import { walkedAttributes } from '../model/indexes/attribute-index.js';
import { noteIds } from '../model/indexes/ids.js';
import { resolveLocations } from '../model/location.js';
import { lookupPrefix } from '../model/namespaces/scope.js';
import { passOnXPathDefaultNamespace } from '../model/namespaces/xpath-default-namespace.js';
import { nextBelow, nextOutside, previousSibling } from '../model/navigation.js';
import type {
  StoredAttribute,
  StoredBranch,
  StoredChild,
  StoredDocType,
  StoredDocument,
  StoredElement,
} from '../model/stored.js';
import { Kind } from '../xml/kind.js';
import type { Namespace } from '../xml/namespace.js';
import type { QName } from '../xml/qname.js';

/** Makes the detached `child` the last child of `parent`. */
export function appendChild(parent: StoredBranch, child: StoredChild): void {
  linkMaterializedChild(parent, child);
  noteAdded(parent, child);
}

/** The same for a child that was there all along, lazy, so that no index is out of date. */
export function linkMaterializedChild(parent: StoredBranch, child: StoredChild): void {
  const first = parent._first;
  child._parent = parent;
  if (first === null) {
    parent._children = child._previous = child;
  } else {
    const last = first._previous!;
    last._next = first._previous = child;
    child._previous = last;
  }
}

/** Puts the detached `child` before `next`, or last. */
export function insertChild(parent: StoredBranch, child: StoredChild, next: StoredChild | null): void {
  if (next === null) return appendChild(parent, child);
  child._parent = parent;
  child._next = next;
  child._previous = next._previous;
  if (parent._first === next) parent._children = child;
  else next._previous!._next = child;
  next._previous = child;
  noteAdded(parent, child);
}

export function unlinkChild(child: StoredChild): void {
  liftChild(child);
  if (child._kind === Kind.Element && child._materializer !== null) leaveTape(child);
  else resolveLocations(child);
}

/** Unlinks a child that is about to return to the same parent, so that what is lazy in it can stay so. */
export function liftChild(child: StoredChild): void {
  const parent = child._parent;
  if (parent === null) return;
  parent._extras?.childIndex?.removing(child);
  if (parent._kind === Kind.Document && parent._beforeDocType === child) parent._beforeDocType = previousSibling(child);
  const first = parent._first!;
  (child._next ?? first)._previous = child._previous;
  if (child === first) parent._children = child._next;
  else child._previous!._next = child._next;
  child._parent = child._next = child._previous = null;
  if (child._kind !== Kind.Element) return;
  dropQueryIndex(parent);
  // The state from an earlier time as the top of its own tree has missed the edits since.
  if (child._extras !== null) child._extras.tree = null;
  passOnXPathDefaultNamespace(parent, child);
}

export function renameElement(element: StoredElement, name: QName): void {
  element._name = name;
  const siblings = element._parent?._extras?.childIndex;
  if (siblings) siblings.numbering = null;
  dropQueryIndex(element);
  noteIds(element);
}

export function nameAttribute(attribute: StoredAttribute, name: QName): void {
  const index = attribute._parent?._extras?.attributeIndex;
  noteBinding(attribute._parent, name._namespace);
  index?.losingName(attribute);
  attribute._name = name;
  index?.named(attribute);
  noteIds(attribute);
}

/** Puts the detached `attribute` after `previous`, or first. */
export function linkAttribute(
  element: StoredElement,
  attribute: StoredAttribute,
  previous: StoredAttribute | null,
): void {
  attribute._parent = element;
  if (previous === null) {
    attribute._next = element._firstAttribute;
    element._attributes = attribute;
  } else {
    attribute._next = previous._next;
    previous._next = attribute;
  }
  element._extras?.attributeIndex?.added(attribute, previous);
  noteIds(attribute);
}

export function unlinkAttribute(attribute: StoredAttribute): void {
  const element = attribute._parent;
  if (element === null) return;
  const previous = attributeBefore(element, attribute);
  element._extras?.attributeIndex?.removing(attribute);
  if (previous === null) element._attributes = attribute._next;
  else previous._next = attribute._next;
  attribute._parent = attribute._next = null;
  resolveLocations(attribute);
}

/** The attribute before `next`; before `null` stands the last one. */
export function attributeBefore(element: StoredElement, next: StoredAttribute | null): StoredAttribute | null {
  const index = element._extras?.attributeIndex;
  if (index) return index.before(next);
  let previous: StoredAttribute | null = null;
  let count = 0;
  for (let at = element._firstAttribute; at !== next; at = at!._next, count++) previous = at;
  walkedAttributes(element, count);
  return previous;
}

/** Replaces or removes the DOCTYPE. The new one follows the child `after`, or comes first. */
export function linkDocType(document: StoredDocument, docType: StoredDocType | null, after: StoredChild | null): void {
  if (document._docType !== null) document._docType._parent = null;
  if (docType !== null) docType._parent = document;
  document._docType = docType;
  document._beforeDocType = docType === null ? null : after;
}

/** Materializes all of a subtree that is moving or leaving, so that it does not keep its document's source alive. */
function leaveTape(top: StoredElement): void {
  for (let node: StoredChild | null = top; node !== null;) {
    resolveLocations(node);
    if (node._kind !== Kind.Element || node._materializer === null) {
      node = nextOutside(node, top);
      continue;
    }
    const next: StoredChild | null = nextBelow(node, top);
    for (let at = node._firstAttribute; at !== null; at = at._next) resolveLocations(at);
    node._materializer = null;
    node = next;
  }
}

function noteAdded(parent: StoredBranch, child: StoredChild): void {
  parent._extras?.childIndex?.added(child);
  if (child._kind !== Kind.Element) return;
  dropQueryIndex(parent);
  noteIds(child);
}

/** To be called before `element` binds a prefix, since XPath keeps with the index what each prefix stands for. */
export function noteBinding(element: StoredElement | null, namespace: Namespace): void {
  if (element?._order && namespace._prefix && lookupPrefix(element, namespace._prefix) !== namespace)
    dropQueryIndex(element);
}

// Clearing the numbers on the way up lets the next edit nearby stop at once.
function dropQueryIndex(from: StoredBranch): void {
  for (let at: StoredBranch | null = from; at !== null && at._order !== 0; at = at._parent) {
    at._order = 0;
    if (at._extras?.tree) at._extras.tree.queryIndex = null;
  }
}
