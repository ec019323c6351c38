import { elementWithId } from '../../model/indexes/ids.js';
import { isBranchNode } from '../../model/navigation.js';
import type { StoredNode } from '../../model/stored.js';

/** The first element for each of `ids`, a list with whitespace between, in the tree of `top`. */
export function elementsWithIds(ids: string, top: StoredNode): StoredNode[] {
  if (!isBranchNode(top)) return [];
  return ids.split(/[ \t\n\r]+/).flatMap((id) => (id === '' ? [] : (elementWithId(top, id) ?? [])));
}
