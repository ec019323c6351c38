// Finds elements by ID: the value of `xml:id`, of an attribute that the DTD gives the type ID or, as in dom4j, of one
// named `ID`. A tree that is asked again gets a table, which edits keep up to date.
import { Kind } from '../../xml/kind.js';
import { documentOf, nextBelow, topOf } from '../navigation.js';
import type { Definition, StoredAttribute, StoredBranch, StoredChild, StoredElement } from '../stored.js';

type Declared = Definition['idAttributes'] | undefined;

/** By the top of their tree; `null` for one that has been asked once. */
const tables = new WeakMap<object, IdTable | null>();
/** The names that are IDs in some table. Edits to other attributes need not look for one. */
const watchedNames = new Set<string>();

/** The first element with this ID below `scope`, or `scope` itself if that is the top of a detached tree. */
export function elementWithId(scope: StoredBranch, id: string): StoredElement | null {
  const top = topOf(scope) as StoredBranch;
  const declared = documentOf(top)?._docType?._definition?.idAttributes;
  let table = tables.get(top);
  if (table === undefined) tables.set(top, null);
  else if (!table?.canAnswer(id, declared)) tables.set(top, (table = new IdTable(top, declared)));
  if (table == null || (scope !== top && table.isRepeated(id)))
    return findId(scope, scope === top, declared, (attribute) => attribute._text === id)?._parent ?? null;
  const element = table.get(id);
  if (scope === top) return element;
  for (let at = element?._parent; at != null; at = at._parent) if (at === scope) return element;
  return null;
}

/** To be called when a node has joined a tree, or has a new name or value. What leaves needs no call. */
export function noteIds(node: StoredElement | StoredAttribute): void {
  if (watchedNames.size === 0 || !mayHoldId(node)) return;
  const top = topOf(node);
  // A table from the node's time as a top would miss the edits from now on.
  if (node !== top) tables.delete(node);
  if (tables.get(top)?.note(node) === false) tables.delete(top);
}

function mayHoldId(node: StoredElement | StoredAttribute): boolean {
  if (node._kind === Kind.Attribute) return watchedNames.has(node._name._qualified);
  if (node._children !== null || tables.has(node)) return true;
  let attribute = node._firstAttribute;
  while (attribute !== null && !watchedNames.has(attribute._name._qualified)) attribute = attribute._next;
  return attribute !== null;
}

function isId({ _name: { _qualified: name }, _parent: element }: StoredAttribute, declared: Declared): boolean {
  if (element === null) return false;
  return name === 'xml:id' || name === 'ID' || declared?.get(element._name._qualified)?.includes(name) === true;
}

/** The first ID attribute, in document order, that passes `test`. */
function findId(
  scope: StoredBranch,
  withOwn: boolean,
  declared: Declared,
  test: (attribute: StoredAttribute) => boolean,
): StoredAttribute | null {
  const start = withOwn && scope._kind === Kind.Element ? scope : scope._first;
  for (let node: StoredChild | null = start; node !== null; node = nextBelow(node, scope)) {
    if (node._kind !== Kind.Element) continue;
    for (let attribute = node._firstAttribute; attribute !== null; attribute = attribute._next) {
      if (isId(attribute, declared) && test(attribute)) return attribute;
    }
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
  private room: number;

  constructor(
    private readonly top: StoredBranch,
    private readonly declared: Declared,
  ) {
    watchedNames.add('xml:id').add('ID');
    declared?.forEach((names) => names.forEach((name) => watchedNames.add(name)));
    findId(top, true, declared, (attribute) => {
      if (this.first.has(attribute._text)) this.repeated.add(attribute._text);
      else this.first.set(attribute._text, attribute);
      return false;
    });
    this.room = LEAST_ROOM + this.first.size;
  }

  /** Returns `false` if the table should be dropped. */
  note(node: StoredElement | StoredAttribute): boolean {
    this.noted.push(node);
    return --this.room > 0;
  }

  /** Takes in the edits so far. Only a new table can tell which of two elements with one ID has become the first. */
  canAnswer(id: string, declared: Declared): boolean {
    if (declared !== this.declared) return false;
    const clashes = (attribute: StoredAttribute): boolean => !this.add(attribute);
    for (const node of this.noted.splice(0)) {
      if (topOf(node) !== this.top) continue;
      if (node._kind === Kind.Element ? findId(node, true, declared, clashes) : isId(node, declared) && clashes(node))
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
