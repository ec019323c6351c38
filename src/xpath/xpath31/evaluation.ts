import { Run } from '../engine/run.js';
import type { StoredNode } from '../../model/stored.js';
import type { NamedFunction } from '../bindings.js';

/** What an expression's free names stand for in one evaluation. */
export interface Outside {
  /** A variable's items, or `undefined` if it has no value. */
  variable(name: string): readonly unknown[] | undefined;
  function(name: string): NamedFunction | null;
  /** The URI that the options or the context node give a prefix. */
  prefix(prefix: string): string | null;
  /** The same, but it also searches the document, and throws if that fails. */
  requirePrefix(prefix: string): string;
}

/** The state of one evaluation of XPath 3.1. */
export class Evaluation extends Run {
  /** The values of the variables that the expression binds. */
  readonly slots: unknown[] = [];

  constructor(
    text: string,
    context: StoredNode,
    readonly outside: Outside,
  ) {
    super(text, context);
  }

  /** Says that nodes of other trees may turn up from now on. */
  expectOtherTrees(): void {
    this.mayLeaveTree = true;
  }
}
