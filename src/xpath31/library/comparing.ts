// Sorting, and what rests on the equality of values.
import { attributesOf, isBranchNode, isTextual } from '../../model/navigation.js';
import { isStored, type StoredBranch, type StoredElement, type StoredNode } from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { ComparisonOperator } from '../../xpath/syntax/ast.js';
import { SpecError } from '../error.js';
import { isAtomic, textOf, type Atomic, type Item, type MapEntry } from '../values/items.js';
import { collationOf, type Collation } from './collations.js';
import { inTypeScript, inXPath, type FunctionTable } from './implementation.js';
import { areEqual, compareKeys, compareSequences, compareValues, keyOf, mapKeyOf, type Key } from './ordering.js';

/** The positions of `lists` in sorted order. */
function order(lists: readonly (readonly Key[])[], collation: Collation): number[] {
  const compareLists = (a: readonly Key[], b: readonly Key[]): number => {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const sign = compareKeys(a[i], b[i], collation);
      if (sign !== 0) return sign;
    }
    return a.length - b.length;
  };
  return lists.map((_, i) => i + 1).sort((a, b) => compareLists(lists[a - 1], lists[b - 1]));
}

/** The position at which each distinct value first appears. */
function firstPositions(atoms: readonly Atomic[], collation: Collation): number[] {
  const fold = collation.fold ?? foldBySorting(atoms, collation);
  const [plain, typed] = [new Set<unknown>(), new Set<unknown>()];
  const positions: number[] = [];
  for (let i = 0; i < atoms.length; i++) {
    const key = keyOf(atoms[i]);
    const seen = typeof key === 'object' ? typed : plain;
    const size = seen.size;
    seen.add(typeof key === 'object' ? `${key.family} ${key.parts}` : typeof key === 'string' ? fold(key) : key);
    if (seen.size > size) positions.push(i + 1);
  }
  return positions;
}

/** Maps each text among `atoms` to one that stands for all its equals. */
function foldBySorting(atoms: readonly Atomic[], { compare }: Collation): (text: string) => string {
  const folded = new Map<string, string>();
  let first: string | undefined;
  for (const text of atoms.filter((atom) => typeof atom === 'string').sort(compare)) {
    if (first === undefined || compare(first, text) !== 0) first = text;
    folded.set(text, first);
  }
  return (text) => folded.get(text)!;
}

function deepEqual(left: readonly Item[], right: readonly Item[], collation: Collation): boolean {
  const pending = [[left, right]];
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [as, bs] = pair;
    if (as.length !== bs.length) return false;
    for (let i = 0; i < as.length; i++) {
      const inner = innerPairs(as[i], bs[i], collation);
      if (inner === null) return false;
      for (const each of inner) pending.push(each);
    }
  }
  return true;
}

/** The pairs of sequences that must also be equal, or `null` if the items differ already. */
function innerPairs(a: Item, b: Item, collation: Collation): (readonly Item[])[][] | null {
  if (isAtomic(a) || isAtomic(b))
    return isAtomic(a) && isAtomic(b) && areEqual(keyOf(a), keyOf(b), collation) ? [] : null;
  if (isStored(a) || isStored(b)) {
    return isStored(a) && isStored(b) && labelOf(a) === labelOf(b) ? [[contentOf(a), contentOf(b)]] : null;
  }
  if (a[0] === 'function' || b[0] === 'function') throw new SpecError('FOTY0015', 'Functions cannot be compared');
  if (a[0] !== b[0] || a[1].length !== b[1].length) return null;
  if (a[0] === 'array') return a[1].map((member, i) => [member, b[1][i] as Item[]]);
  const values = new Map((b[1] as MapEntry[]).map(([key, value]) => [mapKeyOf(key), value]));
  const pairs = a[1].map(([key, value]) => [value, values.get(mapKeyOf(key))!]);
  return pairs.every(([, other]) => other !== undefined) ? pairs : null;
}

