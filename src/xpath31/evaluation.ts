import type { StoredNode } from '../model/stored.js';
import type { NamedFunction } from '../xpath/bindings.js';
import { Run } from '../xpath/engine/run.js';

/** What an expression's free names stand for in one evaluation. */
export interface Externals {
  /** A variable's items, or `undefined` if it has no value. */
  variable(name: string): readonly unknown[] | undefined;
  function(name: string): NamedFunction | null;
  /** The URI that the options or the context node give a prefix. */
  prefix(prefix: string): string | null;
  /** The one URI that the document binds it to anywhere. */
  prefixInTree(prefix: string): string | null;
  /** The first of those two. It throws if there is neither. */
  requirePrefix(prefix: string): string;
}

/** The state of one evaluation of XPath 3.1. */
export class Evaluation extends Run {
  /** The values of the variables that the expression binds. */
  readonly slots: unknown[] = [];
  /** What `position()` and `last()` give outside any predicate or path. */
  initialFocus = { position: 1, size: 1 };
  private start: Date | undefined;

  constructor(
    text: string,
    context: StoredNode,
    readonly externals: Externals,
  ) {
    super(text, context);
  }

  /** The same time throughout. */
  now(): Date {
    return (this.start ??= new Date());
  }

  /** Says that nodes of other trees may turn up from now on. */
  expectOtherTrees(): void {
    this.mayLeaveTree = true;
  }
}
