import { rootElementOf } from '../../model/navigation.js';
import {
  treeStateOf,
  type StoredBranch,
  type StoredChild,
  type StoredElement,
  type TreeState,
} from '../../model/stored.js';
import { Kind } from '../../xml/kind.js';
import type { QName } from '../../xml/qname.js';
import { firstChildUnlessLazyText } from './tape-search.js';

/** The elements below one top node in document order. It lives until an element is added, removed or renamed. */
export class ElementIndex {
  /** The element with `_order` n is at n - 2; the top has the number 1. */
  readonly elements: StoredElement[] = [];
  /** By prefix: for each URI that the tree binds it to, an element that does so. Filled as prefixes are looked up. */
  readonly prefixBindings = new Map<string, ReadonlyMap<string, StoredElement>>();
  /** For each element, the number of the last element inside it, or its own. */
  private readonly ends: number[] = [];
  private readonly byName = new Map<QName, { elements: StoredElement[]; parents: number[] }>();

  constructor(private readonly top: StoredBranch) {
    const { elements, ends } = this;
    top._order = 1;
    let parent = top;
    let node: StoredChild | null = top._first;
    while (node !== null || parent !== top) {
      if (node === null) {
        ends[parent._order - 2] = elements.length + 1;
        node = (parent as StoredElement)._next;
        parent = parent._parent!;
      } else if (node._kind === Kind.Element) {
        this.add(node, parent);
        parent = node;
        node = firstChildUnlessLazyText(node);
      } else {
        node = node._next;
      }
    }
  }

  has(branch: StoredBranch): boolean {
    return branch === this.top || (branch._order > 1 && this.elements[branch._order - 2] === branch);
  }

  /** The number of the last element inside `branch`. */
  endOf(branch: StoredBranch): number {
    return branch === this.top ? this.elements.length + 1 : this.ends[branch._order - 2];
  }

  named(expanded: QName): readonly StoredElement[] {
    return this.byName.get(expanded)?.elements ?? [];
  }

  /** The children of `parents` with this name, in document order. It reads numbers only, and touches no child. */
  childrenNamed(parents: readonly StoredBranch[], expanded: QName): StoredElement[] {
    const named = this.byName.get(expanded);
    if (named === undefined) return [];
    const isParent = new Uint8Array(this.elements.length + 2);
    for (const parent of parents) isParent[parent._order] = 1;
    return named.elements.filter((_, i) => isParent[named.parents[i]] === 1);
  }

  private add(element: StoredElement, parent: StoredBranch): void {
    element._order = this.elements.push(element) + 1;
    this.ends.push(0);
    let named = this.byName.get(element._name._expanded);
    if (named === undefined) this.byName.set(element._name._expanded, (named = { elements: [], parents: [] }));
    named.elements.push(element);
    named.parents.push(parent._order);
  }
}

/** The position of the first of `elements` whose number is above `order`. */
export function firstAfter(elements: readonly StoredElement[], order: number): number {
  let low = 0;
  let high = elements.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (elements[middle]._order > order) high = middle;
    else low = middle + 1;
  }
  return low;
}

const WORK_BEFORE_FIRST_INDEX = 500;
const WORK_PER_INDEXED_ELEMENT = 4;
/** An index needs a node for each element on a tape. */
const WORK_PER_MATERIALIZED_ELEMENT = 8;

/**
 * Decides when a tree is indexed: once queries have spent more on walking it than the last index cost to build. So a
 * single query never pays for an index, and edits between queries cannot make them rebuild it each time.
 */
export class IndexPolicy {
  /** The number of nodes walked since the last index was built. */
  work = 0;
  /** The work at which the next index is built. */
  private threshold: number;

  private constructor(
    private readonly top: StoredBranch,
    private readonly state: TreeState,
  ) {
    const tape = top._kind === Kind.Document ? rootElementOf(top)?._materializer?.tape : null;
    this.threshold = Math.max(WORK_BEFORE_FIRST_INDEX, (tape?.next(0) ?? 0) * WORK_PER_MATERIALIZED_ELEMENT);
  }

  static of(top: StoredBranch): IndexPolicy {
    const state = treeStateOf(top);
    return (state.indexPolicy ??= new IndexPolicy(top, state)) as IndexPolicy;
  }

  /** The tree's index, if it has one or it is time to build one. */
  index(): ElementIndex | null {
    const { top, state } = this;
    // A custom function can move the top into another tree, and out again, while a query runs.
    if (top._extras!.tree !== state) return null;
    if (state.queryIndex !== null) return state.queryIndex as ElementIndex;
    if (this.work < this.threshold || top._parent !== null) return null;
    const index = new ElementIndex(top);
    this.work = 0;
    this.threshold = Math.max(WORK_BEFORE_FIRST_INDEX, index.elements.length * WORK_PER_INDEXED_ELEMENT);
    return (state.queryIndex = index);
  }
}