function labelOf(node: StoredNode): string {
  if (isTextual(node)) return 'text';
  const hasName = node._kind === Kind.Element || node._kind === Kind.Attribute;
  const name = hasName
    ? `{${node._name._namespace._uri}}${node._name._local}`
    : node._kind === Kind.Document
      ? ''
      : node.getName();
  return `${node._kind} ${name}`;
}

function contentOf(node: StoredNode): Item[] {
  if (!isBranchNode(node)) return [textOf(node)];
  return node._kind === Kind.Element
    ? [...sortedAttributes(node), ...significantChildren(node)]
    : significantChildren(node);
}

function sortedAttributes(element: StoredElement): StoredNode[] {
  return attributesOf(element).sort((a, b) => (labelOf(a) < labelOf(b) ? -1 : 1));
}

/** Elements, and each run of text and CDATA as one string. */
function significantChildren(branch: StoredBranch): Item[] {
  const children: Item[] = [];
  let text = '';
  for (let child = branch._first; child !== null; child = child._next) {
    if (isTextual(child)) text += child._text;
    if (child._next !== null && isTextual(child) && isTextual(child._next)) continue;
    if (child._kind === Kind.Element || text !== '') children.push(text || child);
    text = '';
  }
  return children;
}

const sortBy = (key: string, collation: string): string =>
  `internal:pick($items, internal:order(for $item in $items return internal:sort-key(${key}), ${collation}))`;
const sortMembersBy = (key: string, collation: string): string =>
  `let $array := $items, $positions := internal:order(
    for $i in 1 to array:size($array) return (let $item := $array($i) return internal:sort-key(${key})), ${collation})
  return array:for-each(array { $positions }, function($i) { $array($i) })`;

function sorting(items: string, body: typeof sortBy): FunctionTable[string] {
  return [
    inXPath(items, body('$item', '()')),
    inXPath(`${items}, $collation`, body('$item', '$collation')),
    inXPath(`${items}, $collation, $key`, body('$key($item)', '$collation')),
  ];
}

const distinct = (collation: string): string =>
  `let $atoms := data($values) return internal:pick($atoms, internal:first-positions($atoms, ${collation}))`;

export const COMPARING_FUNCTIONS: FunctionTable = {
  sort: sorting('$items', sortBy),
  'array:sort': sorting('$items as array(*)', sortMembersBy),
  'distinct-values': [
    inXPath('$values', distinct('()')),
    inXPath('$values, $collation as xs:string', distinct('$collation')),
  ],
  'index-of': inTypeScript(
    'tagged-atomic*, tagged-atomic, string= -> integer*',
    (atoms: Atomic[], sought: Atomic, uri?: string) => {
      const [key, collation] = [keyOf(sought), collationOf(uri)];
      return atoms.flatMap((atom, i) => (!Number.isNaN(key) && areEqual(keyOf(atom), key, collation) ? i + 1 : []));
    },
  ),
  'deep-equal': inTypeScript('tagged*, tagged*, string= -> boolean', (a: Item[], b: Item[], uri?: string) =>
    deepEqual(a, b, collationOf(uri)),
  ),

  'internal:value-compare': inTypeScript(
    'string, typed?, typed? -> boolean?',
    (operator: ComparisonOperator, a?: Atomic, b?: Atomic) =>
      a === undefined || b === undefined ? undefined : compareValues(operator, a, b),
  ),
  'internal:general-compare': inTypeScript('string, typed*, typed* -> boolean', compareSequences),
  /** A sequence of atoms as one item. */
  'internal:sort-key': inTypeScript('tagged-atomic* -> tagged', (atoms: Atomic[]) => atoms),
  'internal:order': inTypeScript('tagged*, string? -> integer*', (keys: Atomic[][], uri?: string) =>
    order(
      keys.map((atoms) => atoms.map(keyOf)),
      collationOf(uri),
    ),
  ),
  'internal:first-positions': inTypeScript('tagged-atomic*, string? -> integer*', (atoms: Atomic[], uri?: string) =>
    firstPositions(atoms, collationOf(uri)),
  ),
};
