import { forEachId } from '../../model/ids.js';
import { isBranchNode } from '../../model/navigation.js';
import type { StoredElement, StoredNode } from '../../model/stored.js';

export type IdTable = ReadonlyMap<string, StoredElement>;

/** The first element for each ID in the tree of `top`. */
export function idTableOf(top: StoredNode): IdTable {
  const table = new Map<string, StoredElement>();
  if (isBranchNode(top)) {
    forEachId(top, (id, element) => void (table.has(id) || table.set(id, element)));
  }
  return table;
}

/** `ids` is a list with whitespace between. */
export function elementsWithIds(ids: string, table: IdTable): StoredNode[] {
  return ids.split(/[ \t\n\r]+/).flatMap((id) => (id === '' ? [] : (table.get(id) ?? [])));
}
