// Finds elements by ID: the value of `xml:id`, of an attribute that the DTD gives the type ID or, as in dom4j, of one
// named `ID`. A tree that is asked again gets a table, which edits keep up to date.
import { Kind } from '../../xml/kind.js';
import { documentOf, nextBelow, topOf } from '../navigation.js';
import {
  extrasOf,
  treeStateOf,
  type StoredDtd,
  type StoredAttribute,
  type StoredBranch,
  type StoredChild,
  type StoredElement,
} from '../stored.js';

type Declared = StoredDtd['idAttributes'] | undefined;

const NO_IDS: readonly StoredAttribute[] = [];

/** The first element with this ID below `scope`, or `scope` itself if that is the top of a detached tree. */
export function elementWithId(scope: StoredBranch, id: string): StoredElement | null {
  const top = topOf(scope) as StoredBranch;
  const declared = documentOf(top)?._docType?._dtd?.idAttributes;
  const table = tableFor(top, id, declared);
  if (table === null || (scope !== top && table.isRepeated(id))) {
    const hasId = (element: StoredElement): boolean => idsOf(element, declared).some(({ _text }) => _text === id);
    return findElement(scope, scope === top, hasId);
  }
  const element = table.get(id);
  if (scope === top) return element;
  for (let at = element?._parent; at != null; at = at._parent) if (at === scope) return element;
  return null;
}

/** `null` at the first lookup, for which a search that stops at the answer is cheaper than a table. */
function tableFor(top: StoredBranch, id: string, declared: Declared): IdTable | null {
  const state = treeStateOf(top);
  if (state.idLookups++ === 0) return null;
  if (!(state.idTable as IdTable | null)?.canAnswer(id, declared)) state.idTable = new IdTable(top, declared);
  return state.idTable as IdTable;
}

/** To be called when a node has joined a tree, or has a new name or value. What leaves needs no call. */
export function noteIds(node: StoredElement | StoredAttribute): void {
  if ((node._parent ?? (node._kind === Kind.Element ? node : null))?._extras?.watchesIds !== true) return;
  if (node._kind === Kind.Element && node._children === null && node._attributes === null) return watch(node);
  const state = (topOf(node) as StoredBranch)._extras?.tree;
  if (state?.idTable && !(state.idTable as IdTable).note(node)) state.idTable = null;
}

/** Only the edits of a marked branch look for a table, so other trees never climb to their top for one. */
function watch(branch: StoredBranch): void {
  extrasOf(branch).watchesIds = true;
}

function isId({ _name: { _qualified: name }, _parent: element }: StoredAttribute, declared: Declared): boolean {
  if (element === null) return false;
  return name === 'xml:id' || name === 'ID' || declared?.get(element._name._qualified)?.includes(name) === true;
}

function idsOf(element: StoredElement, declared: Declared): readonly StoredAttribute[] {
  let ids = NO_IDS;
  for (let attribute = element._firstAttribute; attribute !== null; attribute = attribute._next) {
    if (isId(attribute, declared)) ids = [...ids, attribute];
  }
  return ids;
}

/** The first element, in document order, that passes `test`. */
function findElement(
  scope: StoredBranch,
  withOwn: boolean,
  test: (element: StoredElement) => boolean,
): StoredElement | null {
  const start = withOwn && scope._kind === Kind.Element ? scope : scope._first;
  for (let node: StoredChild | null = start; node !== null; node = nextBelow(node, scope)) {
    if (node._kind === Kind.Element && test(node)) return node;
  }
  return null;
}

const LEAST_ROOM = 64;

/** Knows each ID of a tree. It may also hold some that have left or changed, so an entry is checked before use. */
class IdTable {
  private readonly first = new Map<string, StoredAttribute>();
  private readonly repeated = new Set<string>();
  private readonly noted: (StoredElement | StoredAttribute)[] = [];
  /** How many more edits it takes in. After those, a new table lets go of what has left. */
  private room = LEAST_ROOM;

  constructor(
    private readonly top: StoredBranch,
    private readonly declared: Declared,
  ) {
    watch(top);
    findElement(top, true, (element) => {
      watch(element);
      for (const attribute of idsOf(element, declared)) {
        if (this.first.has(attribute._text)) this.repeated.add(attribute._text);
        else this.first.set(attribute._text, attribute);
      }
      this.room++;
      return false;
    });
  }

  /** Returns `false` if the table should be dropped. */
  note(node: StoredElement | StoredAttribute): boolean {
    if (node._kind === Kind.Attribute && !isId(node, this.declared)) return true;
    this.noted.push(node);
    return --this.room > 0;
  }

  /** Takes in the edits so far. Only a new table can tell which of two elements with one ID has become the first. */
  canAnswer(id: string, declared: Declared): boolean {
    if (declared !== this.declared) return false;
    const clashes = (attribute: StoredAttribute): boolean => !this.add(attribute);
    const takeIn = (element: StoredElement): boolean => {
      watch(element);
      return idsOf(element, declared).some(clashes);
    };
    for (const node of this.noted.splice(0)) {
      if (topOf(node) !== this.top) continue;
      if (node._kind === Kind.Element ? findElement(node, true, takeIn) : isId(node, declared) && clashes(node))
        return false;
    }
    return !this.repeated.has(id) || this.get(id) !== null;
  }

  isRepeated(id: string): boolean {
    return this.repeated.has(id);
  }

  get(id: string): StoredElement | null {
    const attribute = this.first.get(id);
    const holds = attribute?._text === id && isId(attribute, this.declared) && topOf(attribute) === this.top;
    return holds ? attribute._parent : null;
  }

  private add(attribute: StoredAttribute): boolean {
    const id = attribute._text;
    if (this.repeated.has(id) || (this.first.get(id) !== attribute && this.get(id) !== null)) return false;
    this.first.set(id, attribute);
    return true;
  }
}
