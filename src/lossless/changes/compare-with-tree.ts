// Finds the entries of a source record whose nodes have been edited since.
import type { StoredElement } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import { Field, NONE, fingerprint, type SourceRecord } from '../record/source-record.js';

export const enum EntryState {
  /** The node and all below it are as they were read. It may have moved. */
  Intact,
  Changed,
  /** It no longer has the same children in the same order. */
  Rearranged,
}

/** The `EntryState` of each entry. */
export function compareWithTree(record: SourceRecord): Uint8Array {
  const { nodes, fingerprints } = record;
  const states = new Uint8Array(nodes.length);
  // Children come after their parents, so they are compared first.
  for (let entry = nodes.length - 1; entry > 0; entry--) {
    const node = nodes[entry];
    const isElement = node._kind === Kind.Element;
    if (isElement && typeof node._children !== 'number') states[entry] = stateOfChildren(record, entry, node, states);
    if (states[entry] !== EntryState.Intact) continue;
    if (fingerprint(node) !== fingerprints[entry] || (isElement && !hasSameTag(record, entry, node)))
      states[entry] = EntryState.Changed;
  }
  const { top } = record;
  states[0] = top._kind === Kind.Element ? stateOfChildren(record, 0, top, states) : stateOfDocument(record, states);
  return states;
}

export function hasSameDeclarations(record: SourceRecord, entry: number, element: StoredElement): boolean {
  const now = element._extras?.declarations;
  // An element never loses its map, so one without has always been without.
  if (!now) return true;
  const before = record.declarations.get(entry) ?? [];
  return now.size === before.length && before.every((namespace) => now.get(namespace._prefix) === namespace);
}

/** Whether the element's attributes and declarations are unchanged. */
function hasSameTag(record: SourceRecord, entry: number, element: StoredElement): boolean {
  if (typeof element._attributes === 'number') return hasSameDeclarations(record, entry, element);
  let i = record.get(entry, Field.FirstAttribute);
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next, i++) {
    if (attribute._name !== record.attributeNames[i] || attribute._text !== record.attributeValues[i]) return false;
  }
  return i === record.get(entry, Field.AttributesEnd) && hasSameDeclarations(record, entry, element);
}

function stateOfDocument(record: SourceRecord, states: Uint8Array): EntryState {
  const [present, original] = [record.presentChildrenOf(record.top), record.childrenOf(0)];
  if (present.length !== original.length || original.some((entry, i) => record.nodes[entry] !== present[i]))
    return EntryState.Rearranged;
  return original.every((entry) => states[entry] === EntryState.Intact) ? EntryState.Intact : EntryState.Changed;
}

function stateOfChildren(record: SourceRecord, parent: number, element: StoredElement, states: Uint8Array): EntryState {
  let state = EntryState.Intact;
  let child = element._first;
  let entry = record.get(parent, Field.FirstChild);
  for (; entry !== NONE && child === record.nodes[entry]; child = child._next) {
    if (states[entry] !== EntryState.Intact) state = EntryState.Changed;
    entry = record.get(entry, Field.NextSibling);
  }
  return entry === NONE && child === null ? state : EntryState.Rearranged;
}
