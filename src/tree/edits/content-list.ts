import { IllegalArgumentException, quote } from '../../errors.js';
import { childAt, childCount } from '../../model/indexes/child-index.js';
import type { Markup } from '../../model/markup.js';
import { childrenOf } from '../../model/navigation.js';
import type { ContentList, Element, Node } from '../../model/nodes.js';
import type { StoredBranch, StoredChild } from '../../model/stored.js';
import { describe } from '../describe.js';
import { nodesFor } from '../markup/fragments.js';
import { insertChildren, replaceAllChildren, replaceChild } from './child-edits.js';
import { sortedWithComments } from './sort-elements.js';

/** The list behind `Branch.content()`. It holds nothing but its branch. */
export class LiveContent implements ContentList {
  constructor(private readonly branch: StoredBranch) {}

  size(): number {
    return childCount(this.branch);
  }

  get(index: number): StoredChild {
    const child = childAt(this.branch, index);
    if (child !== null) return child;
    const message = `${describe(this.branch)} has no child at index ${quote(index)}`;
    throw new IllegalArgumentException('INDEX_OUT_OF_RANGE', message);
  }

  set(index: number, node: Node | Markup): Node {
    const old = this.get(index);
    replaceChild(old, nodesFor(this.branch, [node]));
    return old;
  }

  add(first: Node | Markup | number, node?: Node | Markup): void {
    if (typeof first !== 'number') insertChildren(this.branch, nodesFor(this.branch, [first]), null);
    else insertChildren(this.branch, nodesFor(this.branch, [node!]), first === this.size() ? null : this.get(first));
  }

  remove(node: Node): boolean;
  remove(index: number): Node;
  remove(target: Node | number): boolean | Node {
    if (typeof target === 'number') return this.get(target).detach();
    return this.indexOf(target) >= 0 && this.branch.remove(target);
  }

  indexOf(node: Node): number {
    return this.branch.indexOf(node);
  }

  sort(compare: (a: Element, b: Element) => number, options?: { withComments?: boolean }): void {
    const children = childrenOf(this.branch);
    const sorted = options?.withComments
      ? sortedWithComments(children, compare)
      : children.sort(compare as (a: Node, b: Node) => number);
    replaceAllChildren(this.branch, sorted);
  }

  clear(): void {
    this.branch.clearContent();
  }

  [Symbol.iterator](): IterableIterator<Node> {
    return this.branch.nodeIterator();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Node[] {
    return childrenOf(this.branch);
  }
}
