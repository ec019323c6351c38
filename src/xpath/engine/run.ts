import { XPathException, quote } from '../../errors.js';
import { topOf, isBranchNode } from '../../model/navigation.js';
import { isStored, type StoredNode } from '../../model/stored.js';
import type { NamedFunction } from '../bindings.js';
import { inDocumentOrder } from './document-order.js';
import { IndexPolicy, type ElementIndex } from './element-index.js';
import type { Value } from './values.js';

// Sorting a node without an index costs about as much as walking past this many.
const WORK_PER_SORTED_NODE = 10;
const NONE: readonly never[] = [];

/** The state of one evaluation. */
export class Run {
  position = 1;
  size = 1;
  /** Where a walk that stops at its first node leaves it. */
  found: StoredNode | null = null;
  variables: readonly Value[] = NONE;
  functions: readonly NamedFunction[] = NONE;
  protected memos: Map<object, { top: StoredNode | null; value: unknown }> | null = null;
  private top: StoredNode | null = null;
  protected indexPolicy: IndexPolicy | null = null;
  protected mayLeaveTree = false;

  constructor(
    readonly text: string,
    readonly context: StoredNode,
  ) {}

  topOf(node: StoredNode): StoredNode {
    return this.mayLeaveTree ? topOf(node) : (this.top ??= topOf(this.context));
  }

  /** Computes a value once for each `key`; with a `node`, again whenever that is in another tree. */
  once<T>(key: object, node: StoredNode | null, compute: (node: StoredNode, run: Run) => T): T {
    const top = node && this.topOf(node);
    const memo = (this.memos ??= new Map()).get(key);
    if (memo !== undefined && memo.top === top) return memo.value as T;
    const value = compute(node ?? this.context, this);
    this.memos.set(key, { top, value });
    return value;
  }

  /** The index of the context node's tree, if it has one. A run that spans many trees gives that of `_near` instead. */
  index(_near: StoredNode): ElementIndex | null {
    if (this.indexPolicy === null) {
      const top = (this.top ??= topOf(this.context));
      if (!isBranchNode(top)) return null;
      this.indexPolicy = IndexPolicy.of(top);
    }
    return this.indexPolicy.index();
  }

  /** Reports work that an index would have saved. */
  walked(nodes: number): void {
    if (this.indexPolicy !== null) this.indexPolicy.work += nodes;
  }

  sort(nodes: StoredNode[]): StoredNode[] {
    if (nodes.length < 2) return nodes;
    const index = this.index(nodes[0]);
    if (index === null) this.walked(nodes.length * WORK_PER_SORTED_NODE);
    return inDocumentOrder(nodes, index);
  }

  /** Calls a custom function. It gets copies of node-sets, which the engine may share. */
  call(slot: number, args: readonly Value[]): Value {
    const { name, call } = this.functions[slot];
    return this.toValue(call(args.map((arg) => (typeof arg === 'object' ? [...arg] : arg))), `The result of ${name}()`);
  }

  /** Checks a variable's value or a function's result, and converts it to one of the four types. */
  toValue(value: unknown, source: string): Value {
    if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
    const nodes: unknown[] = Array.isArray(value) ? [...value] : value == null ? [] : [value];
    if (!nodes.every(isStored)) {
      const hint = typeof value === 'object' ? `; for other values, pass { version: '3.1' }` : '';
      throw this.typeError(`${source} must be a string, a number, a boolean or nodes, not ${quote(value)}${hint}`);
    }
    this.mayLeaveTree ||= nodes.length > 0;
    return this.sort(nodes);
  }

  /** The error for a value that stands where a node-set is needed. */
  notNodes(value: Value): Error {
    return this.typeError(`Expected nodes but got a ${typeof value} (valueOf and selectObject return other values)`);
  }

  private typeError(reason: string): Error {
    return new XPathException('XPATH_TYPE', `${reason}, in the XPath ${quote(this.text)}`, this.text);
  }
}
