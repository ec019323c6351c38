import { isBranchNode, topOf } from '../../../model/navigation.js';
import type { StoredNode } from '../../../model/stored.js';
import { IndexPolicy, type ElementIndex } from '../../../xpath/engine/element-index.js';
import { Run } from '../../../xpath/engine/run.js';
import type { Value } from '../../../xpath/engine/values.js';
import { DynamicError } from '../errors.js';
import type { Receiver } from '../tree/builder.js';
import type { Rule } from './templates.js';
import type { Transformation } from './transformation.js';

/** The state of one call of a template. All of its expressions are evaluated with this as their run. */
export class Frame extends Run {
  /** The local variables and parameters, by slot. */
  declare variables: Value[];
  /** The current template rule, from which `xsl:apply-imports` goes on. */
  rule: Rule | null = null;
  /** What `func:result` has set. */
  result: Value | undefined = undefined;

  constructor(
    readonly transformation: Transformation,
    /** The current node. */
    public current: StoredNode,
    public out: Receiver,
    /** How many calls lead to this one. */
    readonly depth: number,
    slots: number,
  ) {
    super('', current);
    if (slots > 0) this.variables = new Array<Value>(slots);
  }

  /** A frame for something that this one calls, with the same current node, position and size. */
  callee(slots: number): Frame {
    const frame = new Frame(this.transformation, this.current, this.out, this.depth + 1, slots);
    frame.position = this.position;
    frame.size = this.size;
    frame.rule = this.rule;
    return frame;
  }

  /** To be called before each expression, since what is invariant in one evaluation differs in the next. */
  forgetInvariants(): void {
    this.memos = null;
  }

  override topOf(node: StoredNode): StoredNode {
    return topOf(node);
  }

  /** Trees do not change here, so what does not depend on a context holds for the whole transformation. */
  override once<T>(key: object, node: StoredNode | null, compute: (node: StoredNode, run: Run) => T): T {
    if (node !== null) return super.once(key, node, compute);
    const { cache } = this.transformation;
    if (!cache.has(key)) cache.set(key, compute(this.current, this));
    return cache.get(key) as T;
  }

  override index(near: StoredNode): ElementIndex | null {
    const top = topOf(near);
    return isBranchNode(top) ? (this.indexPolicy = IndexPolicy.of(top)).index() : null;
  }

  override sort(nodes: StoredNode[]): StoredNode[] {
    return nodes.length < 2 ? nodes : this.transformation.order.sort(nodes);
  }

  override notNodes(value: Value): Error {
    return new DynamicError(`Expected nodes but got a ${typeof value}`, 'XPTY0004');
  }
}
